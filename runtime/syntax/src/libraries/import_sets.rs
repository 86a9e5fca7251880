//! What `only`, `except`, `prefix` and `rename` make of a list of names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Names;
use crate::Symbol;
use crate::near_names::suggest_among;
use crate::report::{Outcome, Report};
use crate::syntax::Syntax;

/// The names that `forms` list. If `must_exist`, one that is not among `names` is reported.
pub(crate) fn listed<'s>(
    names: &Names,
    forms: impl Iterator<Item = &'s Syntax>,
    must_exist: bool,
    report: &mut Report,
) -> Outcome<FxHashSet<Symbol>> {
    let available: Option<FxHashSet<Symbol>> =
        must_exist.then(|| names.iter().map(|name| name.0).collect());
    let mut listed = FxHashSet::default();
    for form in forms {
        let name = form.symbol().ok_or_else(|| report.error(form, "expected a name"))?;
        if available.as_ref().is_some_and(|available| !available.contains(&name)) {
            let message = format!("`{name}` is not among the names imported here");
            match suggest_among(name, names.iter().map(|name| name.0)) {
                Some(help) => report.error_with_help(form, message, help),
                None => report.error(form, message),
            };
        }
        listed.insert(name);
    }
    Ok(listed)
}

/// The `operands` are what follows the inner set in `set`.
pub(crate) fn prefixed(
    names: &Names,
    set: &Syntax,
    operands: &[&Syntax],
    report: &mut Report,
) -> Outcome<Names> {
    let [prefix] = operands else {
        return Err(report.error(set, "`prefix` takes an import set and one name"));
    };
    let prefix = prefix.symbol().ok_or_else(|| report.error(prefix, "expected a name"))?;
    let length: usize = names.iter().map(|name| name.0.as_str().len()).sum();
    report.spend(set, length + names.len() * prefix.as_str().len())?;
    let prefixed = |name| Symbol::new(&format!("{prefix}{name}"));
    Ok(names.iter().map(|&(name, binding)| (prefixed(name), binding)).collect())
}

/// The new name for each old one, given the pairs of a `rename`.
pub(crate) fn new_names(
    names: &Names,
    pairs: &[&Syntax],
    must_exist: bool,
    report: &mut Report,
) -> Outcome<FxHashMap<Symbol, Symbol>> {
    let mut new_names = FxHashMap::default();
    for pair in pairs {
        let parts = pair.list().unwrap_or_default();
        let parts: Option<Vec<Symbol>> = parts.iter().map(|part| part.symbol()).collect();
        let Some(&[old, new]) = parts.as_deref() else {
            return Err(report.error(pair, "a renaming is (old-name new-name)"));
        };
        new_names.insert(old, new);
    }
    listed(names, pairs.iter().filter_map(|pair| pair.elements().next()), must_exist, report)?;
    Ok(new_names)
}
