//! A coroutine that may use the heap while a primitive waits for it.
//!
//! A primitive's `Heap` lasts until the primitive returns, but a coroutine's stack outlasts any
//! number of primitives and collections. So the coroutine gets a `Heap` only for the length of a
//! closure, and may not yield inside one. What it must keep across a yield goes in a `Root`.

#![allow(unsafe_code)]

use std::cell::Cell;

use caper_kernel::heap::Heap;
use corosensei::stack::DefaultStack;
use corosensei::{CoroutineResult, Yielder};

pub struct Coroutine<Request, Reply>(corosensei::Coroutine<Request, Reply, ()>);

/// The coroutine's view of whichever primitive has resumed it.
pub struct Caller<'a, Request, Reply> {
    yielder: &'a Yielder<Request, Reply>,
    /// How many calls of `with_heap` are in progress.
    loans: Cell<usize>,
}

impl<Request: 'static, Reply: 'static> Coroutine<Request, Reply> {
    /// `body` starts with the first request. `None` if there is no room for the stack.
    pub fn new(
        stack_bytes: usize,
        body: impl FnOnce(Caller<Request, Reply>, Request) + 'static,
    ) -> Option<&'static mut Self> {
        let stack = DefaultStack::new(stack_bytes).ok()?;
        let coroutine = corosensei::Coroutine::with_stack(stack, |yielder, request| {
            body(Caller { yielder, loans: Cell::new(0) }, request)
        });
        // Never dropped, since that would run its destructors with no primitive waiting.
        Some(Box::leak(Box::new(Coroutine(coroutine))))
    }

    /// `None` if the body has returned.
    pub fn resume(&mut self, _: Heap, request: Request) -> Option<Reply> {
        match self.0.resume(request) {
            CoroutineResult::Yield(reply) => Some(reply),
            CoroutineResult::Return(()) => None,
        }
    }
}

impl<Request, Reply> Caller<'_, Request, Reply> {
    pub fn with_heap<T>(&self, action: impl FnOnce(Heap) -> T) -> T {
        self.loans.set(self.loans.get() + 1);
        // SAFETY: the coroutine runs only within `resume`, which has a `Heap`. It cannot yield
        // until `action` is over, and the result cannot hold a value.
        let result = action(unsafe { Heap::assume() });
        self.loans.set(self.loans.get() - 1);
        result
    }

    /// Yields a reply, and waits for the next request.
    pub fn reply(&self, reply: Reply) -> Request {
        assert!(self.loans.get() == 0, "a coroutine yields while it holds values");
        self.yielder.suspend(reply)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "yields while it holds values")]
    fn it_cannot_yield_while_it_has_the_heap() {
        let coroutine = Coroutine::new(1 << 20, |caller, first: u8| {
            let second = caller.reply(first + 1);
            caller.with_heap(|_| caller.reply(second));
        });
        // SAFETY: nothing uses the heap.
        let (coroutine, heap) = (coroutine.unwrap(), unsafe { Heap::assume() });
        assert_eq!(coroutine.resume(heap, 1), Some(2));
        coroutine.resume(heap, 3);
    }
}
