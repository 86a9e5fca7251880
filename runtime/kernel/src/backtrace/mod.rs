//! Reads source positions and procedure names off the stack, for error messages and backtraces.
//!
//! The compiler lists every call under its return address, with an *origin*: the index of a record
//! of its file, line and column, and of the procedure that it is written in. So nothing is recorded
//! while the program runs, and a backtrace costs nothing until it is asked for. Interpreted calls
//! are found by the [`interpreter`], if there is one.

mod shorten;

use caper_abi::blame::{Blame, Named};
use caper_abi::program::{NO_TEXT, Origin};

use self::shorten::Folded;
use crate::frames::{self, Frame};
use crate::heap::Heap;
use crate::interpreter::{self, InterpretedCall};
use crate::machine::program;

/// Whom an error is reported against.
pub struct Verdict {
    /// The procedure that the program called, and not whichever helper noticed the problem.
    pub culprit: Option<&'static str>,
    /// The innermost origin in the program's own code, or 0.
    pub origin: usize,
}

/// A call that is in progress.
#[derive(Clone, Copy)]
enum Call {
    /// With the index of its origin.
    Compiled(u32),
    Interpreted(InterpretedCall),
}

impl Call {
    /// Its origin, if that is in the program's own code.
    fn origin(self) -> Option<usize> {
        match self {
            Call::Compiled(index) => (origin(index).file != NO_TEXT).then_some(index as usize),
            Call::Interpreted(site) => site.origin,
        }
    }

    /// Equal for calls that were written in one place.
    fn place(self) -> (usize, u32, u32) {
        match self {
            Call::Compiled(index) => {
                (origin(index).file as usize, origin(index).line, origin(index).column)
            }
            Call::Interpreted(site) => (site.origin.unwrap_or_default(), 0, 0),
        }
    }

    fn within(self) -> Option<&'static str> {
        match self {
            Call::Compiled(index) => program().text(origin(index).within),
            Call::Interpreted(site) => site.within,
        }
    }

    /// The blame that comes out of it, given what has come out of the calls above.
    fn pass_on(self, inner: Blame<&'static str>) -> Blame<&'static str> {
        match self {
            Call::Compiled(index) => {
                let Origin { culprit, is_public, operator, first_operand, .. } = *origin(index);
                let [name, operator, first_operand] =
                    [culprit, operator, first_operand].map(|it| program().text(it));
                inner.called_from(
                    Blame { name, is_public: is_public != 0 },
                    Named { operator, first_operand },
                )
            }
            Call::Interpreted(site) => inner.called_from(site.blame, site.named),
        }
    }

    fn is_programs(self) -> bool {
        match self {
            Call::Compiled(_) => self.origin().is_some(),
            Call::Interpreted(site) => !site.is_built_in,
        }
    }

    /// The call that this one was inlined at.
    fn inlined_at(&self) -> Option<Call> {
        let Call::Compiled(index) = *self else { return None };
        Some(origin(index).inlined_at).filter(|&outer| outer != 0).map(Call::Compiled)
    }
}

fn origin(index: u32) -> &'static Origin {
    &program().origins()[index as usize]
}

#[inline]
fn compiled_call(frame: Frame) -> Option<Call> {
    program().site(frame.return_address()).map(|site| Call::Compiled(site.origin))
}

/// Innermost first. An interpreted tail call has no frame, and comes before the first that has.
///
/// Nothing records that a tail call has returned. It has, if the error is that of the very library
/// procedure which the frame beneath is waiting for, as when `map` fails after calling a lambda.
fn calls(heap: Heap) -> impl Iterator<Item = Call> {
    let interpreter = interpreter::installed();
    let mut tail_call = interpreter.and_then(|it| it.last_tail_call(heap));
    let mut blame = Blame::default();
    let calls_in = move |frame: Frame| {
        let Some(site) = interpreter.and_then(|it| it.call_in(frame)) else {
            let call = compiled_call(frame);
            blame = call.filter(|_| tail_call.is_some()).map_or(blame, |call| call.pass_on(blame));
            return [call, None];
        };
        let has_returned = blame.is_public && blame.name == site.named.operator;
        let tail_call = tail_call.take().filter(|_| !has_returned);
        [tail_call, Some(site)].map(|site| site.map(Call::Interpreted))
    };
    frames::all(heap).flat_map(calls_in).flatten()
}

pub fn blame(heap: Heap) -> Verdict {
    // Every error object is made this way, so a program with no interpreter takes the short road.
    match interpreter::installed() {
        None => blame_among(frames::all(heap).filter_map(compiled_call)),
        Some(_) => blame_among(calls(heap)),
    }
}

fn blame_among(calls: impl Iterator<Item = Call>) -> Verdict {
    let (mut blame, mut is_settled) = (Blame::default(), false);
    for call in calls {
        // Code that was given to `eval` is the program's, but has no origin.
        if !is_settled {
            (blame, is_settled) = (call.pass_on(blame), call.is_programs());
        }
        if let Some(origin) = call.origin() {
            return Verdict { culprit: blame.name, origin };
        }
    }
    Verdict { culprit: blame.name, origin: 0 }
}

/// Describes the program's call that is most common among `words` from a stack, which need not
/// start at a frame.
pub(crate) fn commonest_call(words: impl Iterator<Item = usize>) -> Option<String> {
    let sites = words.filter(|&word| word != 0).filter_map(|word| program().site(word));
    let mut origins: Vec<u32> = sites.map(|site| site.origin).collect();
    origins.retain(|&index| Call::Compiled(index).origin().is_some());
    origins.sort_unstable();
    let call = Call::Compiled(origins.chunk_by(u32::eq).max_by_key(|same| same.len())?[0]);
    Some(format!("in {} at {}", call.within()?, position(call.origin()?)?))
}

pub fn position(origin: usize) -> Option<String> {
    let Some(Origin { file, line, column, .. }) = program().origins().get(origin) else {
        return interpreter::installed()?.position(origin);
    };
    Some(format!("{}:{line}:{column}", program().text(*file)?))
}

/// Inlined calls are shown as if they had frames, and what repeats is shown once.
pub fn render(heap: Heap) -> String {
    let with_inlined = |call| std::iter::successors(Some(call), Call::inlined_at);
    let shown = calls(heap).flat_map(with_inlined).filter(|call| call.origin().is_some());
    Folded::new(shown, |a, b| a.place() == b.place()).render(|call| {
        let within = call.within().unwrap_or("the top level");
        format!("in {within} at {}", call.origin().and_then(position).unwrap_or_default())
    })
}
