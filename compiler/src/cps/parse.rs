//! Reads programs as [`super::print`] writes them, so that passes can be tested on text.
//!
//! The text has no positions, error messages or literals, so those are made up. A function is the
//! library's if its name starts with `%`, and is a helper if it starts with two.

use caper_abi::program::Failure;
use caper_syntax::{FileId, Span};

use super::*;
use crate::primitives::Primitives;

pub fn parse(text: &str, primitives: &Primitives) -> Result<Program, String> {
    let mut parser =
        Parser { program: Program::default(), primitives, function: FunctionId::TOP_LEVEL };
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let words: Vec<&str> = line.split_whitespace().collect();
        parser.line(&words).ok_or_else(|| format!("cannot read `{line}`"))?;
    }
    let Parser { mut program, .. } = parser;
    for function in program.functions.iter_mut().filter(|it| it.convention != Convention::Open) {
        function.representations = vec![Representation::Value; program.variables.count];
        program.stage = program.stage.max(Stage::Closed);
    }
    Ok(program)
}

struct Parser<'a> {
    program: Program,
    primitives: &'a Primitives,
    function: FunctionId,
}

fn number(word: &str, prefix: char) -> Option<u32> {
    word.strip_prefix(prefix)?.parse().ok()
}

/// The name of an operation, and what is between its brackets.
fn parts(word: &str) -> Vec<&str> {
    word.split_terminator(['[', ',', ']']).collect()
}

fn make_room<T: Clone>(table: &mut Vec<T>, index: u32, filler: T) -> u32 {
    table.resize(table.len().max(index as usize + 1), filler);
    index
}

