//! Primitives that resample and filter pictures.

primitives! {}
