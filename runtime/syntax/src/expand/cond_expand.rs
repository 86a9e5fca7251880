//! The feature list, and `cond-expand`.

use super::Expander;
use crate::Symbol;
use crate::core_form::CoreForm;
use crate::libraries::library_name;
use crate::report::Outcome;
use crate::syntax::Syntax;

const FEATURES: [&str; 15] = [
    "r7rs",
    "exact-closed",
    "exact-complex",
    "ieee-float",
    "full-unicode",
    "ratios",
    "posix",
    "unix",
    "linux",
    "gnu-linux",
    "x86-64",
    "lp64",
    "little-endian",
    "caper",
    concat!("caper-", env!("CARGO_PKG_VERSION")),
];

impl Expander<'_> {
    /// The fixed features, then `srfi-N` for each SRFI that is built in.
    pub(super) fn features(&self) -> Vec<Symbol> {
        let number = |path: &&str| path.strip_prefix("srfi/")?.strip_suffix(".sld")?.parse().ok();
        let mut srfis: Vec<u32> = self.files.built_in.keys().filter_map(number).collect();
        srfis.sort_unstable();
        let srfis = srfis.iter().map(|number| Symbol::new(&format!("srfi-{number}")));
        FEATURES.into_iter().map(Symbol::new).chain(srfis).collect()
    }

    /// The forms of the first clause of a `cond-expand` whose requirement is met, if any is.
    pub(super) fn chosen_clause(&mut self, form: &Syntax) -> Outcome<Vec<Syntax>> {
        for clause in self.report.operands(CoreForm::CondExpand, form)? {
            let Some((requirement, forms)) = clause.split().filter(|_| clause.is_list()) else {
                return Err(self.report.malformed(CoreForm::CondExpand, clause));
            };
            let is_else = requirement.symbol().is_some_and(|name| name.as_str() == "else");
            if is_else || self.is_met(requirement)? {
                return Ok(forms.elements().cloned().collect());
            }
        }
        Ok(Vec::new())
    }

    fn is_met(&mut self, requirement: &Syntax) -> Outcome<bool> {
        if let Some(feature) = requirement.symbol() {
            return Ok(self.features().contains(&feature));
        }
        let parts = requirement.list().unwrap_or_default();
        self.deeper(requirement, 1, |this| match (requirement.head_name(), &parts[..]) {
            (Some(operator @ ("and" | "or")), [_, operands @ ..]) => {
                let decisive = operator == "or";
                for operand in operands {
                    if this.is_met(operand)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            (Some("not"), [_, operand]) => Ok(!this.is_met(operand)?),
            (Some("library"), [_, name]) => {
                let name = library_name(name, &mut this.report)?;
                Ok(this.libraries.exists(name, this.bindings.top().is_built_in(), &mut this.files))
            }
            _ => {
                let help =
                    "a requirement is a feature, (library name), (and ...), (or ...) or (not x)";
                Err(this.report.error_with_help(requirement, "malformed requirement", help))
            }
        })
    }
}
