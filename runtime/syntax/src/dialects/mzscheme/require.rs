//! Older ways of loading a library: MzScheme's `require`, and SRFI 55's `require-extension`.
//!
//! `(require (lib "graphics.ss" "graphics"))` imports `(caper graphics)` and `(caper mzscheme)`,
//! except for the names that the program has defined itself.

use crate::Symbol;
use crate::bindings::Bindings;
use crate::expand::{Expander, Item};
use crate::report::{Outcome, collect_all};
use crate::syntax::{Kind, Syntax};

const MZSCHEME: &[&str] = &["caper mzscheme"];
const GRAPHICS: &[&str] = &["caper graphics", "caper mzscheme"];

/// The built-in libraries that stand for a module, given its path with no extension.
fn libraries_for(module: &str) -> Option<&'static [&'static str]> {
    match module {
        "graphics/graphics" => Some(GRAPHICS),
        "sicp" => Some(&["caper sicp"]),
        // Classic has `trace` already.
        "mzscheme" | "mzlib/trace" | "racket/trace" => Some(MZSCHEME),
        _ => None,
    }
}

/// The path of the module that `"file.ss" "collection" ...` names.
fn file_path(strings: &Syntax) -> Option<String> {
    let names = strings.list()?.into_iter().map(Syntax::string).collect::<Option<Vec<_>>>()?;
    let path = match names[..] {
        [] => return None,
        [file] if !file.contains('/') => format!("mzlib/{file}"),
        [file, ref collections @ ..] => [collections, &[file]].concat().join("/"),
    }
    .to_lowercase();
    Some(path.strip_suffix(".ss").or(path.strip_suffix(".rkt")).unwrap_or(&path).into())
}

fn module_path(module: &Syntax) -> Option<String> {
    match module.head_name() {
        Some(head) if head.eq_ignore_ascii_case("lib") => file_path(module.after(1)),
        _ => Some(module.symbol()?.as_str().to_lowercase()),
    }
}

/// The path of each module in `(srfi 1 13)`, or in Chicken's `srfi-1`.
fn extension_paths(clause: &Syntax) -> Vec<(&Syntax, Option<String>)> {
    if clause.head_name() != Some("srfi") {
        return vec![(clause, module_path(clause).map(|path| path.replace("srfi-", "srfi/")))];
    }
    let path = |number: &Syntax| match &number.kind {
        Kind::Literal(number) => Some(format!("srfi/{number}")),
        _ => None,
    };
    clause.after(1).elements().map(|number| (number, path(number))).collect()
}

/// Returns whether `form` is a `require` or one of its relatives.
pub(super) fn scan(expander: &mut Expander, form: &Syntax, items: &mut Vec<Item>) -> bool {
    let modules = match (form.head_name(), form.after(1).list()) {
        (Some("require-extension"), Some(clauses)) => {
            clauses.into_iter().flat_map(extension_paths).collect()
        }
        (Some("require" | "#%require"), Some(modules)) => {
            modules.into_iter().map(|module| (module, module_path(module))).collect()
        }
        (Some("require" | "#%require" | "require-extension" | "require-library"), _) => {
            vec![(form, file_path(form.after(1)))]
        }
        _ => return false,
    };
    let loads = modules.into_iter().map(|(at, path)| require_module(expander, at, path, items));
    let has_failed = collect_all(loads).is_err();
    expander.bindings.top_mut().is_incomplete |= has_failed;
    true
}

fn require_module(
    expander: &mut Expander,
    module: &Syntax,
    path: Option<String>,
    items: &mut Vec<Item>,
) -> Outcome<()> {
    let is_srfi = |path: &&String| {
        path.starts_with("srfi/") && expander.files.built_in.contains_key(&*format!("{path}.sld"))
    };
    let srfi = path.as_ref().filter(is_srfi).map(|path| path.replace('/', " "));
    let srfi = srfi.as_deref();
    let libraries = srfi.as_ref().map(std::slice::from_ref);
    let Some(libraries) = libraries.or_else(|| libraries_for(path.as_deref()?)) else {
        let help = "it has the common SRFIs, and of MzScheme's graphics.ss and trace.ss; \
                    a file of your own is brought in with `load`";
        return Err(expander.report.error_with_help(
            module,
            "Caper does not have this library",
            help,
        ));
    };
    for name in libraries {
        let library = expander.built_in_library(name)?;
        let exports = expander.libraries.get(library).exports.clone();
        let wanted = exports.iter().filter(|export| !has_defined(&expander.bindings, export.0));
        let names = wanted.copied().collect();
        items.push(Item::Import(library));
        expander.bind_imports(&names, Some(module), items);
    }
    Ok(())
}

/// Whether the program has a definition of its own, which an unasked-for name must not replace.
fn has_defined(bindings: &Bindings, name: Symbol) -> bool {
    let entry = bindings.top().table.get(&name.into());
    entry.is_some_and(|entry| !entry.is_imported && bindings.is_defined(entry.binding))
}
