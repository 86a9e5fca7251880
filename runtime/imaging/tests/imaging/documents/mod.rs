//! Cleaning pages and finding their text.
