//! Writing pictures in every format.
