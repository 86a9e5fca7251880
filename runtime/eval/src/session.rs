//! The expander, as a coroutine of the Scheme program.
//!
//! A primitive cannot call Scheme, but the expander must when it meets a procedural macro. So it
//! has a stack of its own. A primitive hands it a job, and returns one of three replies:
//!
//! | Reply              | Means                                                                |
//! |--------------------|----------------------------------------------------------------------|
//! | `(done . value)`   | the job is over                                                      |
//! | `(failed . text)`  | the job found errors in the source                                   |
//! | `(run . trees)`    | the job waits for these to be run, and takes other jobs meanwhile    |
//!
//! The collector may run while a job waits. So a job has no `Heap` of its own: it borrows one with
//! [`Host::with_heap`] between its calls of the expander.

#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::io::{self, Write};

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::interpreter;
use caper_kernel::primitive::Outcome;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Bytevector, Root, Value, Vector};
use caper_primitives::port;
use caper_syntax::tree::Expr;
use caper_syntax::{Bundle, Constant, Diagnostic, EnvironmentId, Evaluator, Expander};

use crate::calls::ClosureInterpreter;
use crate::coroutine::{Caller, Coroutine};
use crate::lower::{self, Setting};
use crate::store::Store;
use crate::{datum, stacks};

/// Why a job could not be done.
pub(crate) enum Trouble {
    Source(Vec<Diagnostic>),
    Other(Error),
}

impl From<Vec<Diagnostic>> for Trouble {
    fn from(diagnostics: Vec<Diagnostic>) -> Trouble {
        Trouble::Source(diagnostics)
    }
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Trouble {
        Trouble::Other(error)
    }
}

pub(crate) type Done<T = Root> = std::result::Result<T, Trouble>;
type Job = Box<dyn FnOnce(&mut Expander, &Host) -> Done>;

enum Request {
    Job(Job),
    /// What came of the trees that the innermost job waits for.
    Answer(std::result::Result<Constant, String>),
}

/// The tag and the content.
type Reply = Result<(&'static str, Root)>;

thread_local! {
    static SESSION: RefCell<Option<&mut Coroutine<Request, Reply>>> = const { RefCell::new(None) };
    static HAS_PROGRAM: Cell<bool> = const { Cell::new(true) };
}

/// Says that this executable is the interpreter itself. In any other, the session starts by
/// restoring the top level of the compiled program, so that `eval` sees its definitions.
pub(crate) fn expect_no_program() {
    HAS_PROGRAM.set(false);
}

/// The coroutine's view of the program.
pub(crate) struct Host<'a> {
    caller: Caller<'a, Request, Reply>,
    bundle: Bundle<'a>,
    /// The program's top level, until the interaction environment is asked for, and then that.
    pub environment: Cell<Option<EnvironmentId>>,
}

impl Host<'_> {
    /// `action` must not have the expander run a macro.
    pub fn with_heap<T>(&self, action: impl FnOnce(Heap) -> T) -> T {
        self.caller.with_heap(action)
    }

    /// Has `make` make a value, and keeps that for the reply.
    pub fn build(&self, make: impl FnOnce(Heap) -> Result<Value>) -> Result<Root> {
        self.with_heap(|heap| make(heap).map(Root::new))
    }

    fn keep(&self, outcome: impl for<'h> Outcome<'h>) -> Result<Root> {
        self.build(|heap| outcome.into_result(heap))
    }

    /// A list of trees, one for each form.
    pub fn lower(&self, expander: &Expander, forms: Vec<Expr>, setting: Setting) -> Result<Root> {
        self.build(|heap| lower::top_level(heap, expander, forms, setting))
    }

    /// Does jobs, starting with `request`, until there comes an answer.
    fn serve(
        &self,
        expander: &mut Expander,
        mut request: Request,
    ) -> std::result::Result<Constant, String> {
        loop {
            let reply = match request {
                Request::Answer(answer) => return answer,
                Request::Job(job) => match job(expander, self) {
                    Ok(value) => Ok(("done", value)),
                    Err(Trouble::Other(error)) => Err(error),
                    Err(Trouble::Source(diagnostics)) => {
                        self.keep(describe(&diagnostics, expander)).map(|text| ("failed", text))
                    }
                },
            };
            show_alerts(expander);
            request = self.caller.reply(reply);
        }
    }
}

