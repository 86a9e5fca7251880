//! What other Schemes need of the expander, beyond what their libraries in `stdlib/` can do with
//! `syntax-rules`. Each is an [`Extension`], so the expander itself names none of them.

mod alter;
mod mzscheme;

use crate::expand::Extension;

pub(crate) const EXTENSIONS: &[&dyn Extension] = &[&alter::Alter, &mzscheme::MzScheme];
