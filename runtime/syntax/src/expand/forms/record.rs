//! `define-record-type`.
//!
//! Beyond R7RS it takes SRFI 99's shorthands: `#f` for no constructor or predicate, a bare name
//! for a constructor of every field, and a field with no accessor.

use crate::Symbol;
use crate::core_form::CoreForm;
use crate::expand::{Definition, Expander, Item};
use crate::other_schemes::RECORDS;
use crate::report::{Outcome, collect_all};
use crate::syntax::{Identifier, Syntax};
use crate::tree::{Expr, ExprKind, RecordProcedure, RecordRole, RecordType};

const CORE: CoreForm = CoreForm::DefineRecordType;

/// What a record's header has room for.
const MAX_FIELDS: usize = 4095;

/// The procedures that a record definition asks for.
type Procedures<'s> = Vec<(&'s Syntax, RecordRole)>;

impl Expander<'_> {
    pub(crate) fn scan_record_type(&mut self, form: &Syntax, items: &mut Vec<Item>) -> Outcome<()> {
        let operands = self.report.operands(CORE, form)?;
        if operands.get(1).is_some_and(|clause| clause.head_name() == Some("fields"))
            && operands.get(2).is_none_or(|predicate| predicate.is_list())
        {
            return Err(self.report.error_with_help(
                form,
                "malformed `define-record-type`",
                RECORDS,
            ));
        }
        let [type_form, constructor, predicate, field_specs @ ..] = &operands[..] else {
            return Err(self.report.malformed(CORE, form));
        };
        let type_identifier = self.record_name(type_form)?;
        let mut accessors = Procedures::new();
        let fields = self.fields(field_specs, &mut accessors)?;
        let mut procedures = Vec::from_iter(self.constructor(constructor, &fields)?);
        procedures.extend((!predicate.is_false()).then_some((*predicate, RecordRole::Predicate)));
        procedures.append(&mut accessors);
        let names = collect_all(procedures.iter().map(|(name, _)| self.record_name(name)))?;

        let span = form.span;
        let type_name = without_angle_brackets(type_identifier.symbol);
        let fields = fields.iter().map(|field| field.symbol).collect();
        let value =
            Expr { kind: ExprKind::RecordType(RecordType { name: type_name, fields }), span };
        let holder = self.define_hidden(type_identifier.symbol, value, items);
        // Programs often give the constructor the type's own name.
        if !names.contains(&type_identifier) {
            self.define(type_identifier, Definition::expanded(holder.reference(span)), items);
        }
        for (identifier, (written, role)) in names.into_iter().zip(procedures) {
            let (name, record_type) = (identifier.symbol, Box::new(holder.reference(span)));
            let kind =
                ExprKind::RecordProcedure(RecordProcedure { name, record_type, type_name, role });
            let value = Expr { kind, span: written.span };
            self.define(identifier, Definition::expanded(value), items);
        }
        Ok(())
    }

    fn record_name(&mut self, form: &Syntax) -> Outcome<Identifier> {
        form.identifier().ok_or_else(|| self.report.misshapen(CORE, form, "expected a name"))
    }

    fn fields<'s>(
        &mut self,
        specs: &[&'s Syntax],
        procedures: &mut Procedures<'s>,
    ) -> Outcome<Vec<Identifier>> {
        if let Some(extra) = specs.get(MAX_FIELDS) {
            return Err(self
                .report
                .error(extra, format!("a record has at most {MAX_FIELDS} fields")));
        }
        let mut fields = Vec::new();
        for (index, &spec) in specs.iter().enumerate() {
            let parts = spec.list().unwrap_or(vec![spec]);
            let ([name, names @ ..], ..=3) = (&parts[..], parts.len()) else {
                return Err(self.report.misshapen(CORE, spec, "malformed field"));
            };
            let field = self.record_name(name)?;
            if fields.contains(&field) {
                self.report.error(name, format!("the field `{field}` is declared twice"));
            }
            fields.push(field);
            let roles = [RecordRole::Accessor(index), RecordRole::Modifier(index)];
            procedures.extend(names.iter().copied().zip(roles));
        }
        Ok(fields)
    }

    fn constructor<'s>(
        &mut self,
        spec: &'s Syntax,
        fields: &[Identifier],
    ) -> Outcome<Option<(&'s Syntax, RecordRole)>> {
        let field_count = fields.len();
        let (name, initialised) = match spec.split().filter(|_| spec.is_list()) {
            None if spec.is_false() => return Ok(None),
            None => (spec, (0..field_count).collect()),
            Some((name, parameters)) => {
                let mut initialised = Vec::new();
                for parameter in parameters.elements() {
                    let field = self.record_name(parameter)?;
                    match fields.iter().position(|&known| known == field) {
                        Some(index) if !initialised.contains(&index) => initialised.push(index),
                        Some(_) => {
                            _ = self.report.error(parameter, format!("`{field}` is bound twice"))
                        }
                        None => {
                            _ = self.report.error(parameter, format!("there is no field `{field}`"))
                        }
                    }
                }
                (name, initialised)
            }
        };
        Ok(Some((name, RecordRole::Constructor { field_count, initialised })))
    }
}

fn without_angle_brackets(name: Symbol) -> Symbol {
    let inner = name.as_str().strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    inner.filter(|inner| !inner.is_empty()).map_or(name, Symbol::new)
}
