//! JPEG photographs and thumbnails.
