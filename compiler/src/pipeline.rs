//! The passes over CPS, in order, and the wrapper that times, prints, verifies or skips each.

use std::time::Instant;

use crate::cps::{Program, Stage, verify::verify};
use crate::lower::{Setting, lower};
use crate::optimise::*;
use crate::primitives::Primitives;
use crate::types::{Summary, infer};
use crate::{closures, parallel};

#[derive(Clone, Copy)]
pub enum Step {
    Pass(&'static str, fn(&mut Program)),
    Group(&'static [Step]),
    /// Takes the steps up to this many times, until the program stops changing size.
    Repeat(usize, &'static [Step]),
    Lower {
        infer: bool,
    },
}

use Step::{Group, Lower, Pass, Repeat};

/// The first two only replace variables, which is what gives the last two something to remove.
const SIMPLIFY: Step = Group(&[
    Pass("parameters", parameters::run),
    Pass("shrink", shrink::run),
    Pass("dead-code", dead_code::run),
    Pass("tidy", tidy::run),
]);

const PRUNE: Step = Group(&[
    Pass("globals", globals::run),
    Pass("dead-code", dead_code::run),
    Pass("tidy", tidy::run),
]);

/// The first and the last change only very large programs, and keep their builds linear.
const CLOSE: Step = Group(&[
    Pass("deep-closures", closures::deep::run),
    Pass("closures", closures::convert),
    Pass("residents", residents::run),
]);

/// What errors need to know of tail calls. It comes last, since tidying would remove the frames.
const KEEP_CALLERS: Step =
    Group(&[Pass("keep-frames", keep_frames::run), Pass("namesakes", namesakes::run)]);

pub const OPTIMISED: &[Step] = &[
    PRUNE,
    SIMPLIFY,
    // Each round exposes more known calls to the next. Contifying comes first, since a recursive
    // function can be inlined only once it is a loop.
    Repeat(
        6,
        &[
            Pass("globals", globals::run),
            Pass("contify", contify::run),
            SIMPLIFY,
            Pass("hoist", hoist::run),
            Pass("escapes", escapes::run),
            Pass("cells", cells::run),
            Pass("static-arguments", static_arguments::run),
            Pass("inline", inline::run),
            SIMPLIFY,
        ],
    ),
    Pass("globals", globals::run),
    Pass("contify", contify::run),
    SIMPLIFY,
    // Once its inner loop is written out, a loop may be small enough itself.
    Repeat(2, &[Pass("counted-loops", counted_loops::run), SIMPLIFY]),
    Pass("unroll", unroll::run),
    SIMPLIFY,
    Pass("redundancy", redundancy::run),
    SIMPLIFY,
    PRUNE,
    CLOSE,
    Lower { infer: true },
    Pass("pressure", pressure::run),
    Pass("switches", switches::run),
    KEEP_CALLERS,
];

pub const UNOPTIMISED: &[Step] = &[
    PRUNE,
    // Errors can name the right library procedure only where the tail calls to it are known.
    Pass("hoist", hoist::run),
    Pass("globals", globals::run),
    Pass("shrink", shrink::run),
    PRUNE,
    CLOSE,
    Lower { infer: false },
    KEEP_CALLERS,
];

/// Ways to watch the passes, for work on the compiler.
#[derive(Clone, Debug, Default)]
pub struct Debugging {
    /// Check the program after every pass, and Cranelift's input too.
    pub verify: bool,
    /// Report each pass's time on standard error.
    pub time: bool,
    /// Print the program on standard error after the passes with these names.
    pub print: Vec<String>,
    pub skip: Vec<String>,
}

impl Debugging {
    /// Reads a list such as `verify,time,print=inline,skip=contify`.
    pub fn parse(list: &str) -> Result<Debugging, String> {
        let mut debugging = Debugging::default();
        for item in list.split_terminator(',') {
            match item.split_once('=') {
                None if item == "verify" => debugging.verify = true,
                None if item == "time" => debugging.time = true,
                Some(("print", pass)) => debugging.print.push(pass.to_owned()),
                Some(("skip", pass)) => debugging.skip.push(pass.to_owned()),
                _ => return Err(format!("`{item}` is not verify, time, print=PASS or skip=PASS")),
            }
        }
        Ok(debugging)
    }

    pub(crate) fn timed<T>(&self, name: &str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        if self.time {
            eprintln!("{name:>12} {:8.1} ms", start.elapsed().as_secs_f64() * 1e3);
        }
        result
    }
}

pub struct Runner<'a> {
    pub primitives: &'a Primitives,
    pub debugging: &'a Debugging,
}

impl Runner<'_> {
    pub fn run(&self, steps: &[Step], program: &mut Program) -> Result<(), String> {
        steps.iter().try_for_each(|step| match *step {
            Pass(name, pass) => self.pass(name, program, pass),
            Group(steps) => self.run(steps, program),
            Lower { infer } => self.pass("lower", program, |program| self.lower(program, infer)),
            Repeat(most, steps) => {
                let size =
                    |program: &Program| program.functions.iter().map(|it| it.size()).sum::<usize>();
                for _ in 0..most {
                    let before = size(program);
                    self.run(steps, program)?;
                    if size(program) == before {
                        break;
                    }
                }
                Ok(())
            }
        })
    }

    pub fn pass(
        &self,
        name: &str,
        program: &mut Program,
        pass: impl FnOnce(&mut Program),
    ) -> Result<(), String> {
        let is_among = |names: &[String]| names.iter().any(|it| it == name);
        if !is_among(&self.debugging.skip) {
            self.debugging.timed(name, || pass(program));
        }
        if is_among(&self.debugging.print) {
            eprintln!(";; after {name}\n{program}");
        }
        if self.debugging.verify {
            verify(program).map_err(|problem| format!("after {name}, {problem}"))?;
        }
        Ok(())
    }

    fn lower(&self, program: &mut Program, optimise: bool) {
        let summary = match optimise {
            true => self.debugging.timed("infer", || infer(program)),
            false => Summary::knowing_nothing(program),
        };
        let setting = Setting { primitives: self.primitives, summary: &summary, optimise };
        let (ids, functions) = (program.function_ids(), &program.functions);
        let lowered = parallel::map(&ids, |&id| lower(id, &functions[id], &setting));
        ids.into_iter().zip(lowered).for_each(|(id, function)| program.functions[id] = function);
        program.stage = Stage::Lowered;
    }
}
