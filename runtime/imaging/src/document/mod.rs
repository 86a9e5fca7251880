//! Cleaning scanned and photographed pages, and finding their text.
