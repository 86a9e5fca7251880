//! Reads a picture from a file of any format.
