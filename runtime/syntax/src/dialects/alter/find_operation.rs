//! `find-operation`, an expression that defines its name unless the program has.
//!
//! Among the forms of a body it defines the name there. Anywhere else it defines it at the top
//! level, by a definition that is hoisted above the form it stands in:
//!
//! ```scheme
//! (add-method ((find-operation area) (shape) self) 0)   ; becomes, roughly,
//! (define area (operation-for 'area))
//! (add-method ((checked-operation area) (shape) self) 0)
//! ```
//!
//! If the name is a built-in procedure's, the new operation is a *surrogate*, which calls that
//! procedure for the receivers that it has no method for.

use super::{HOOK, OPERATION_FOR_COMPILED};
use crate::bindings::{Binding, Entry};
use crate::core_form::Shape;
use crate::expand::{AddedForm, Definition, Expander, Item};
use crate::report::Outcome;
use crate::syntax::{Identifier, Syntax};
use crate::tree::build::{boolean, call, call_global, define, quoted, thunk};
use crate::tree::{Expr, GlobalId};

const SHAPE: Shape = Shape { keyword: "%find-operation", usage: "(find-operation name)" };

pub(super) const FORM: AddedForm =
    AddedForm { shape: SHAPE, scan: Some(scan), expand: Some(expand) };

/// `(%find-operation name make check)`, which the library's `find-operation` expands to.
struct Use<'s> {
    identifier: Identifier,
    name: &'s Syntax,
    /// The procedures that make the name's first value, and that check its value.
    make: &'s Syntax,
    check: &'s Syntax,
}

/// What a name means before `find-operation` has acted on it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Unbound,
    /// A built-in variable, which gets a surrogate.
    Predefined,
    /// Its value is only checked.
    Settled,
}

fn parse<'s>(expander: &mut Expander, form: &'s Syntax) -> Outcome<Use<'s>> {
    if let &[name, make, check] = &expander.report.operands(SHAPE, form)?[..]
        && let Some(identifier) = name.identifier()
    {
        return Ok(Use { identifier, name, make, check });
    }
    Err(expander.report.error(form, "`find-operation` takes a name"))
}

fn scan(expander: &mut Expander, form: &Syntax, items: &mut Vec<Item>) -> Outcome<()> {
    let usage @ Use { identifier, .. } = parse(expander, form)?;
    match standing(expander, identifier) {
        Standing::Settled => {}
        _ if expander.bindings.at_top_level() => {
            let binding = Binding::Global(expander.bindings.global_to_define(identifier));
            expander.bind_at_top(identifier, Entry::own(binding), items);
        }
        standing => {
            let value = new_operation(expander, &usage, standing == Standing::Predefined);
            expander.define(identifier, Definition::expanded(value), items);
        }
    }
    items.push(Item::Expression(form.clone()));
    Ok(())
}

fn expand(expander: &mut Expander, form: &Syntax) -> Outcome<Expr> {
    let usage @ Use { identifier, name, check, .. } = parse(expander, form)?;
    let found = expander.bindings.resolve(identifier);
    if found.environment == expander.bindings.current()
        && standing(expander, identifier) != Standing::Settled
    {
        let binding = Binding::Global(expander.bindings.global_to_define(found.identifier));
        expander.bindings.top_mut().table.insert(found.identifier, Entry::own(binding));
    }
    if let Some(Entry { binding: Binding::Global(id), is_imported: false }) =
        expander.bindings.resolve(identifier).entry
        && !std::mem::replace(&mut expander.bindings.variables[id].is_given_value, true)
    {
        let value = first_value(expander, &usage, id)?;
        expander.hoisted.push(define(id, value, form.span));
    }
    Ok(call(expander.expression(check), vec![expander.expression(name)], form.span))
}

fn standing(expander: &mut Expander, name: Identifier) -> Standing {
    let bindings = &expander.bindings;
    let entry = bindings.resolve(name).entry.filter(|entry| bindings.is_defined(entry.binding));
    let Some(Entry { binding, is_imported }) = entry else { return Standing::Unbound };
    let is_users =
        matches!(binding, Binding::Global(id) if !bindings.variables.global(id).built_in);
    if is_users || !is_imported || binding.is_syntax() || is_standard(expander, name) {
        return Standing::Settled;
    }
    Standing::Predefined
}

/// Alter's manual has the standard procedures be no operations, apart from two.
fn is_standard(expander: &mut Expander, name: Identifier) -> bool {
    let standard = expander.built_in_library("scheme r5rs");
    !matches!(name.symbol.as_str(), "length" | "append")
        && standard.is_ok_and(|id| expander.libraries.get(id).export(name.symbol).is_some())
}

fn new_operation(expander: &mut Expander, usage: &Use, is_surrogate: bool) -> Expr {
    let span = usage.name.span;
    let mut operands = vec![quoted(usage.identifier.symbol, span)];
    operands.extend(is_surrogate.then(|| expander.expression(usage.name)));
    call(expander.expression(usage.make), operands, span)
}

/// What the global `id` is defined as.
fn first_value(expander: &mut Expander, usage: &Use, id: GlobalId) -> Outcome<Expr> {
    let (span, is_surrogate) = (usage.name.span, expander.bindings.variables[id].copy_of.is_some());
    // Only at run time is it known whether a compiled program has given its variable a value.
    if expander.compiled_global(id).is_some() {
        let getter = thunk(expander.expression(usage.name), span);
        let operands =
            vec![quoted(usage.identifier.symbol, span), getter, boolean(is_surrogate, span)];
        return Ok(call_global(expander.known_variable(OPERATION_FOR_COMPILED)?, operands, span));
    }
    let operation = new_operation(expander, usage, is_surrogate);
    // A compiled program goes on calling the predefined operation, so a surrogate that its
    // evaluator makes must pass methods on to that.
    if is_surrogate && expander.evaluation.is_in_compiled_program() {
        return Ok(call_global(expander.known_variable(HOOK)?, vec![operation], span));
    }
    Ok(operation)
}
