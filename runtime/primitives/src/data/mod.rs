//! Primitives on lists, vectors, bytevectors, text and hash tables: the work done in bulk.

pub mod bytevector;
pub mod equal;
pub mod hash;
pub mod hash_table;
pub mod list;
pub mod random;
pub mod range;
pub mod search;
pub mod string;
pub mod unicode;
pub mod vector;
