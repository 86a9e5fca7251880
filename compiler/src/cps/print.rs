//! Prints programs, for `--emit cps` and for tests.

use std::fmt::{self, Display, Formatter};

use caper_abi::types::Types;
use caper_abi::word::{self, Word};

use super::*;

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.stage == Stage::Lowered {
            writeln!(f, "lowered\n")?;
        }
        for id in self.function_ids() {
            let function = &self.functions[id];
            let kind = match function.convention {
                Convention::Open => "function",
                Convention::Direct => "direct",
                Convention::Value => "procedure",
            };
            write!(f, "{kind} {id:?}")?;
            function.name.iter().try_for_each(|name| write!(f, " {name}"))?;
            writeln!(f)?;
            function.labels().try_for_each(|label| self.print_cont(f, label, function))?;
            writeln!(f)?;
        }
        Ok(())
    }
}

impl Program {
    fn print_cont(&self, f: &mut Formatter<'_>, label: Label, function: &Function) -> fmt::Result {
        let cont = &function.conts[label];
        write!(f, "  {label:?}")?;
        cont.parameters.iter().try_for_each(|var| write!(f, " {var:?}"))?;
        writeln!(f, ":")?;
        for statement in &cont.statements {
            write!(f, "    ")?;
            statement.var.iter().try_for_each(|var| write!(f, "{var:?} = "))?;
            write!(f, "{}", statement.op)?;
            self.print_atoms(f, &statement.args)?;
            writeln!(f)?;
        }
        write!(f, "    {}", cont.exit.kind)?;
        if let ExitKind::Switch(words) = &cont.exit.kind {
            let cases: Vec<String> = words.iter().map(|&word| self.describe_word(word)).collect();
            write!(f, "[{}]", cases.join(","))?;
        }
        self.print_atoms(f, &cont.exit.args)?;
        for (position, &target) in cont.exit.targets.iter().enumerate() {
            f.write_str(if position == 0 { " -> " } else { " " })?;
            if target == Label::RETURN { f.write_str("return") } else { write!(f, "{target:?}") }?;
        }
        writeln!(f)
    }

    fn print_atoms(&self, f: &mut Formatter<'_>, atoms: &[Atom]) -> fmt::Result {
        atoms.iter().try_for_each(|atom| match *atom {
            Atom::Var(var) => write!(f, " {var:?}"),
            Atom::Word(word) => write!(f, " {}", self.describe_word(word)),
            Atom::Flonum(bits) => write!(f, " {:?}", f64::from_bits(bits)),
            Atom::Literal(id) => write!(f, " {id:?}"),
            Atom::Procedure(id) => write!(f, " {id:?}"),
        })
    }

    fn describe_word(&self, word: Word) -> String {
        let payload = word >> word::PAYLOAD_SHIFT;
        match Types::of_immediate(word) {
            Types::FIXNUM => (word as i64 >> word::TAG_BITS).to_string(),
            Types::CHARACTER => format!("#\\x{payload:x}"),
            Types::SYMBOL => format!("'{}", self.symbols.values()[payload as usize]),
            Types::OTHER => format!("#x{word:x}"),
            only_value => format!("#{only_value}"),
        }
    }
}

impl Display for Op {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Op::Lambda(id) => write!(f, "lambda[{id:?}]"),
            Op::Closure(id) => write!(f, "closure[{id:?}]"),
            Op::Make(Shape::Pair) => write!(f, "make[pair]"),
            Op::Make(Shape::Vector) => write!(f, "make[vector]"),
            Op::Make(Shape::Values) => write!(f, "make[values]"),
            Op::Make(Shape::Cell(number)) => write!(f, "make[cell,{number}]"),
            Op::Make(Shape::Record(name)) => write!(f, "make[record,{name}]"),
            Op::Load(place) => write!(f, "load[{place}]"),
            Op::Store(place) => write!(f, "store[{place}]"),
            Op::StoreImmediate(place) => write!(f, "store-immediate[{place}]"),
            Op::Length(sequence) => write!(f, "length[{}]", sequence.name()),
            Op::Check(test, _) => write!(f, "check[{test}]"),
            Op::Fixnum(op) => write!(f, "fixnum[{}]", op.name()),
            Op::Flonum(op) => write!(f, "flonum[{}]", op.name()),
            Op::Convert(conversion) => write!(f, "convert[{}]", conversion.name()),
            Op::Runtime(primitive) => write!(f, "runtime[{}]", primitive.name),
            Op::CallC(function) => write!(f, "c[{}]", function.name),
            Op::Cold => write!(f, "cold"),
            Op::KeepAlive => write!(f, "keep-alive"),
        }
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Place::Global(id) => write!(f, "global,{id:?}"),
            Place::Car => write!(f, "car"),
            Place::Cdr => write!(f, "cdr"),
            Place::Cell(number) => write!(f, "cell,{number}"),
            Place::Field(name, index) => write!(f, "field,{name},{index}"),
            Place::Capture(id, index) => write!(f, "capture,{id:?},{index}"),
            Place::Resident(id, index) => write!(f, "resident,{id:?},{index}"),
            Place::Element(sequence) => write!(f, "element,{}", sequence.name()),
        }
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Test::Is(types) | Test::Among(types, Types::ANY) => write!(f, "is,{types}"),
            Test::Among(types, known) => write!(f, "among,{types},{known}"),
            Test::Immediate => write!(f, "immediate"),
            Test::Eq => write!(f, "eq"),
            Test::Eqv => write!(f, "eqv"),
            Test::Compare(relation) => write!(f, "compare,{}", relation.name()),
            Test::Fixnum(relation) => write!(f, "fixnum,{}", relation.name()),
            Test::Float(relation) => write!(f, "float,{}", relation.name()),
            Test::Index => write!(f, "index"),
            Test::Below => write!(f, "below"),
            Test::Record => write!(f, "record"),
            Test::RecordType => write!(f, "record-type"),
            Test::ValueCount => write!(f, "value-count"),
            Test::Foreign => write!(f, "foreign"),
            Test::Defined(id) => write!(f, "defined,{id:?}"),
        }
    }
}

impl Display for ExitKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            ExitKind::Unreachable => write!(f, "unreachable"),
            ExitKind::Jump => write!(f, "jump"),
            ExitKind::Branch(test) => write!(f, "branch[{test}]"),
            ExitKind::Switch(_) => write!(f, "switch"),
            ExitKind::Call(Callee::Value) => write!(f, "call"),
            ExitKind::Call(Callee::Direct(id)) => write!(f, "direct[{id:?}]"),
            ExitKind::Call(Callee::Control(primitive)) => {
                write!(f, "control[{}]", primitive.name)
            }
            ExitKind::Arithmetic(op) => write!(f, "arithmetic[{}]", op.name()),
            ExitKind::Try(attempt) => write!(f, "try[{}]", attempt.name()),
            ExitKind::Dispatch(arities) => {
                let describe =
                    |it: &Arity| format!("{}{}", it.required, if it.rest { "+" } else { "" });
                write!(
                    f,
                    "dispatch[{}]",
                    arities.iter().map(describe).collect::<Vec<_>>().join(",")
                )
            }
        }
    }
}
