//! Finds the documentation of each name that a built-in library exports.
//!
//! A name is described in the library that defines it, or in any that passes it on. Two libraries
//! may give one name different meanings, so an entry is matched by binding as well as by name.

use rustc_hash::FxHashMap;

use crate::bindings::Binding;
use crate::dialects::EXTENSIONS;
use crate::documentation::{self, Entry};
use crate::{Expander, Failure, Options, Symbol};

/// The forms that the expander itself implements have no library file to be described in.
const CORE_FORMS: &str = include_str!("core_forms.scm");

pub struct LibraryManual<'a> {
    /// The parts of its name, with spaces between.
    pub name: String,
    pub summary: String,
    pub exports: Vec<Export<'a>>,
}

pub struct Export<'a> {
    pub name: &'static str,
    pub entry: Option<Entry<'a>>,
}

/// Every built-in library that has a file, in alphabetical order.
pub fn manual<'a>(options: &Options<'a>) -> Result<Vec<LibraryManual<'a>>, Failure> {
    let mut expander = Expander::new(options, EXTENSIONS);
    let mut sources: Vec<(String, &str)> = (options.built_in_files.iter())
        .filter_map(|&(path, text)| Some((path.strip_suffix(".sld")?.replace('/', " "), text)))
        .collect();
    sources.sort();
    sources.push(("caper core syntax".into(), CORE_FORMS));

    let mut entries: FxHashMap<(Symbol, Binding), Entry> = FxHashMap::default();
    let mut libraries = Vec::new();
    for (name, source) in sources {
        let Ok(id) = expander.built_in_library(&name) else { return Err(Failure::of(expander)) };
        for entry in documentation::entries(source) {
            let name = Symbol::new(entry.name);
            if let Some(binding) = expander.libraries.get(id).export(name) {
                entries.entry((name, binding)).or_insert(entry);
            }
        }
        libraries.push((name, source, id));
    }
    libraries.pop();

    let export =
        |key: &(Symbol, Binding)| Export { name: key.0.as_str(), entry: entries.get(key).cloned() };
    let describe = |(name, source, id)| LibraryManual {
        name,
        summary: documentation::summary(source),
        exports: expander.libraries.get(id).exports.iter().map(export).collect(),
    };
    Ok(libraries.into_iter().map(describe).collect())
}
