//! Primitives that compose pictures and change their levels.

primitives! {}
