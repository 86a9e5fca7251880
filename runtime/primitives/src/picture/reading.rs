//! Primitives that read pictures.

primitives! {}
