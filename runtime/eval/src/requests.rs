//! What the library asks of the expander. Each primitive returns one of [`crate::session`]'s
//! replies.
//!
//! Environments and files are known to Scheme by their numbers.

use caper_abi::types::Types;
use caper_kernel::error::{Error, ErrorKind, Result};
use caper_kernel::heap::Heap;
use caper_kernel::primitive::argument;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Foreign, ForeignClass, Root, Value, Vector};
use caper_primitives::data::list::elements;
use caper_primitives::system::text::SystemText;
use caper_syntax::{Diagnostic, Dialect, EnvironmentId, Expander, FileId, Unit};

use crate::datum;
use crate::lower::Setting;
use crate::session::{Done, Host, submit};

/// Forms that have been read, which Scheme holds until it has them expanded.
pub struct HeldUnit(Unit);

impl ForeignClass for HeldUnit {
    const DESCRIPTION: &str = "a unit of source";

    fn label(&self) -> String {
        "unit".into()
    }

    fn weight(&self) -> usize {
        0
    }
}

pub struct Environment(EnvironmentId);
pub struct File(FileId);

arguments! {
    Environment: Types::FIXNUM, "an environment",
        |it| number(it).map(EnvironmentId).map(Environment);
    File: Types::FIXNUM, "a file", |it| number(it).map(FileId).map(File);
}

fn number(value: Value) -> Option<u32> {
    Some(value.as_fixnum()? as u32)
}

pub(crate) fn numbered(number: u32) -> usize {
    number as usize
}

/// The names of the variables in a scope, outermost frame first. Those that macros made have none.
fn frame_names(scope: Value) -> Result<Vec<Vec<Option<Symbol>>>> {
    let names_in =
        |frame| Ok(argument::<Vector>(frame)?.elements().iter().map(Value::cast).collect());
    let mut frames = elements(scope)?.map(names_in).collect::<Result<Vec<_>>>()?;
    frames.reverse();
    Ok(frames)
}

fn expand_within(
    expander: &mut Expander,
    host: &Host,
    environment: EnvironmentId,
    unit: &Unit,
    frames: Vec<Vec<Option<Symbol>>>,
) -> Done {
    let names = |names: &Vec<Option<Symbol>>| names.iter().map(|it| it.map(datum::name)).collect();
    let (locals, forms) =
        expander.expand_within(environment, &frames.iter().map(names).collect::<Vec<_>>(), unit)?;
    let setting = Setting { is_tail: false, frames: locals.into_iter().zip(frames).collect() };
    Ok(host.lower(expander, forms, setting)?)
}

primitives! {
    /// The environment that `eval` uses when it is given none.
    "%interaction-environment" => Impure fn interaction_environment(heap: Heap) -> Result<Value> {
        submit(heap, |expander, host| {
            // While a program is compiled or restored, only its macros can be asking.
            let Some(program) = host.environment.get() else {
                return Ok(numbered(expander.current_environment().0));
            };
            let environment = expander.interaction_top_level(program);
            host.environment.set(Some(environment));
            Ok(numbered(environment.0))
        })
    }

    /// A new environment, given the symbol r7rs, classic or alter.
    "%new-environment" => Impure fn new_environment(heap: Heap, dialect: Symbol) -> Result<Value> {
        let dialect = match dialect.name() {
            "classic" => Dialect::Classic,
            "alter" => Dialect::Alter,
            _ => Dialect::R7rs,
        };
        submit(heap, move |expander, _| Ok(numbered(expander.new_top_level(dialect, None).0)))
    }

    /// The trees of a datum, the last of which is in tail position.
    "%expand-datum" => Impure fn expand_datum<'h>(
        heap: Heap<'h>, environment: Environment, form: Value
    ) -> Result<Value<'h>> {
        let form = Root::new(form);
        submit(heap, move |expander, host| {
            let held = datum::held_count();
            let form = host.with_heap(move |heap| datum::form(heap, form.get(heap)))?;
            let unit = expander.unit_from_datum(&form)?;
            drop(form);
            let forms = expander.expand(environment.0, &unit)?;
            let trees =
                host.lower(expander, forms, Setting { is_tail: true, ..Setting::default() })?;
            if expander.has_released_values() {
                host.with_heap(|heap| datum::release_held(heap, held))?;
            }
            Ok(trees)
        })
    }

    /// Opens a source file, which is first sought beside another, or the program if that is false.
    "%open-source" => Impure
    fn open_source<'h>(heap: Heap<'h>, name: SystemText, from: Option<File>) -> Result<Value<'h>> {
        let path = name.path();
        submit(heap, move |expander, _| {
            let unreadable =
                |errors: Vec<Diagnostic>| Error::new(ErrorKind::File, &errors[0].message, &[]);
            Ok(numbered(expander.open_loaded(&path, from.map(|it| it.0)).map_err(unreadable)?.0))
        })
    }

    /// Makes a source file of a name and a text.
    "%add-source" => Impure
    fn add_source<'h>(heap: Heap<'h>, name: SystemText, text: String) -> Result<Value<'h>> {
        let name = name.path();
        submit(heap, move |expander, _| Ok(numbered(expander.add_text(&name, &text).0)))
    }

    /// The list of the units in a source file.
    "%read-units" => Impure
    fn read_units(heap: Heap, environment: Environment, file: File) -> Result<Value> {
        submit(heap, move |expander, host| {
            let units = expander.read_units(environment.0, file.0)?;
            Ok(host.build(|heap| {
                let held = |unit| Foreign::new(heap, HeldUnit(unit)).into();
                Ok(Value::list(heap, units.into_iter().map(held)))
            })?)
        })
    }

    /// The trees of a unit, which may use the variables of a site's scope.
    "%expand-unit" => Impure fn expand_unit<'h>(
        heap: Heap<'h>, environment: Environment, unit: Foreign<HeldUnit>, scope: Value
    ) -> Result<Value<'h>> {
        let (unit, frames) = (unit.borrow().0.clone(), frame_names(scope)?);
        submit(heap, move |expander, host| {
            expand_within(expander, host, environment.0, &unit, frames)
        })
    }

    /// For each name that an environment binds, a vector of the name, whether it is imported, and
    /// whether it is syntax.
    "%bound-names" => Impure fn bound_names(heap: Heap, environment: Environment) -> Result<Value> {
        submit(heap, move |expander, host| {
            let names = expander.bound_names(environment.0);
            Ok(host.build(|heap| {
                let entries = names.into_iter().map(|bound| {
                    let name = datum::symbol(bound.name).into();
                    Vector::new(heap, &[name, bound.is_imported.into(), bound.is_syntax.into()])
                        .map(Value::from)
                });
                Ok(Value::list(heap, entries.collect::<Result<Vec<_>>>()?))
            })?)
        })
    }

    /// A guess at what an unbound name in a scope was meant to be, or false.
    "%unbound-help" => Impure fn unbound_help<'h>(
        heap: Heap<'h>, environment: Environment, name: Symbol, scope: Value
    ) -> Result<Value<'h>> {
        let names = frame_names(scope)?.concat();
        let locals: Vec<_> = names.into_iter().flatten().map(datum::name).collect();
        submit(heap, move |expander, _| {
            Ok(expander.unbound_help(environment.0, datum::name(name), &locals))
        })
    }
}
