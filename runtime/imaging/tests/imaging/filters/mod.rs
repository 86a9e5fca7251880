//! Resampling and filters, against plain versions.
