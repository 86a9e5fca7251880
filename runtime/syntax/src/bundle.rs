//! The *bundle*: what an executable that uses `eval` knows of itself. It holds the source text of
//! the program and of the built-in libraries, and says which variables were compiled.
//!
//! It is a bytevector in the program, so it is written and read by the same build.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Dialect;
use crate::tree::BuiltInName;

/// How the evaluator reaches a compiled variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// It never changes, so the program's table holds its value.
    Value,
    /// The table holds a procedure that returns its value.
    Getter,
    /// That procedure also takes a new value.
    GetterAndSetter,
}

/// An entry in the program's table of variables.
#[derive(Clone, Copy, Debug)]
pub struct CompiledVariable {
    pub index: usize,
    pub access: Access,
}

/// Names a variable in the same way when the program is built and when it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VariableKey<'a> {
    pub is_built_in: bool,
    /// Empty for the program's own top level.
    pub library: &'a str,
    pub name: &'a str,
    /// Tells apart the variables of one name that macros and records define.
    pub occurrence: u32,
}

impl From<BuiltInName> for VariableKey<'static> {
    fn from(BuiltInName { library, name, occurrence }: BuiltInName) -> Self {
        let (library, name) = (library.as_str(), name.as_str());
        VariableKey { is_built_in: true, library, name, occurrence }
    }
}

impl<'a> VariableKey<'a> {
    pub fn of_primitive(name: &'a str) -> Self {
        VariableKey { is_built_in: true, library: "caper primitives", name, occurrence: 0 }
    }
}

#[derive(Debug, Default)]
pub struct Bundle<'a> {
    pub built_in_files: Vec<(&'a str, &'a str)>,
    pub primitives: Vec<&'a str>,
    /// The program's own file comes first.
    pub(crate) user_files: Vec<(&'a Path, &'a str)>,
    /// Each directory as it was given, and in full.
    pub(crate) search_path: Vec<[&'a Path; 2]>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) fold_case: bool,
    /// The built-in libraries whose top-level expressions the program runs.
    pub(crate) started_libraries: FxHashSet<&'a str>,
    pub(crate) variables: FxHashMap<VariableKey<'a>, CompiledVariable>,
}

const ACCESSES: [Access; 3] = [Access::Value, Access::Getter, Access::GetterAndSetter];
const DIALECTS: [Option<Dialect>; 4] =
    [None, Some(Dialect::R7rs), Some(Dialect::Classic), Some(Dialect::Alter)];

impl<'a> Bundle<'a> {
    pub(crate) fn encode(&self) -> Vec<u8> {
        let mut out = Encoder::default();
        out.list(&self.built_in_files, |out, &(path, text)| {
            [path, text].into_iter().for_each(|it| out.text(it))
        });
        out.list(&self.user_files, |out, (path, text)| {
            out.path(path);
            out.text(text);
        });
        out.list(&self.search_path, |out, names| names.iter().for_each(|it| out.path(it)));
        let mut started: Vec<&str> = self.started_libraries.iter().copied().collect();
        started.sort_unstable();
        for names in [&self.primitives, &started] {
            out.list(names, |out, name| out.text(name));
        }
        out.choice(&DIALECTS, self.dialect);
        out.number(self.fold_case.into());
        let mut variables: Vec<_> = self.variables.iter().collect();
        variables.sort_unstable_by_key(|(_, variable)| variable.index);
        out.list(&variables, |out, (key, variable)| {
            out.number(key.is_built_in.into());
            out.text(key.library);
            out.text(key.name);
            out.number(key.occurrence as usize);
            out.choice(&ACCESSES, variable.access);
        });
        out.0
    }

    pub fn decode(bytes: &'a [u8]) -> Option<Bundle<'a>> {
        let input = &mut Decoder(bytes);
        let mut indexes = 0..;
        Some(Bundle {
            built_in_files: input.list(|input| Some((input.text()?, input.text()?)))?,
            user_files: input.list(|input| Some((input.path()?, input.text()?)))?,
            search_path: input.list(|input| Some([input.path()?, input.path()?]))?,
            primitives: input.list(Decoder::text)?,
            started_libraries: input.list(Decoder::text)?,
            dialect: input.choice(&DIALECTS)?,
            fold_case: input.number()? != 0,
            variables: input.list(|input| {
                let key = VariableKey {
                    is_built_in: input.number()? != 0,
                    library: input.text()?,
                    name: input.text()?,
                    occurrence: input.number()? as u32,
                };
                let access = input.choice(&ACCESSES)?;
                Some((key, CompiledVariable { index: indexes.next()?, access }))
            })?,
        })
    }
}

#[derive(Default)]
struct Encoder(Vec<u8>);

impl Encoder {
    fn number(&mut self, number: usize) {
        self.0.extend((number as u32).to_le_bytes());
    }

    fn choice<T: PartialEq>(&mut self, all: &[T], chosen: T) {
        self.number(all.iter().position(|it| *it == chosen).expect("every choice is listed"));
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.0.extend(bytes);
    }

    fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    fn path(&mut self, path: &Path) {
        self.bytes(path.as_os_str().as_bytes());
    }

    fn list<T>(&mut self, items: &[T], item: impl Fn(&mut Encoder, &T)) {
        self.number(items.len());
        items.iter().for_each(|it| item(self, it));
    }
}

struct Decoder<'a>(&'a [u8]);

impl<'a> Decoder<'a> {
    fn number(&mut self) -> Option<usize> {
        Some(u32::from_le_bytes(self.0.split_off(..4)?.try_into().ok()?) as usize)
    }

    fn choice<T: Copy>(&mut self, all: &[T]) -> Option<T> {
        all.get(self.number()?).copied()
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?;
        self.0.split_off(..length)
    }

    fn text(&mut self) -> Option<&'a str> {
        str::from_utf8(self.bytes()?).ok()
    }

    fn path(&mut self) -> Option<&'a Path> {
        Some(Path::new(OsStr::from_bytes(self.bytes()?)))
    }

    fn list<T, C: FromIterator<T>>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<C> {
        let items: Vec<T> = (0..self.number()?).map(|_| item(self)).collect::<Option<_>>()?;
        Some(items.into_iter().collect())
    }
}
