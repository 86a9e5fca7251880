//! Primitives that write pictures.

primitives! {}
