//! Templates for numbers, and for tests of them.

use super::Forms;

pub const NUMBERS: &str = "0 1 1 2 3 -1 -2 5 7 8 10 64 100 -17 255 4294967296 1073741824 9007199254740993 \
    1152921504606846975 1152921504606846974 -1152921504606846976 -1152921504606846975 1152921504606846976 \
    0.0 -0.0 1.0 0.5 -2.25 3.0 1e10 1e100 1e-60 9007199254740992.0 +inf.0 +nan.0 1/2 -7/3";
pub const INTEGERS: &str =
    "0 1 2 3 -1 -5 7 8 9 16 100 -100 1000003 4294967296 1152921504606846975 -1152921504606846976";

pub const NUMBER: Forms = &[
    "(+ $n $n)",
    "(+ $n 1)",
    "(- $n 1)",
    "(- $n $n)",
    "(* $n $n)",
    "(+ $n $n $n)",
    "(/ $n $n)",
    "(- $n)",
    "(+ $v $v)",
    "(* $v $c)",
    "(- $c $v)",
    "(+ $v $n)",
    "(abs $n)",
    "(max $n $n)",
    "(min $n $n $n)",
    "(quotient $i $i)",
    "(remainder $i $k)",
    "(modulo $i $k)",
    "(quotient $i $k)",
    "(modulo $i $i)",
    "(inexact $n)",
    "(exact (floor $n))",
    "(sqrt (abs $n))",
    "(square $n)",
    "(hide $n)",
    "(note $n)",
];

pub const INTEGER: Forms = &[
    "$k",
    "(hide $k)",
    "(+ (hide $k) $k)",
    "(* (hide $k) $k)",
    "(length $l)",
    "(if (integer? $v) $k 1)",
    "$v",
];

pub const TEST: Forms = &[
    "(< $n $n)",
    "(= $n $n)",
    "(>= $v $c)",
    "(> $v $v)",
    "(<= $c $v $n)",
    "(zero? $n)",
    "(odd? $i)",
    "(eqv? $n $n)",
    "(not $b)",
    "(and $b $b)",
    "(or $b $b)",
    "(exact? $n)",
    "(integer? $v)",
    "(null? $l)",
    "(memv $n $l)",
    "(equal? $l $l)",
    "(< $i $i)",
    "(hide $b)",
];
