//! Each resampling and filter against a plain version, in double precision and one pixel at a time.

mod arranging;
mod neighbourhoods;
mod plain;
mod resampling;
