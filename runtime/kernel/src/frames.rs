//! Lets a primitive look at the frames of the Scheme code that has called it.

#![allow(unsafe_code)]

use std::marker::PhantomData;

use crate::heap::Heap;
use crate::machine::stack;
use crate::value::Value;

/// A native frame that is waiting for a call to return. It may be on the stack, or captured.
#[derive(Clone, Copy)]
pub struct Frame<'h>(stack::Frame, PhantomData<Heap<'h>>);

/// The frames of the whole continuation, newest first.
pub fn all<'h>(_: Heap<'h>) -> impl Iterator<Item = Frame<'h>> {
    stack::frames().map(|frame| Frame(frame, PhantomData))
}

/// How many bytes of frames are on the stack.
pub fn depth(_: Heap) -> usize {
    stack::depth()
}

impl<'h> Frame<'h> {
    pub(crate) fn return_address(self) -> usize {
        self.0.return_address()
    }

    /// The values that the frame needs once its call has returned.
    ///
    /// # Safety
    /// Its code may use them without checks. What they lead to may be changed, or handed to Scheme,
    /// only as that code expects.
    pub unsafe fn values(self) -> impl Iterator<Item = Value<'h>> {
        // SAFETY: the compiler has listed the slots that hold values.
        self.0.roots().map(|root| unsafe { Value::from_word(*root) })
    }

    /// The two fixnums that `%escape` takes in order to return to this frame.
    pub fn escape_point(self) -> [Value<'static>; 2] {
        // SAFETY: an aligned address is a fixnum.
        self.0.addresses().map(|address| unsafe { Value::from_word(address as u64) })
    }
}
