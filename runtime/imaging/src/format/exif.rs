//! Exif data, in which JPEG, PNG and WebP files describe a picture with the tags of TIFF.
