//! Makes, copies and fills vectors.

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::primitive::argument;
use caper_kernel::value::{Value, Vector};

use super::list;
use super::range::{destination, new_length, range, vector_part};

primitives! {
    /// A vector of a length, with every element the same.
    "%make-vector" => Impure
    fn make_vector<'h>(heap: Heap<'h>, length: Value, fill: Value) -> Result<Vector<'h>> {
        Vector::filled(heap, new_length(length)?, fill)
    }

    /// A vector of the elements of a list.
    "%list->vector" => Impure
    fn list_to_vector<'h>(heap: Heap<'h>, list: Value) -> Result<Vector<'h>> {
        Vector::collect(heap, list::elements(list)?)
    }

    /// A new vector of the elements from start up to end.
    "%vector-copy" => Impure fn vector_copy<'h>(
        heap: Heap<'h>, vector: Vector, start: Value, end: Value
    ) -> Result<Vector<'h>> {
        Vector::concatenate(heap, &[vector_part(vector, start, end)?])
    }

    /// Copies a part of one vector to a position in another, or in the same one.
    "%vector-copy!" => Impure fn vector_copy_into(
        to: Vector, at: Value, from: Vector, start: Value, end: Value
    ) -> Result<()> {
        let part = vector_part(from, start, end)?;
        to.copy_from(destination(at, part.len(), to.elements().len())?, part);
        Ok(())
    }

    /// Stores a value in each element from start up to end.
    "%vector-fill!" => Impure
    fn vector_fill(vector: Vector, fill: Value, start: Value, end: Value) -> Result<()> {
        vector.fill(range(start, end, vector.elements().len())?, fill);
        Ok(())
    }

    /// A new vector of the elements of a list of vectors.
    "%vector-concatenate" => Impure
    fn vector_concatenate<'h>(heap: Heap<'h>, vectors: Value) -> Result<Vector<'h>> {
        let parts = list::elements(vectors)?.map(|part| argument(part).map(Vector::elements));
        Vector::concatenate(heap, &parts.collect::<Result<Vec<_>>>()?)
    }
}
