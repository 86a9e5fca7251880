//! Makes, copies and fills vectors.

use caper_kernel::error::Result;
use caper_kernel::primitive::argument;
use caper_kernel::value::{Value, Vector};

use super::list;
use super::range::{destination, new_length, part, range};

primitives! {
    /// A vector of a length, with every element the same.
    "%make-vector" => Impure fn make_vector(length: Value, fill: Value) -> Result<Vector> {
        Vector::filled(new_length(length)?, fill)
    }

    /// A vector of the elements of a list.
    "%list->vector" => Impure fn list_to_vector(list: Value) -> Result<Vector> {
        Vector::collect(list::elements(list)?)
    }

    /// A new vector of the elements from start up to end.
    "%vector-copy" => Impure
    fn vector_copy(vector: Vector, start: Value, end: Value) -> Result<Vector> {
        Vector::new(part(vector.elements(), start, end)?)
    }

    /// Copies a part of one vector to a position in another, or in the same one.
    "%vector-copy!" => Impure
    fn vector_copy_into(
        to: Vector, at: Value, from: Vector, start: Value, end: Value
    ) -> Result<()> {
        let range = range(start, end, from.elements().len())?;
        to.copy_from(destination(at, range.len(), to.elements().len())?, from, range);
        Ok(())
    }

    /// Stores a value in each element from start up to end.
    "%vector-fill!" => Impure
    fn vector_fill(vector: Vector, fill: Value, start: Value, end: Value) -> Result<()> {
        vector.fill(range(start, end, vector.elements().len())?, fill);
        Ok(())
    }

    /// A new vector of the elements of a list of vectors.
    "%vector-concatenate" => Impure fn vector_concatenate(vectors: Value) -> Result<Vector> {
        let vectors = list::elements(vectors)?.map(argument).collect::<Result<Vec<Vector>>>()?;
        Vector::concatenate(&vectors.iter().map(Vector::elements).collect::<Vec<_>>())
    }
}
