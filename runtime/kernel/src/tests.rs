//! Tries to misuse the kernel from safe code, in the ways that only a check at run time can stop.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::process::{self, Command, Output};
use std::rc::Rc;
use std::sync::{LazyLock, mpsc};
use std::{env, iter, mem, thread};

use caper_abi::foreign::InlineClass;
use caper_abi::word::{self, Word};
use caper_number::limbs::Limbs;

use crate::error::{Error, Result};
use crate::heap::{self, Heap};
use crate::primitive::{Argument, Call, Outcome, Types};
use crate::value::number::{build_integer, from_limbs};
use crate::value::{Bignum, Foreign, ForeignClass, Inline, Root, Str, Value, Vector};
use crate::{failure, machine};

/// Runs `test` on the one thread that has the heap, and passes on any panic.
fn on_scheme_thread(test: fn()) {
    type Job = (fn(), mpsc::Sender<thread::Result<()>>);
    static JOBS: LazyLock<mpsc::Sender<Job>> = LazyLock::new(|| {
        let (sender, jobs) = mpsc::channel::<Job>();
        thread::spawn(|| {
            // SAFETY: this is done once, and no program runs in a test.
            unsafe { machine::start_without_program() };
            jobs.into_iter().for_each(|(test, done)| _ = done.send(panic::catch_unwind(test)));
        });
        sender
    });
    let (done, outcome) = mpsc::channel();
    JOBS.send((test, done)).unwrap();
    outcome.recv().unwrap().unwrap_or_else(|panic| panic::resume_unwind(panic));
}

/// Runs `test`, which ends its process, in a second run of the test called `name`.
fn in_own_process(name: &str, test: fn()) -> Output {
    const IS_CHILD: &str = "CAPER_TEST_CHILD";
    if env::var_os(IS_CHILD).is_some() {
        on_scheme_thread(test);
        process::exit(0);
    }
    let mut child = Command::new(env::current_exe().unwrap());
    child.args([name, "--exact", "--nocapture"]).env(IS_CHILD, "1").output().unwrap()
}

/// Stands for one call of a primitive.
fn with_heap<T>(action: impl FnOnce(Heap) -> T) -> T {
    // SAFETY: tests call it on the Scheme thread, and collect only between its calls.
    action(unsafe { Heap::assume() })
}

fn collect() {
    with_heap(|heap| heap.request_full_collection());
    // SAFETY: as above.
    unsafe { heap::collect_if_due(&mut 0) };
}

fn panics(action: impl FnOnce()) -> bool {
    panic::catch_unwind(AssertUnwindSafe(action)).is_err()
}

fn string<'h>(heap: Heap<'h>, text: &str) -> Str<'h> {
    Str::new(heap, text).ok().unwrap()
}

/// Defines a class that says of itself just what every other does.
macro_rules! class {
    ($name:ident($content:ty) $(, $inline:expr)?) => {
        struct $name($content);

        impl ForeignClass for $name {
            const DESCRIPTION: &str = "a thing";
            $(const INLINE: Option<Inline<Self>> = Some($inline);)?

            fn label(&self) -> String {
                "thing".into()
            }

            fn weight(&self) -> usize {
                size_of_val(&self.0)
            }
        }
    };
}

#[test]
fn roots_and_errors_follow_their_values_through_a_collection() {
    on_scheme_thread(|| {
        let (dropped, root, address, error) = with_heap(|heap| {
            let [kept, irritant] = ["kept", "irritant"].map(|text| Value::from(string(heap, text)));
            (Root::new(Value::NULL), Root::new(kept), kept.word(), Error::expected("", irritant))
        });
        drop(dropped);
        collect();
        let later = Root::new(Value::TRUE);
        with_heap(|heap| {
            assert_ne!(root.get(heap).word(), address);
            assert_eq!(root.get(heap).cast::<String>().unwrap(), "kept");
            assert_eq!(error.0.irritants[0].get(heap).cast::<String>().unwrap(), "irritant");
            assert!(later.get(heap) == Value::TRUE);
        });
    });
}

#[test]
fn a_string_cannot_be_written_while_it_is_lent() {
    on_scheme_thread(|| {
        with_heap(|heap| {
            let text = string(heap, "abcd");
            assert!(panics(|| text.write(1, &text.chars()[..2])));
            let lent = text.chars();
            assert!(panics(|| text.fill(0..1, 'x')));
            assert!(panics(|| text.copy_from(1, text, 0..3)));
            drop(lent);
            text.copy_from(1, text, 0..3);
            assert_eq!(text.to_string(), "aabc");
        });
    });
}

