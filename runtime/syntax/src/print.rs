//! Core trees and constants as S-expressions, for `--emit core` and for tests.
//!
//! A primitive is marked `#%`. Variables that share a name are told apart by a suffix: `x`, `x.2`.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use crate::tree::{
    Clause, Expr, ExprKind, LetrecKind, LocalId, Program, RecordProcedure, RecordRole,
};
use crate::{Constant, Symbol, character_name, symbol_needs_bars};

const LINE_WIDTH: usize = 100;
/// Deeper forms are not broken into lines, so that the output stays linear in size.
const MAX_INDENT: usize = 80;

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Constant::Unspecified => f.write_str("#u"),
            Constant::Null => f.write_str("()"),
            Constant::Boolean(value) => f.write_str(if *value { "#t" } else { "#f" }),
            Constant::Character(c) => match character_name(*c) {
                Some(name) => write!(f, "#\\{name}"),
                None if c.is_control() || c.is_whitespace() => write!(f, "#\\x{:x}", *c as u32),
                None => write!(f, "#\\{c}"),
            },
            Constant::Number(number) => write!(f, "{number}"),
            Constant::Symbol(name) if symbol_needs_bars(name.as_str()) => {
                quoted(f, name.as_str(), '|')
            }
            Constant::Symbol(name) => f.write_str(name.as_str()),
            Constant::String(text) => quoted(f, text, '"'),
            Constant::Bytevector(bytes) => write!(f, "#u8({})", Spaced(bytes)),
            Constant::Vector(items) => write!(f, "#({})", Spaced(items)),
            Constant::List(items, tail) => match **tail {
                Constant::Null => write!(f, "({})", Spaced(items)),
                _ => write!(f, "({} . {tail})", Spaced(items)),
            },
            Constant::Labelled(label, datum) => write!(f, "#{label}={datum}"),
            Constant::Reference(label) => write!(f, "#{label}#"),
            Constant::Held(_, Some(structure)) => structure.fmt(f),
            Constant::Held(_, None) => f.write_str("#<object>"),
        }
    }
}

struct Spaced<'a, T>(&'a [T]);

impl<T: fmt::Display> fmt::Display for Spaced<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, item) in self.0.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { " " })?;
            item.fmt(f)?;
        }
        Ok(())
    }
}

fn quoted(f: &mut fmt::Formatter<'_>, text: &str, quote: char) -> fmt::Result {
    f.write_char(quote)?;
    for c in text.chars() {
        match c {
            '\n' => f.write_str("\\n"),
            _ if c == quote || c == '\\' => write!(f, "\\{c}"),
            _ if c.is_control() => write!(f, "\\x{:x};", c as u32),
            _ => f.write_char(c),
        }?;
    }
    f.write_char(quote)
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut global_names = Names::default();
        let globals =
            self.globals.iter().map(|global| global_names.distinct(global.name)).collect();
        let mut printer = Printer {
            program: self,
            globals,
            global_names,
            locals: FxHashMap::default(),
            local_names: Names::default(),
        };
        for form in &self.body {
            printer.local_names = Names::default();
            printer.expr(form).write(f, 0)?;
            f.write_char('\n')?;
        }
        Ok(())
    }
}

/// How many variables have had each name.
#[derive(Default)]
struct Names(FxHashMap<Symbol, u32>);

impl Names {
    fn distinct(&mut self, name: Symbol) -> String {
        let count = self.0.entry(name).or_insert(0);
        *count += 1;
        let name = Constant::Symbol(name);
        if *count == 1 { name.to_string() } else { format!("{name}.{count}") }
    }
}

/// Text that has yet to be broken into lines.
enum Layout {
    Word(String),
    /// The first `header` items stay on the opening line.
    List {
        items: Vec<Layout>,
        header: usize,
        width: usize,
    },
}

fn word(text: impl ToString) -> Layout {
    Layout::Word(text.to_string())
}

fn list(header: usize, items: impl IntoIterator<Item = Layout>) -> Layout {
    let items: Vec<Layout> = items.into_iter().collect();
    let width = items.iter().map(|item| item.width() + 1).sum::<usize>() + 1;
    Layout::List { items, header, width }
}

impl Layout {
    fn width(&self) -> usize {
        match self {
            Layout::Word(text) => text.len(),
            Layout::List { width, .. } => *width,
        }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, column: usize) -> fmt::Result {
        let (items, header) = match self {
            Layout::Word(text) => return f.write_str(text),
            Layout::List { items, header, .. } => (items, *header),
        };
        let is_flat = column + self.width() <= LINE_WIDTH || column > MAX_INDENT;
        let indent = column + if matches!(items.first(), Some(Layout::Word(_))) { 2 } else { 1 };
        let mut next = column + 1;
        f.write_char('(')?;
        for (index, item) in items.iter().enumerate() {
            if index >= header && !is_flat {
                write!(f, "\n{:indent$}", "")?;
                next = indent;
            } else if index > 0 {
                f.write_char(' ')?;
            }
            item.write(f, next)?;
            next += item.width() + 1;
        }
        f.write_char(')')
    }
}

