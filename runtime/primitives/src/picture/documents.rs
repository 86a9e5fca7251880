//! Primitives that clean pages and find their text.

primitives! {}