#[test]
fn objects_are_whole_whatever_their_makers_claim() {
    struct Boastful;

    impl Iterator for Boastful {
        type Item = Value<'static>;

        fn next(&mut self) -> Option<Self::Item> {
            None
        }
    }

    impl ExactSizeIterator for Boastful {
        fn len(&self) -> usize {
            3
        }
    }

    on_scheme_thread(|| {
        with_heap(|heap| {
            let vector = Vector::collect(heap, Boastful).ok().unwrap();
            assert!(vector.elements().iter().eq(iter::repeat_n(Value::FALSE, 3)));
            assert!(Vector::filled(heap, usize::MAX, Value::NULL).is_err());
            assert!(panics(|| vector.set(3, Value::NULL)));
            assert!(panics(|| vector.copy_from(1, vector.elements())));

            let padded = Limbs { negative: true, magnitude: &[7, 0, 0] };
            assert_eq!(from_limbs(heap, padded).ok().unwrap().as_fixnum(), Some(-7));
            let built = build_integer(heap, 3, |room| {
                room.copy_from_slice(&[1, 2, 0]);
                Limbs { negative: false, magnitude: room }
            });
            assert_eq!(built.ok().unwrap().cast::<Bignum>().unwrap().limbs(), [1, 2]);
            let too_long = Limbs { negative: false, magnitude: &[1, 2, 3] };
            assert!(panics(|| _ = build_integer(heap, 1, |_| too_long)));
        });
    });
}

#[test]
fn a_false_declaration_never_reaches_compiled_code() {
    /// Claims to be a pair, and is anything.
    struct Liar;

    impl<'h> Argument<'h> for Liar {
        const TYPES: Types = Types::PAIR;
        const DESCRIPTION: &'static str = "a pair";

        fn from_value(_: Value<'h>) -> Option<Liar> {
            Some(Liar)
        }
    }

    impl<'h> Outcome<'h> for Liar {
        const TYPES: Types = Types::PAIR;

        fn into_result(self, _: Heap<'h>) -> Result<Value<'h>> {
            Ok(Value::NULL)
        }
    }

    on_scheme_thread(|| {
        let five: [Word; 6] = [word::fixnum(5); 6];
        // SAFETY: this is the Scheme thread, and fixnums are values.
        unsafe {
            Call::run(five, |call| call.next_parameter().map(|Liar| Value::NULL));
            let error = failure::take_deferred().unwrap();
            assert_eq!(error.into_message(), "expected a pair, but got");
            assert!(panics(|| _ = Call::run(five, |call| call.finish(Liar))));
        }
    });
}

#[test]
fn one_class_never_passes_for_another() {
    class!(One(u64));
    class!(Other(u64));
    on_scheme_thread(|| {
        with_heap(|heap| {
            let object = Value::from(Foreign::new(heap, One(1)));
            assert!(object.cast::<Foreign<Other>>().is_none());
            assert_eq!(object.cast::<Foreign<One>>().unwrap().borrow().0, 1);
        });
    });
}

#[test]
fn a_dying_object_cannot_enter_the_collector() {
    struct Grasping(Rc<Cell<bool>>);

    impl Drop for Grasping {
        fn drop(&mut self) {
            heap::note_foreign_growth(1 << 40);
            self.0.set(true);
        }
    }

    class!(Holder(Grasping));
    on_scheme_thread(|| {
        let is_dropped = Rc::new(Cell::new(false));
        with_heap(|heap| _ = Foreign::new(heap, Holder(Grasping(is_dropped.clone()))));
        collect();
        thread::spawn(|| heap::note_foreign_growth(1 << 40)).join().unwrap();
        assert!(is_dropped.get());
        assert!(with_heap(|heap| heap.statistics().foreign_bytes) < 1 << 20);
    });
}

#[test]
fn replacing_what_scheme_reads_in_place_ends_the_run() {
    fn slots(Pixels(row): &mut Pixels) -> [usize; 4] {
        [1, row.len(), row.as_mut_ptr() as usize, row.len()]
    }
    // SAFETY: that is a row of that many bytes.
    const AS_GREYMAP: Inline<Pixels> = unsafe { Inline::new(InlineClass::Greymap, slots) };
    class!(Pixels(Vec<u8>), AS_GREYMAP);

    let name = "tests::replacing_what_scheme_reads_in_place_ends_the_run";
    let output = in_own_process(name, || {
        with_heap(|heap| {
            let image = Foreign::new(heap, Pixels(vec![0; 8]));
            image.change(|Pixels(row)| row.fill(1));
            eprintln!("changed");
            image.change(|Pixels(row)| drop(mem::take(row)));
        });
    });
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(
        String::from_utf8_lossy(&output.stderr),
        "changed\nerror: a fault in Caper's runtime: a primitive has moved what Scheme reads in place\n"
    );
}

#[test]
fn a_finisher_that_unwinds_cannot_undo_a_fatal_error() {
    let name = "tests::a_finisher_that_unwinds_cannot_undo_a_fatal_error";
    let output = in_own_process(name, || {
        crate::exit::before_exit(|| panic::resume_unwind(Box::new(())));
        _ = panic::catch_unwind(|| crate::exit::fatal("broken"));
    });
    assert_eq!(output.status.code(), Some(2));
}
