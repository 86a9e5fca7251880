//! Composing pictures, and changing their levels.
