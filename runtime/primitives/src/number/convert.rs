//! Applies the operations of `caper_number` to Scheme values, and words its errors.

use caper_abi::types::Types;
use caper_kernel::error::{Error, Result};
use caper_kernel::primitive::argument;
use caper_kernel::value::Value;
pub use caper_kernel::value::number::to_value;
use caper_number::{Error as Fault, Number};

/// Declares results that have only certain types, so that the compiler can drop its checks of them.
macro_rules! narrow_results {
    ($($name:ident: $types:expr;)*) => {$(
        pub struct $name<'h>(pub(super) Value<'h>);

        impl<'h> From<$name<'h>> for Value<'h> {
            #[inline]
            fn from(number: $name<'h>) -> Value<'h> {
                number.0
            }
        }

        outcomes!($name<'h>: $types;);
    )*};
}

narrow_results! {
    AnyNumber: Types::NUMBER;
    Real: Types::REAL;
    Integer: Types::EXACT_INTEGER.or(Types::FLONUM);
    ExactInteger: Types::EXACT_INTEGER;
    Exact: Types::RATIONAL.or(Types::COMPLEX);
    Inexact: Types::FLONUM.or(Types::COMPLEX);
}

type Answer<T> = std::result::Result<T, Fault>;

pub fn unary<T>(z: Value, operation: impl FnOnce(&Number) -> Answer<T>) -> Result<T> {
    operation(&argument(z)?).map_err(|fault| explain(fault, &[z]))
}

pub fn binary<T>(
    a: Value,
    b: Value,
    operation: impl FnOnce(&Number, &Number) -> Answer<T>,
) -> Result<T> {
    operation(&argument(a)?, &argument(b)?).map_err(|fault| explain(fault, &[a, b]))
}

/// Names the operand at fault, or all of them if none is wrong by itself.
#[cold]
pub fn explain(fault: Fault, operands: &[Value]) -> Error {
    let acceptable: fn(&Number) -> bool = match fault {
        Fault::NotReal => Number::is_real,
        Fault::NotRational => Number::is_rational,
        Fault::NotInteger => Number::is_integer,
        Fault::NotExactInteger => Number::is_exact_integer,
        Fault::NotFinite => Number::is_finite,
        Fault::Negative => |number| !number.is_negative(),
        Fault::BadRadix => |_| false,
        Fault::TooLarge => {
            // Printing operands of millions of digits would take far longer than the operation.
            let brief = |&operand: &Value| operand.as_fixnum().is_some();
            let shown = if operands.iter().all(brief) { operands } else { &[] };
            let colon = if shown.is_empty() { "" } else { ":" };
            return Error::general(format!("{fault}{colon}"), shown);
        }
        Fault::DivisionByZero | Fault::Undefined => {
            return Error::general(format!("{fault}:"), operands);
        }
    };
    let wrong = |&operand: &Value| !operand.cast().is_some_and(|number| acceptable(&number));
    let culprit = operands.iter().copied().find(wrong);
    Error::general(format!("{fault}, but got"), culprit.as_slice())
}
