//! Reading pictures in every format.
