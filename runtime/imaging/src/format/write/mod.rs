//! Writes pictures in any format.
