//! `define-struct`, which is a record type whose procedures are named for it.
//!
//! ```scheme
//! (define-struct posn (x))                            ; becomes
//! (define-record-type posn make-posn posn? (x posn-x set-posn-x!))
//! ```
//!
//! Every field can be set, and options such as `#:mutable` are passed over.

use crate::Symbol;
use crate::core_form::{CoreForm, Shape};
use crate::expand::{AddedForm, Expander, Item};
use crate::report::{Outcome, collect_all};
use crate::syntax::{Identifier, Kind, Syntax};

const SHAPE: Shape = Shape { keyword: "define-struct", usage: "(define-struct name (field ...))" };

pub(super) const DEFINE_STRUCT: AddedForm =
    AddedForm { shape: SHAPE, scan: Some(scan), expand: None };

fn scan(expander: &mut Expander, form: &Syntax, items: &mut Vec<Item>) -> Outcome<()> {
    let report = &mut expander.report;
    let operands = report.operands(SHAPE, form)?;
    let [name, fields, ..] = operands[..] else { return Err(report.malformed(SHAPE, form)) };
    let (Some(structure), Some(fields)) = (name.identifier(), fields.list()) else {
        return Err(report.malformed(SHAPE, form));
    };
    let named = |at: &Syntax, text: String| {
        at.with_kind(Kind::Identifier(Identifier { symbol: Symbol::new(&text), ..structure }))
    };
    let fields = collect_all(fields.into_iter().map(|written| {
        let place = written.elements().next().unwrap_or(written);
        let field =
            place.symbol().ok_or_else(|| report.misshapen(SHAPE, place, "expected a name"))?;
        report.spend(form, structure.symbol.as_str().len())?;
        let accessor = named(place, format!("{structure}-{field}"));
        let modifier = named(place, format!("set-{structure}-{field}!"));
        Ok(form.with_elements([place.clone(), accessor, modifier].into_iter()))
    }))?;
    let keyword = named(form, CoreForm::DefineRecordType.name().into());
    let maker = named(name, format!("make-{structure}"));
    let predicate = named(name, format!("{structure}?"));
    let parts = [keyword, name.clone(), maker, predicate].into_iter().chain(fields);
    expander.scan_record_type(&form.with_elements(parts), items)
}