impl Evaluator for Host<'_> {
    fn bundle(&self) -> &Bundle<'_> {
        &self.bundle
    }

    fn evaluate(
        &self,
        expander: &mut Expander,
        forms: Vec<Expr>,
    ) -> std::result::Result<Constant, String> {
        let trees = self.lower(expander, forms, Setting::default());
        let trees = trees.map_err(Error::into_message)?;
        self.serve(expander, self.caller.reply(Ok(("run", trees))))
    }
}

fn show_alerts(expander: &mut Expander) {
    for alert in expander.take_alerts() {
        port::flush_standard_output();
        // With standard error closed there is nobody to tell.
        let _ = io::stderr().write_all(alert.render(expander.sources()).as_bytes());
    }
}

/// The errors as one message, to which whoever reports it adds the first `error:`.
fn describe(diagnostics: &[Diagnostic], expander: &Expander) -> String {
    let sources = expander.sources();
    let errors = diagnostics.iter().filter(|it| it.severity == caper_syntax::Severity::Error);
    let text: String = errors
        .map(|error| {
            let span = error.span.filter(|&span| sources.is_users(span));
            Diagnostic { span, ..error.clone() }.render(sources)
        })
        .collect();
    text.strip_prefix("error: ").unwrap_or(&text).trim_end().into()
}

fn send(heap: Heap, request: Request) -> Result<Value> {
    let reply = SESSION.with_borrow_mut(|session| {
        session.as_mut().expect("the evaluator has started").resume(heap, request)
    });
    let (tag, content) = reply.expect("only a job that waits is answered")?;
    Ok(Value::cons(heap, Symbol::intern(tag).into(), content.get(heap)))
}

/// Has the expander start a job, and gives its first reply. The job may end with anything that a
/// primitive could return, or with a [`Root`].
pub(crate) fn submit<T: for<'a> Outcome<'a>>(
    heap: Heap,
    job: impl FnOnce(&mut Expander, &Host) -> Done<T> + 'static,
) -> Result<Value> {
    send(heap, Request::Job(Box::new(|expander, host| Ok(host.keep(job(expander, host)?)?))))
}

primitives! {
    /// Starts the expander, given the program's bundle and the first slots of the store. A reply.
    "%start-evaluator" => Impure unsafe("The slots must be those that `Store::create` asks for.")
    fn start_evaluator<'h>(heap: Heap<'h>, bundle: Bytevector, slots: Vector) -> Result<Value<'h>> {
        // SAFETY: the caller's promise.
        unsafe { Store::create(heap, slots.elements())? };
        interpreter::install(&ClosureInterpreter);
        let bytes = bundle.bytes().to_vec();
        let stack_bytes = stacks::evaluator_stack();
        let coroutine = Coroutine::new(stack_bytes, move |caller, request| {
            stacks::guard_expander_stack(stack_bytes);
            let bundle = Bundle::decode(&bytes).expect("the compiler wrote the bundle");
            let host = Host { caller, bundle, environment: Cell::new(None) };
            let _ = host.serve(&mut Expander::for_interpreter(&host), request);
        });
        let no_room = || Error::general("out of memory: there is no room for the expander", &[]);
        SESSION.set(Some(coroutine.ok_or_else(no_room)?));
        submit(heap, |expander, host| {
            if HAS_PROGRAM.get() {
                host.environment.set(Some(expander.restore_program()));
            }
            Ok(())
        })
    }

    /// Gives the job that waits the value of its trees. A reply.
    "%answer-expander" => Impure
    fn answer_expander<'h>(heap: Heap<'h>, result: Value) -> Result<Value<'h>> {
        send(heap, Request::Answer(datum::macro_result(heap, result)))
    }

    /// Tells the job that waits why its trees have no value. A reply.
    "%disappoint-expander" => Impure
    fn disappoint_expander(heap: Heap, reason: String) -> Result<Value> {
        send(heap, Request::Answer(Err(reason)))
    }
}
