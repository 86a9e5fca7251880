//! The expander, as a coroutine of the Scheme program.
//!
//! A primitive cannot call Scheme, but the expander must when it meets a procedural macro. So it has
//! a stack of its own. A primitive hands it a job, and returns one of three replies:
//!
//! | Reply              | Means                                                                |
//! |--------------------|----------------------------------------------------------------------|
//! | `(done . value)`   | the job is over                                                      |
//! | `(failed . text)`  | the job found errors in the source                                   |
//! | `(run . trees)`    | the job waits for these to be run, and takes other jobs meanwhile    |
//!
//! The collector may run while a job waits, so a job uses no value from before a wait after it.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};

use caper_kernel::error::{Error, Result};
use caper_kernel::interpreter;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Bytevector, Value, Vector};
use caper_primitives::port;
use caper_syntax::tree::Expr;
use caper_syntax::{Bundle, Constant, Diagnostic, EnvironmentId, Evaluator, Expander};
use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};

use crate::calls::ClosureInterpreter;
use crate::store::Store;
use crate::{datum, lower, stacks};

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

pub(crate) type Done = std::result::Result<Value, Trouble>;
type Job = Box<dyn FnOnce(&mut Expander, &Host) -> Done>;

enum Request {
    Job(Job),
    /// What came of the trees that the innermost job waits for.
    Answer(std::result::Result<Constant, String>),
}

type Reply = Result<Value>;
type Session = RefCell<Coroutine<Request, Reply, ()>>;

thread_local! {
    /// Never dropped, since the process may end in the middle of a job.
    static SESSION: Cell<Option<&'static Session>> = const { Cell::new(None) };
    static HAS_PROGRAM: Cell<bool> = const { Cell::new(true) };
}

/// Says that this executable is the interpreter itself. In any other, the session starts by
/// restoring the top level of the compiled program, so that `eval` sees its definitions.
pub(crate) fn expect_no_program() {
    HAS_PROGRAM.set(false);
}

/// The coroutine's view of the program.
pub(crate) struct Host<'a> {
    yielder: &'a Yielder<Request, Reply>,
    bundle: Bundle<'a>,
    /// The program's top level, until the interaction environment is asked for, and then that.
    pub environment: Cell<Option<EnvironmentId>>,
}

fn tagged(tag: &str, content: Value) -> Value {
    Value::cons(Symbol::intern(tag).into(), content)
}

impl Host<'_> {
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
                    Ok(value) => Ok(tagged("done", value)),
                    Err(Trouble::Other(error)) => Err(error),
                    Err(Trouble::Source(diagnostics)) => {
                        datum::string(&describe(&diagnostics, expander))
                            .map(|text| tagged("failed", text))
                    }
                },
            };
            show_alerts(expander);
            request = self.yielder.suspend(reply);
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
        let trees = lower::top_level(expander, forms, lower::Setting::default());
        let trees = trees.map_err(Error::into_message)?;
        self.serve(expander, self.yielder.suspend(Ok(tagged("run", trees))))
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

fn send(request: Request) -> Reply {
    let session = SESSION.get().expect("the evaluator has started");
    match session.borrow_mut().resume(request) {
        CoroutineResult::Yield(reply) => reply,
        CoroutineResult::Return(()) => unreachable!("only a job that waits is answered"),
    }
}

pub(crate) fn submit(job: impl FnOnce(&mut Expander, &Host) -> Done + 'static) -> Reply {
    send(Request::Job(Box::new(job)))
}

primitives! {
    /// Starts the expander, given the program's bundle and the first slots of the store. A reply.
    "%start-evaluator" => Impure fn start_evaluator(bundle: Bytevector, slots: Vector) -> Result<Value> {
        Store::create(slots.elements())?;
        interpreter::install(&ClosureInterpreter);
        let bytes = bundle.bytes().to_vec();
        let stack_bytes = stacks::evaluator_stack();
        let stack = DefaultStack::new(stack_bytes)
            .map_err(|_| Error::general("out of memory: there is no room for the expander", &[]))?;
        let coroutine = Coroutine::with_stack(stack, move |yielder, request| {
            stacks::guard_expander_stack(stack_bytes);
            let bundle = Bundle::decode(&bytes).expect("the compiler wrote the bundle");
            let host = Host { yielder, bundle, environment: Cell::new(None) };
            let _ = host.serve(&mut Expander::for_interpreter(&host), request);
        });
        SESSION.set(Some(Box::leak(Box::new(RefCell::new(coroutine)))));
        submit(|expander, host| {
            if HAS_PROGRAM.get() {
                host.environment.set(Some(expander.restore_program()));
            }
            Ok(Value::UNSPECIFIED)
        })
    }

    /// Gives the job that waits the value of its trees. A reply.
    "%answer-expander" => Impure fn answer_expander(result: Value) -> Result<Value> {
        send(Request::Answer(datum::macro_result(result)))
    }

    /// Tells the job that waits why its trees have no value. A reply.
    "%disappoint-expander" => Impure fn disappoint_expander(reason: String) -> Result<Value> {
        send(Request::Answer(Err(reason)))
    }
}
