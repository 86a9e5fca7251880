//! What the library asks of the expander. Each primitive returns one of [`crate::session`]'s replies.
//!
//! Environments and files are known to Scheme by their numbers.

use caper_abi::types::Types;
use caper_kernel::error::{Error, ErrorKind, Result};
use caper_kernel::primitive::{Outcome, argument};
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Foreign, ForeignClass, Value, Vector};
use caper_primitives::data::list::elements;
use caper_primitives::system::text::SystemText;
use caper_syntax::{Diagnostic, Dialect, EnvironmentId, Expander, FileId, Unit};

use crate::datum;
use crate::lower::{self, Setting};
use crate::session::{Done, submit};

/// Forms that have been read, which Scheme holds until it has them expanded.
pub struct HeldUnit(Unit);

impl ForeignClass for HeldUnit {
    const CLASS: u8 = 21;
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
    Environment: Types::FIXNUM, "an environment", |it| Some(Environment(EnvironmentId(number(it)?)));
    File: Types::FIXNUM, "a file", |it| Some(File(FileId(number(it)?)));
}

fn number(value: Value) -> Option<u32> {
    Some(value.as_fixnum()? as u32)
}

pub(crate) fn numbered(number: u32) -> Value {
    (number as usize).into()
}

/// The names in a scope, outermost frame first. They are symbols or false, so they never move.
fn frame_names(scope: Value) -> Result<Vec<Vec<Value>>> {
    let frames = elements(scope)?.map(|names| Ok(argument::<Vector>(names)?.elements().to_vec()));
    let mut frames = frames.collect::<Result<Vec<_>>>()?;
    frames.reverse();
    Ok(frames)
}

fn expand_within(
    expander: &mut Expander,
    environment: EnvironmentId,
    unit: &Unit,
    frames: Vec<Vec<Value>>,
) -> Done {
    let names =
        |names: &Vec<Value>| names.iter().map(|name| name.cast().map(datum::name)).collect();
    let (locals, forms) =
        expander.expand_within(environment, &frames.iter().map(names).collect::<Vec<_>>(), unit)?;
    let setting = Setting { is_tail: false, frames: locals.into_iter().zip(frames).collect() };
    Ok(lower::top_level(expander, forms, setting)?)
}

primitives! {
    /// The environment that `eval` uses when it is given none.
    "%interaction-environment" => Impure fn interaction_environment() -> Result<Value> {
        submit(|expander, host| {
            // While a program is compiled or restored, only its macros can be asking.
            let Some(program) = host.environment.get() else { return Ok(numbered(expander.current_environment().0)) };
            let environment = expander.interaction_top_level(program);
            host.environment.set(Some(environment));
            Ok(numbered(environment.0))
        })
    }

    /// A new environment, given the symbol r7rs, classic or alter.
    "%new-environment" => Impure fn new_environment(dialect: Symbol) -> Result<Value> {
        let dialect = match dialect.name() {
            "classic" => Dialect::Classic,
            "alter" => Dialect::Alter,
            _ => Dialect::R7rs,
        };
        submit(move |expander, _| Ok(numbered(expander.new_top_level(dialect, None).0)))
    }

    /// The trees of a datum, the last of which is in tail position.
    "%expand-datum" => Impure fn expand_datum(environment: Environment, form: Value) -> Result<Value> {
        submit(move |expander, _| {
            let held = datum::held_count();
            let unit = expander.unit_from_datum(&datum::form(form)?)?;
            let forms = expander.expand(environment.0, &unit)?;
            let trees = lower::top_level(expander, forms, Setting { is_tail: true, ..Setting::default() })?;
            if expander.has_released_values() {
                datum::release_held(held)?;
            }
            Ok(trees)
        })
    }

    /// Opens a source file, which is first sought beside another, or the program if that is false.
    "%open-source" => Impure fn open_source(name: SystemText, from: Option<File>) -> Result<Value> {
        let path = name.path();
        submit(move |expander, _| {
            let unreadable = |errors: Vec<Diagnostic>| Error::new(ErrorKind::File, &errors[0].message, &[]);
            Ok(numbered(expander.open_loaded(&path, from.map(|it| it.0)).map_err(unreadable)?.0))
        })
    }

    /// Makes a source file of a name and a text.
    "%add-source" => Impure fn add_source(name: SystemText, text: String) -> Result<Value> {
        let name = name.path();
        submit(move |expander, _| Ok(numbered(expander.add_text(&name, &text).0)))
    }

    /// The list of the units in a source file.
    "%read-units" => Impure fn read_units(environment: Environment, file: File) -> Result<Value> {
        submit(move |expander, _| {
            let units = expander.read_units(environment.0, file.0)?;
            Ok(Value::list(units.into_iter().map(|unit| Foreign::new(HeldUnit(unit)).into())))
        })
    }

    /// The trees of a unit, which may use the variables of a site's scope.
    "%expand-unit" => Impure
    fn expand_unit(environment: Environment, unit: Foreign<HeldUnit>, scope: Value) -> Result<Value> {
        let (unit, frames) = (unit.borrow().0.clone(), frame_names(scope)?);
        submit(move |expander, _| expand_within(expander, environment.0, &unit, frames))
    }

    /// For each name that an environment binds, a vector of the name, whether it is imported, and
    /// whether it is syntax.
    "%bound-names" => Impure fn bound_names(environment: Environment) -> Result<Value> {
        submit(move |expander, _| {
            let entries = expander.bound_names(environment.0).into_iter().map(|bound| {
                let name = datum::symbol(bound.name).into();
                Vector::new(&[name, bound.is_imported.into(), bound.is_syntax.into()]).map(Value::from)
            });
            Ok(Value::list(entries.collect::<Result<Vec<_>>>()?))
        })
    }

    /// A guess at what an unbound name in a scope was meant to be, or false.
    "%unbound-help" => Impure
    fn unbound_help(environment: Environment, name: Symbol, scope: Value) -> Result<Value> {
        let names = frame_names(scope)?.concat();
        let locals: Vec<_> = names.iter().filter_map(|name| name.cast().map(datum::name)).collect();
        submit(move |expander, _| {
            Ok(expander.unbound_help(environment.0, datum::name(name), &locals).into_result()?)
        })
    }
}
