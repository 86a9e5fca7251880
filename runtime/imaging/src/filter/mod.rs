//! Resampling and filters, for every kind of picture.
