//! Libraries: finding them by name, and expanding `define-library`.

mod features;
mod import;
mod require;

use std::cell::OnceCell;
use std::path::PathBuf;
use std::rc::Rc;

use caper_number::Number;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Expander;
use super::core_form::CoreForm;
use super::environment::{Binding, NameTable};
use super::errors::{Outcome, Reported};
use super::files::cannot_read;
use super::manual::is_public_library;
use super::scan::Item;
use super::top_level::Step;
use crate::syntax::{Kind, Syntax};
use crate::tree::PrimitiveId;
use crate::{Constant, Diagnostic, FileId, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LibraryId(usize);

pub(super) struct Library {
    /// The parts of its name, with spaces between.
    pub name: Symbol,
    pub exports: Rc<[(Symbol, Binding)]>,
    table: OnceCell<NameTable>,
    /// Empty once the library is scheduled to run.
    steps: Vec<Step>,
}

impl Library {
    fn new(name: Symbol, exports: Rc<[(Symbol, Binding)]>, steps: Vec<Step>) -> Library {
        Library { name, exports, table: OnceCell::new(), steps }
    }

    /// A table of some names. That of the library's whole list of exports is made only once.
    fn table_of(&self, names: &Rc<[(Symbol, Binding)]>) -> NameTable {
        let make = || Rc::new(names.iter().copied().collect());
        if Rc::ptr_eq(names, &self.exports) { self.table.get_or_init(make).clone() } else { make() }
    }

    pub fn export(&self, name: Symbol) -> Option<Binding> {
        self.exports.iter().find(|export| export.0 == name).map(|export| export.1)
    }
}

#[derive(Default)]
pub(super) struct Libraries {
    all: Vec<Library>,
    /// Users' libraries are kept apart, so that none can stand in for one a built-in imports.
    built_in: FxHashMap<Symbol, LibraryId>,
    users: FxHashMap<Symbol, LibraryId>,
    /// The libraries being expanded, outermost first, and whether each is built in.
    loading: Vec<(Symbol, bool)>,
    failed: FxHashSet<(Symbol, bool)>,
    /// The libraries that classic environments start with, until they are scheduled.
    dialects: Vec<LibraryId>,
    /// The built-in libraries that have been scheduled.
    pub started: FxHashSet<Symbol>,
    previewed: FxHashSet<usize>,
    deferred_forms: usize,
    /// Whether a name that a built-in library lacks is an error even if nothing uses it.
    pub is_strict: bool,
}

impl Libraries {
    pub fn get(&self, id: LibraryId) -> &Library {
        &self.all[id.0]
    }

    /// A copy of the steps, the first time, for a macro that runs a library while it is compiled.
    pub fn preview_steps(&mut self, id: LibraryId) -> Vec<Step> {
        if self.previewed.insert(id.0) { self.all[id.0].steps.clone() } else { Vec::new() }
    }

    pub fn take_steps(&mut self, id: LibraryId) -> Vec<Step> {
        let name = self.all[id.0].name;
        if self.built_in.get(&name) == Some(&id) {
            self.started.insert(name);
        }
        std::mem::take(&mut self.all[id.0].steps)
    }

    pub fn next_order(&mut self) -> usize {
        self.deferred_forms += 1;
        self.deferred_forms
    }

    /// The id that the next library will get.
    pub fn next_id(&self) -> LibraryId {
        LibraryId(self.all.len())
    }

    /// Lets failed libraries, and users' from `first` on, be loaded again once they are mended.
    pub fn forget_since(&mut self, first: LibraryId) {
        self.users.retain(|_, id| *id < first);
        self.failed.clear();
    }

    fn add(&mut self, library: Library, is_built_in: bool) -> LibraryId {
        let id = self.next_id();
        let table = if is_built_in { &mut self.built_in } else { &mut self.users };
        table.insert(library.name, id);
        self.all.push(library);
        id
    }

    fn loaded(&self, name: Symbol, is_built_in: bool) -> Option<LibraryId> {
        if is_built_in { &self.built_in } else { &self.users }.get(&name).copied()
    }
}

/// The file that holds a library, relative to a directory of libraries.
fn library_path(name: Symbol) -> String {
    format!("{}.sld", name.as_str().replace(' ', "/"))
}

/// A library's declarations, sorted by kind.
#[derive(Default)]
struct Declarations {
    imports: Vec<Item>,
    exports: Vec<Syntax>,
    /// What `(export (import set ...))` passes on, without binding it in the library itself.
    passed_on: Vec<(Symbol, Binding)>,
    body: Vec<Syntax>,
}

fn keep_last_of_each_name(exports: &mut Vec<(Symbol, Binding)>) {
    let mut seen = FxHashSet::with_capacity_and_hasher(exports.len(), Default::default());
    exports.reverse();
    exports.retain(|&(name, _)| seen.insert(name));
    exports.reverse();
}

impl Expander<'_> {
    pub(super) fn add_intrinsic_libraries(&mut self) {
        let forms =
            CoreForm::ALL.iter().map(|&core| (Symbol::new(core.name()), Binding::Core(core)));
        let primitives = (self.primitive_names.iter().zip(0..))
            .map(|(&name, id)| (name, Binding::Primitive(PrimitiveId(id))));
        for (name, exports) in
            [("caper core syntax", forms.collect()), ("caper primitives", primitives.collect())]
        {
            self.libraries.add(Library::new(Symbol::new(name), exports, vec![]), true);
        }
    }

    fn library_name(&mut self, form: &Syntax) -> Outcome<Symbol> {
        let part = |part: &Syntax| match (&part.kind, part.literal()) {
            (Kind::Identifier(name), _) => Some(name.to_string()),
            (_, Some(Constant::Number(Number::Small(number @ 0..)))) => Some(number.to_string()),
            _ => None,
        };
        let parts: Option<Vec<String>> = form.elements().map(part).collect();
        match parts {
            Some(parts) if form.is_list() && !parts.is_empty() => Ok(Symbol::new(&parts.join(" "))),
            _ => Err(self.error(form, "a library's name is a list of names and whole numbers")),
        }
    }

    fn is_built_in_library(&self, name: Symbol) -> bool {
        self.libraries.built_in.contains_key(&name)
            || self.files.built_in.contains_key(library_path(name).as_str())
    }

    fn library_on_disk(&mut self, name: Symbol) -> Option<PathBuf> {
        // No part of a name may lead out of the directories that are searched.
        if name.as_str().split(' ').any(|part| matches!(part, "" | "..") || part.contains('/')) {
            return None;
        }
        self.files.find_library(library_path(name).as_ref())
    }

    /// A program that carries its own copy of a SRFI must go on getting it, whatever is built in.
    /// Copies further along the search path are often another system's, and do not count.
    /// The exception is a library that programs have had to bring along before it was built in.
    fn has_own_srfi(&mut self, name: Symbol) -> bool {
        if let "srfi 125" | "srfi 128" | "scheme hash-table" | "scheme comparator" = name.as_str() {
            return self.library_on_disk(name).is_some();
        }
        name.as_str().starts_with("srfi ")
            && self.files.is_beside_program(library_path(name).as_ref())
    }

    fn library_exists(&mut self, name: Symbol) -> bool {
        self.is_built_in_library(name)
            || self.top().built_in_library.is_none()
                && (self.libraries.users.contains_key(&name)
                    || self.library_on_disk(name).is_some())
    }

    /// The library that `form` names, which is loaded if need be.
    fn find_library(&mut self, form: &Syntax) -> Outcome<LibraryId> {
        let name = self.library_name(form)?;
        let from_built_in = self.top().built_in_library.is_some();
        let is_built_in = from_built_in
            || self.is_built_in_library(name)
                && !self.libraries.users.contains_key(&name)
                && !self.has_own_srfi(name);
        if is_built_in && !from_built_in && !is_public_library(name.as_str()) {
            self.object_to_internal(form, name)?;
        }
        let loading = &self.libraries.loading;
        if let Some(first) = loading.iter().position(|&other| other == (name, is_built_in)) {
            let chain: String =
                loading[first..].iter().map(|(name, _)| format!("({name}) imports ")).collect();
            let message = format!("the library ({name}) imports itself");
            return Err(self.error_with_help(form, message, format!("{chain}({name})")));
        }
        if let Some(id) = self.libraries.loaded(name, is_built_in) {
            return Ok(id);
        }
        if !self.library_exists(name) && !self.libraries.failed.contains(&(name, is_built_in)) {
            let message = format!("cannot find the library ({name})");
            let help = self.suggest_library(name).unwrap_or_else(|| {
                format!("{} is not beside the program or on the search path", library_path(name))
            });
            return Err(self.error_with_help(form, message, help));
        }
        if is_built_in {
            return self.built_in_library(name.as_str());
        }
        self.load_once(name, false, |this| {
            let path = this.library_on_disk(name).unwrap_or_default();
            let opened = this.files.open(&path, None);
            opened.map_err(|error| this.error(form, cannot_read(&path, &error)))
        })
    }

    /// An internal library checks nothing. Source text may take that risk, but not a datum, which
    /// may have come from anywhere.
    fn object_to_internal(&mut self, form: &Syntax, name: Symbol) -> Outcome<()> {
        let message = format!("the library ({name}) is internal to Caper, and unsafe");
        if !self.files.sources.is_users(form.span) {
            let help = "evaluated code may import the libraries in the reference, and your own";
            return Err(self.error_with_help(form, message, help));
        }
        let warning = Diagnostic::warning(form.span, message)
            .with_help("misusing it can crash the program, and any release may change it");
        if self.is_interpreting {
            self.alerts.push(warning);
        } else {
            self.report.add(warning);
        }
        Ok(())
    }

    pub(super) fn built_in_library(&mut self, name: &str) -> Outcome<LibraryId> {
        let name = Symbol::new(name);
        self.load_once(name, true, |this| {
            this.files.open_built_in(&library_path(name)).ok_or_else(|| {
                this.report.add(Diagnostic::unplaced(format!("cannot find the library ({name})")))
            })
        })
    }

    /// The names of the built-in libraries that have files, in alphabetical order.
    pub(super) fn built_in_library_names(&self) -> Vec<String> {
        let stems = self.files.built_in.keys().filter_map(|path| path.strip_suffix(".sld"));
        let mut names: Vec<String> = stems.map(|stem| stem.replace('/', " ")).collect();
        names.sort();
        names
    }

    pub(super) fn load_all_built_ins(&mut self) -> Vec<LibraryId> {
        let names = self.built_in_library_names();
        names.iter().filter_map(|name| self.built_in_library(name).ok()).collect()
    }

    fn load_once(
        &mut self,
        name: Symbol,
        is_built_in: bool,
        open: impl FnOnce(&mut Self) -> Outcome<FileId>,
    ) -> Outcome<LibraryId> {
        if let Some(id) = self.libraries.loaded(name, is_built_in) {
            return Ok(id);
        }
        if self.libraries.failed.contains(&(name, is_built_in)) {
            self.report.has_errors = true;
            return Err(Reported);
        }
        let outcome = open(self).and_then(|file| self.load_file(file, name, is_built_in));
        if outcome.is_err() {
            self.libraries.failed.insert((name, is_built_in));
        }
        outcome
    }

    fn load_file(&mut self, file: FileId, name: Symbol, is_built_in: bool) -> Outcome<LibraryId> {
        let forms = self.read_file(file, false)?;
        for form in &forms {
            if form.head_name() != Some("define-library") {
                return Err(self.error(form, "a library's file may hold only `define-library`"));
            }
            self.define_library(form, is_built_in)?;
        }
        self.libraries.loaded(name, is_built_in).ok_or_else(|| {
            let path = &self.files.sources.file(file).path;
            let span = forms.first().and_then(|form| form.elements().nth(1)).map(|name| name.span);
            let error = Diagnostic::unplaced(format!("{path} should define the library ({name})"));
            self.report.add(Diagnostic { span, ..error })
        })
    }

    pub(super) fn define_library(
        &mut self,
        form: &Syntax,
        is_built_in: bool,
    ) -> Outcome<LibraryId> {
        let parts = form.list().unwrap_or_default();
        let [_, name, declarations @ ..] = &parts[..] else {
            return Err(self.error(form, "`define-library` takes a name and declarations"));
        };
        let name = self.library_name(name)?;
        let environment = self.new_environment();
        self.environment_mut(environment).built_in_library = is_built_in.then_some(name);
        self.environment_mut(environment).user_library = (!is_built_in).then_some(name);
        self.libraries.loading.push((name, is_built_in));
        // Loading a library takes far more stack than a level of an expression does.
        let library = self.deeper(form, 10, |this| {
            this.at_top_of(environment, |this| this.library_contents(name, declarations))
        });
        self.libraries.loading.pop();
        if library.is_err() {
            self.libraries.failed.insert((name, is_built_in));
        }
        Ok(self.libraries.add(library?, is_built_in))
    }

    fn library_contents(&mut self, name: Symbol, forms: &[&Syntax]) -> Outcome<Library> {
        let mut declarations = Declarations::default();
        let mut waiting: Vec<Syntax> = forms.iter().rev().copied().cloned().collect();
        while let Some(form) = waiting.pop() {
            match self.library_declaration(&form, &mut declarations) {
                Ok(spliced) => waiting.extend(spliced.into_iter().rev()),
                Err(Reported) => self.top().is_incomplete = true,
            }
        }
        let steps = self.top_level(declarations.imports, &declarations.body);
        if self.top().is_incomplete {
            return Err(Reported);
        }
        let exports = declarations.exports.iter().filter_map(|spec| self.export(spec).ok());
        let mut exports: Vec<_> = declarations.passed_on.into_iter().chain(exports).collect();
        keep_last_of_each_name(&mut exports);
        if self.top().built_in_library.is_some() && is_public_library(name.as_str()) {
            for &(_, binding) in &exports {
                if let Binding::Global(id) = binding {
                    self.info(id).public.is_public = true;
                }
            }
        }
        Ok(Library::new(name, exports.into(), steps))
    }

    /// Files one declaration, or returns the declarations that take its place.
    fn library_declaration(
        &mut self,
        form: &Syntax,
        declarations: &mut Declarations,
    ) -> Outcome<Vec<Syntax>> {
        let operands = form.after(1).elements().cloned();
        match form.head_name().filter(|_| form.is_list()) {
            Some("export") => {
                for spec in operands {
                    match spec.head_name() {
                        Some("import") => self.pass_on(&spec, declarations)?,
                        _ => declarations.exports.push(spec),
                    }
                }
            }
            Some("import") => self.import(form, &mut declarations.imports),
            Some("begin") => declarations.body.extend(operands),
            Some("include") => {
                declarations.body.extend(self.included_forms(CoreForm::Include, form)?)
            }
            Some("include-ci") => {
                declarations.body.extend(self.included_forms(CoreForm::IncludeCi, form)?);
            }
            Some("include-library-declarations") => {
                return self.included_forms(CoreForm::Include, form);
            }
            Some("cond-expand") => return self.chosen_clause(form),
            _ => {
                let help = "a library's definitions and expressions go inside (begin ...)";
                return Err(self.error_with_help(form, "this is not a library declaration", help));
            }
        }
        Ok(Vec::new())
    }

    fn export(&mut self, spec: &Syntax) -> Outcome<(Symbol, Binding)> {
        let (inner, outer) = match spec.list().as_deref() {
            Some(&[_, inner, outer]) if spec.head_name() == Some("rename") => (inner, outer),
            _ => (spec, spec),
        };
        let (Some(identifier), Some(name)) = (inner.identifier(), outer.symbol()) else {
            return Err(self.error(spec, "an export is a name or (rename inner outer)"));
        };
        if let Some(binding) = self.binding_of(inner) {
            return Ok((name, binding));
        }
        if self.top().built_in_library.is_some() && !self.libraries.is_strict {
            return Err(Reported);
        }
        self.error(inner, format!("`{identifier}` is exported, but not defined or imported"));
        // Importers still get the name, so that the fault is not blamed on them.
        Ok((name, Binding::Global(self.new_global(name))))
    }
}
