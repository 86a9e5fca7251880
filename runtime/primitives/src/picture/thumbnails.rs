//! Primitives that read small copies of pictures.

primitives! {}
