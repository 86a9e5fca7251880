//! Reads a small copy of a picture, without holding all of it where the format allows.
