//! Makes a random program from a seed. It always ends, and it prints what each of its parts did.
//!
//! Most expressions have the type that their place needs, so that runs get somewhere. A few do not,
//! so that checks fail too.

use crate::chance::Chance;
use crate::forms::{Forms, arithmetic, control, data};
use crate::{foreign, reentry};

const FUNCTIONS: usize = 4;
const CASES: usize = 40;
const DEPTH: usize = 4;

pub struct Program {
    pub scheme: String,
    /// The library of the functions that it calls.
    pub c: String,
}

pub fn program(seed: u64) -> Program {
    let mut generator = Generator {
        chance: Chance::new(seed),
        variables: Vec::new(),
        functions: 0,
        names: 0,
        resumes: seed.is_multiple_of(3),
        c: foreign::HEADER.to_owned(),
    };
    let mut scheme = include_str!("prelude.scm").to_owned();
    for index in 0..FUNCTIONS {
        let body = generator.fill("($+x $+y) $!x$!y(tame $n)", DEPTH);
        scheme += &format!("(define (f{index} {})\n", &body[1..]);
        generator.functions += 1;
    }
    // A deep expression often fails before it is through, so these also stand alone.
    let alone = ["$C", "$C"].iter().chain(["$R"; 10].iter().filter(|_| seed.is_multiple_of(3)));
    for form in ["$n"; CASES].iter().chain(alone) {
        let case = format!("(try (lambda () (let (($+x $c) ($+y (hide $c))) $!x$!y{form})))\n");
        scheme += &generator.fill(&case, if *form == "$n" { DEPTH + 1 } else { 1 });
    }
    Program { scheme, c: generator.c }
}

struct Generator {
    chance: Chance,
    /// The variables in scope that hold numbers, and whether each may be assigned.
    variables: Vec<(String, bool)>,
    functions: usize,
    names: usize,
    resumes: bool,
    c: String,
}

impl Generator {
    fn variable(&mut self, assignable: bool, otherwise: &str) -> String {
        let mut choices = self.variables.clone();
        choices.retain(|(_, may_assign)| *may_assign || !assignable);
        if choices.is_empty() {
            otherwise.to_owned()
        } else {
            choices.swap_remove(self.chance.below(choices.len())).0
        }
    }

    /// Fills in a template, as `forms` describes.
    fn fill(&mut self, form: &str, depth: usize) -> String {
        let (mut text, mut named, scope) =
            (String::new(), Vec::<(char, String)>::new(), self.variables.len());
        let mut characters = form.chars();
        while let Some(character) = characters.next() {
            let Some(code) = (character == '$').then(|| characters.next().unwrap()) else {
                text.push(character);
                continue;
            };
            let name_of =
                |letter: char| named.iter().find(|it| it.0 == letter).map(|it| it.1.clone());
            if code == '+' {
                self.names += 1;
                let letter = characters.next().unwrap();
                named.push((letter, format!("{letter}{}_", self.names)));
                text += &named[named.len() - 1].1;
            } else if code == '!' {
                let letter = characters.next().unwrap();
                self.variables.push((name_of(letter).unwrap(), letter != 'j'));
            } else {
                text += &name_of(code)
                    .unwrap_or_else(|| self.expression(code, depth.saturating_sub(1)));
            }
        }
        self.variables.truncate(scope);
        text
    }

    fn expression(&mut self, kind: char, depth: usize) -> String {
        let chance = &mut self.chance;
        let is_leaf = depth == 0 || chance.one_in(5);
        let groups: &[Forms] = match kind {
            'n' if chance.one_in(150) => return chance.word(data::STRAYS),
            'n' if is_leaf => &[&["$v", "$v", "$c"]],
            'n' if self.resumes && chance.one_in(30) => &[control::RESUMING],
            'n' if chance.one_in(80) => &[&["$C"]],
            'n' => &[arithmetic::NUMBER, data::NUMBER, control::NUMBER],
            'b' if is_leaf => &[&["(< $v $c)", "(= $v $v)"]],
            'b' => &[arithmetic::TEST, data::TEST],
            'l' if is_leaf => &[&["(list $v $c)"]],
            'l' => &[data::LIST],
            'e' if is_leaf => &[&["(make-point $v $c)"]],
            'e' => &[data::RECORD],
            't' if is_leaf => &[data::STRING_LEAVES],
            't' => &[data::STRING],
            'h' if is_leaf => &[data::CHARACTER_LEAVES],
            'h' => &[data::CHARACTER],
            'u' if is_leaf => &[data::BYTEVECTOR_LEAVES],
            'u' => &[data::BYTEVECTOR],
            'm' if is_leaf => &[&["(values $v $c)"]],
            'm' => &[control::VALUES],
            's' if is_leaf => &[control::ASSIGNMENTS],
            's' => &[control::ASSIGNMENTS, control::STATEMENT],
            'p' => &[control::PROCEDURE],
            'i' => &[arithmetic::INTEGER],
            'x' => &[&["0", "1", "2", "(hide 2)", "(modulo $i 3)", "(modulo $i 5)"]],
            'r' => &[&["0", "1", "3", "4", "(hide 3)"]],
            '*' => &[&["", "$n", "$n $c $c $c $v"]],
            'v' => return self.variable(false, "total"),
            'a' => return self.variable(true, "total"),
            'k' => return chance.word(arithmetic::INTEGERS),
            'c' => return chance.word(arithmetic::NUMBERS),
            'g' if self.functions == 0 => &[&["$c"]],
            'g' => {
                let call = format!("(f{} $n $n)", chance.below(self.functions));
                return self.fill(&call, depth + 1);
            }
            'R' => {
                let form = reentry::form(chance);
                return self.fill(&form, depth);
            }
            'C' => {
                self.names += 1;
                let call = foreign::call(chance, &format!("c{}", self.names));
                self.c += &call.function;
                return self.fill(&call.form, depth);
            }
            _ => panic!("no expression is called ${kind}"),
        };
        let form = chance.choose(&groups.concat());
        self.fill(form, depth)
    }
}