impl Parser<'_> {
    fn line(&mut self, words: &[&str]) -> Option<()> {
        match *words {
            ["lowered"] => self.program.stage = Stage::Lowered,
            [kind @ ("function" | "direct" | "procedure"), id, ref name @ ..] => {
                self.function = FunctionId(make_room(
                    &mut self.program.functions,
                    number(id, 'f')?,
                    Function::default(),
                ));
                let function = &mut self.program.functions[self.function];
                function.name = name.first().map(|name| Symbol::new(name));
                function.built_in = name.first().is_some_and(|name| name.starts_with('%'));
                if function.built_in && !name[0].starts_with("%%") {
                    function.blame = Blame::public(function.name);
                }
                function.convention = match kind {
                    "direct" => Convention::Direct,
                    "procedure" => Convention::Value,
                    _ => Convention::Open,
                };
            }
            [_, ref parameters @ ..] if words[words.len() - 1].ends_with(':') => {
                let parameters = parameters.iter().map(|word| self.var(word.trim_end_matches(':')));
                let parameters = parameters.collect::<Option<_>>()?;
                self.program.functions[self.function].add_cont(parameters);
            }
            [var, "=", op, ref args @ ..] => {
                let statement =
                    Statement::new(self.var(var), self.op(op)?, &self.atoms(args)?, OriginId::NONE);
                self.cont()?.statements.push(statement);
            }
            [first, ref rest @ ..] => {
                let mut halves = rest.split(|&word| word == "->");
                let args = self.atoms(halves.next()?)?;
                let Some(kind) = self.exit_kind(first) else {
                    let statement = Statement::new(None, self.op(first)?, &args, OriginId::NONE);
                    self.cont()?.statements.push(statement);
                    return Some(());
                };
                let label = |&word: &&str| {
                    if word == "return" {
                        Some(Label::RETURN)
                    } else {
                        number(word, 'k').map(Label)
                    }
                };
                let targets: Vec<Label> = halves.flatten().map(label).collect::<Option<_>>()?;
                let origin = self.origin();
                self.cont()?.exit = Exit::new(kind, &args, &targets, origin);
            }
            [] => {}
        }
        Some(())
    }

    fn origin(&mut self) -> OriginId {
        let nowhere = Span { file: FileId(0), start: 0, end: 0 };
        let Function { built_in, blame, .. } = self.program.functions[self.function];
        self.program.origins.add(Origin {
            span: (!built_in).then_some(nowhere),
            blame,
            ..Origin::default()
        })
    }

    fn cont(&mut self) -> Option<&mut Cont> {
        self.program.functions[self.function].conts.last_mut()
    }

    fn var(&mut self, word: &str) -> Option<Var> {
        let var = Var(number(word, 'v')?);
        self.program.variables.count = self.program.variables.count.max(var.index() + 1);
        Some(var)
    }

    fn global(&mut self, word: &str) -> Option<GlobalId> {
        Some(GlobalId(make_room(
            &mut self.program.globals,
            number(word, 'g')?,
            Symbol::new("global"),
        )))
    }

    fn atoms(&mut self, words: &[&str]) -> Option<Args> {
        words.iter().map(|word| self.atom(word)).collect()
    }

    fn atom(&mut self, word: &str) -> Option<Atom> {
        let (first, rest) = word.split_at_checked(1)?;
        Some(match (first, rest.split_at_checked(1)) {
            ("v", _) => self.var(word)?.into(),
            ("f", _) => Atom::Procedure(FunctionId(number(word, 'f')?)),
            ("l", _) => Atom::Literal(LiteralId(make_room(
                &mut self.program.literals,
                number(word, 'l')?,
                Constant::String("".into()),
            ))),
            ("'", _) => Atom::Word(word::symbol(self.program.symbols.intern(Symbol::new(rest)))),
            ("#", Some(("x", digits))) => Atom::Word(Word::from_str_radix(digits, 16).ok()?),
            ("#", Some(("\\", code))) => Atom::Word(word::character(char::from_u32(
                u32::from_str_radix(code.strip_prefix('x')?, 16).ok()?,
            )?)),
            ("#", _) => Atom::Word(Types::parse(rest)?.only_value()?),
            _ => word.parse().map(Atom::fixnum).or(word.parse().map(Atom::flonum)).ok()?,
        })
    }

    fn op(&mut self, word: &str) -> Option<Op> {
        Some(match parts(word)[..] {
            ["lambda", id] => Op::Lambda(FunctionId(number(id, 'f')?)),
            ["closure", id] => Op::Closure(FunctionId(number(id, 'f')?)),
            ["make", "pair"] => Op::Make(Shape::Pair),
            ["make", "vector"] => Op::Make(Shape::Vector),
            ["make", "values"] => Op::Make(Shape::Values),
            ["make", "cell", variable] => Op::Make(Shape::Cell(variable.parse().ok()?)),
            ["make", "record", name] => Op::Make(Shape::Record(Symbol::new(name))),
            ["load", ref place @ ..] => Op::Load(self.place(place)?),
            ["store", ref place @ ..] => Op::Store(self.place(place)?),
            ["store-immediate", ref place @ ..] => Op::StoreImmediate(self.place(place)?),
            ["length", name] => Op::Length(Sequence::named(name)?),
            ["check", ref test @ ..] => {
                Op::Check(self.test(test)?, Complaint::new(Failure::Expected, ""))
            }
            ["fixnum", name] => Op::Fixnum(FixnumOp::named(name)?),
            ["flonum", name] => Op::Flonum(FlonumOp::named(name)?),
            ["convert", name] => Op::Convert(Conversion::named(name)?),
            ["runtime", name] => Op::Runtime(self.primitives.runtime_named(name)?),
            ["cold"] => Op::Cold,
            ["keep-alive"] => Op::KeepAlive,
            _ => return None,
        })
    }

    fn place(&mut self, parts: &[&str]) -> Option<Place> {
        Some(match *parts {
            ["global", id] => Place::Global(self.global(id)?),
            ["car"] => Place::Car,
            ["cdr"] => Place::Cdr,
            ["cell", variable] => Place::Cell(variable.parse().ok()?),
            ["field", name, index] => Place::Field(Symbol::new(name), index.parse().ok()?),
            ["capture", id, index] => {
                Place::Capture(FunctionId(number(id, 'f')?), index.parse().ok()?)
            }
            ["resident", id, index] => {
                Place::Resident(FunctionId(number(id, 'f')?), index.parse().ok()?)
            }
            ["element", name] => Place::Element(Sequence::named(name)?),
            _ => return None,
        })
    }

    fn test(&mut self, parts: &[&str]) -> Option<Test> {
        Some(match *parts {
            ["is", types] => Test::Is(Types::parse(types)?),
            ["among", types, known] => Test::Among(Types::parse(types)?, Types::parse(known)?),
            ["compare", name] => Test::Compare(Relation::named(name)?),
            ["fixnum", name] => Test::Fixnum(Relation::named(name)?),
            ["float", name] => Test::Float(Relation::named(name)?),
            ["defined", id] => Test::Defined(self.global(id)?),
            [name] => {
                use Test::*;
                let plain =
                    [Immediate, Eq, Eqv, Index, Below, Record, RecordType, ValueCount, Foreign];
                plain.into_iter().find(|test| test.to_string() == name)?
            }
            _ => return None,
        })
    }

    fn exit_kind(&mut self, word: &str) -> Option<ExitKind> {
        Some(match parts(word)[..] {
            ["unreachable"] => ExitKind::Unreachable,
            ["jump"] => ExitKind::Jump,
            ["branch", ref test @ ..] => ExitKind::Branch(self.test(test)?),
            ["switch", ref cases @ ..] => ExitKind::Switch(
                self.atoms(cases)?.into_iter().map(Atom::immediate).collect::<Option<_>>()?,
            ),
            ["call"] => ExitKind::Call(Callee::Value),
            ["direct", id] => ExitKind::Call(Callee::Direct(FunctionId(number(id, 'f')?))),
            ["control", name] => {
                ExitKind::Call(Callee::Control(self.primitives.runtime_named(name)?))
            }
            ["arithmetic", name] => ExitKind::Arithmetic(Arithmetic::named(name)?),
            ["try", name] => ExitKind::Try(Attempt::named(name)?),
            ["dispatch", ref arities @ ..] => {
                let arity = |text: &&str| {
                    Some(Arity {
                        required: text.trim_end_matches('+').parse().ok()?,
                        rest: text.ends_with('+'),
                    })
                };
                ExitKind::Dispatch(arities.iter().map(arity).collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }
}
