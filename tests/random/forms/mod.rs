//! The templates that programs are made of, by what they exercise.
//!
//! In a template, `$+x` makes up a name, which `$x` then stands for, and `$!x` lets later
//! expressions use it as a number. A counter, `j`, is never assigned. Any other `$` and a letter is
//! a random expression of some kind:
//!
//! | Letter | Kind | Letter | Kind |
//! |---|---|---|---|
//! | `n` | A number | `b` | A test |
//! | `c`, `k` | A literal number, or integer | `s` | A statement |
//! | `v`, `a` | A variable, or one to assign | `p` | A procedure of one number |
//! | `i` | An integer | `g` | A call of an earlier function |
//! | `x`, `r` | An index, or a count of rounds | `m`, `*` | Two values, or further arguments |
//! | `l`, `e` | A list of numbers, or a record | `t`, `h`, `u` | A string, character or bytevector |
//! | `C` | A call of C | `R` | A binding form that is entered again |

pub mod arithmetic;
pub mod control;
pub mod data;

/// A kind's templates.
pub type Forms = &'static [&'static str];