struct Printer<'a> {
    program: &'a Program,
    globals: Vec<String>,
    global_names: Names,
    locals: FxHashMap<LocalId, String>,
    local_names: Names,
}

impl Printer<'_> {
    fn local(&mut self, id: LocalId) -> Layout {
        let name = self.program.locals[id.0 as usize].name;
        word(self.locals.entry(id).or_insert_with(|| {
            let globals = self.global_names.0.get(&name).copied().unwrap_or(0);
            self.local_names.0.entry(name).or_insert(globals);
            self.local_names.distinct(name)
        }))
    }

    fn form<'e>(
        &mut self,
        header: usize,
        start: Vec<Layout>,
        rest: impl IntoIterator<Item = &'e Expr>,
    ) -> Layout {
        list(header, start.into_iter().chain(rest.into_iter().map(|expr| self.expr(expr))))
    }

    fn expr(&mut self, expr: &Expr) -> Layout {
        match &expr.kind {
            ExprKind::Constant(
                value @ (Constant::Null
                | Constant::Symbol(_)
                | Constant::List(..)
                | Constant::Labelled(..)),
            ) => word(format!("'{value}")),
            ExprKind::Constant(value) => word(value),
            ExprKind::Local(id) => self.local(*id),
            ExprKind::Global(id) => word(&self.globals[id.0 as usize]),
            ExprKind::Primitive(id) => {
                word(format!("#%{}", self.program.primitives[id.0 as usize]))
            }
            ExprKind::SetLocal(id, value) => {
                let start = vec![word("set!"), self.local(*id)];
                self.form(2, start, [&**value])
            }
            ExprKind::SetGlobal(id, value) | ExprKind::Define(id, value) => {
                let keyword =
                    if matches!(expr.kind, ExprKind::Define(..)) { "define" } else { "set!" };
                self.form(2, vec![word(keyword), word(&self.globals[id.0 as usize])], [&**value])
            }
            ExprKind::If(test, yes, no) => self.form(2, vec![word("if")], [&**test, yes, no]),
            ExprKind::Sequence(steps) => self.form(1, vec![word("begin")], steps),
            ExprKind::Call(operator, operands) => {
                self.form(1, Vec::new(), [&**operator].into_iter().chain(operands))
            }
            ExprKind::Lambda(lambda) => self.lambda(&lambda.clauses),
            ExprKind::Let(bindings, body) => self.binder("let*", bindings, body),
            ExprKind::Letrec(kind, bindings, body) => {
                let keyword = if *kind == LetrecKind::Letrec { "letrec" } else { "letrec*" };
                self.binder(keyword, bindings, body)
            }
            ExprKind::RecordType(record) => list(
                2,
                [word("record-type"), word(record.name), list(1, record.fields.iter().map(word))],
            ),
            ExprKind::RecordProcedure(procedure) => self.record_procedure(procedure),
        }
    }

    fn lambda(&mut self, clauses: &[Clause]) -> Layout {
        if let [clause] = clauses {
            let start = vec![word("lambda"), self.formals(clause)];
            return self.form(2, start, [&clause.body]);
        }
        let clauses =
            clauses.iter().map(|clause| list(1, [self.formals(clause), self.expr(&clause.body)]));
        list(1, [word("case-lambda")].into_iter().chain(clauses))
    }

    fn formals(&mut self, clause: &Clause) -> Layout {
        let mut items: Vec<Layout> = clause.required.iter().map(|&id| self.local(id)).collect();
        match clause.rest {
            Some(rest) if items.is_empty() => return self.local(rest),
            Some(rest) => items.extend([word("."), self.local(rest)]),
            None => {}
        }
        list(usize::MAX, items)
    }

    fn binder(&mut self, keyword: &str, bindings: &[(LocalId, Expr)], body: &Expr) -> Layout {
        let bindings =
            bindings.iter().map(|(id, value)| list(1, [self.local(*id), self.expr(value)]));
        let start = vec![word(keyword), list(1, bindings)];
        self.form(2, start, [body])
    }

    fn record_procedure(&mut self, procedure: &RecordProcedure) -> Layout {
        let (keyword, fields) = match &procedure.role {
            RecordRole::Constructor { initialised, .. } => ("record-constructor", &initialised[..]),
            RecordRole::Predicate => ("record-predicate", &[][..]),
            RecordRole::Accessor(index) => ("record-accessor", std::slice::from_ref(index)),
            RecordRole::Modifier(index) => ("record-modifier", std::slice::from_ref(index)),
        };
        let start = [word(keyword), self.expr(&procedure.record_type)];
        list(usize::MAX, start.into_iter().chain(fields.iter().map(word)))
    }
}
