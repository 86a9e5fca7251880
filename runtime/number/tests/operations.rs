//! Operations on numbers, as tables whose rows read `operation argument ... = result`.

use caper_number::{Error, Number, Rounding};

fn number(text: &str) -> Number {
    match text.split_once('^') {
        Some((base, power)) => number(base).expt(&number(power)).unwrap(),
        None => Number::parse(text, 10).unwrap(),
    }
}

fn apply(name: &str, arguments: &[Number]) -> Result<Number, Error> {
    let (x, y) = (&arguments[0], arguments.last().unwrap());
    match name {
        "+" => x.add(y),
        "-" => x.subtract(y),
        "*" => x.multiply(y),
        "/" => x.divide(y),
        "compare" => Ok(x.compare(y)?.map_or(f64::NAN.into(), |order| (order as i64).into())),
        "max" => x.max(y),
        "min" => x.min(y),
        "abs" => x.abs(),
        "exact" => x.exact(),
        "quotient" => Ok(x.divide_integers(y, Rounding::Truncate)?.0),
        "modulo" => Ok(x.divide_integers(y, Rounding::Floor)?.1),
        "mod" => Ok(x.divide_integers(y, Rounding::Euclidean)?.1),
        "gcd" => x.gcd(y),
        "lcm" => x.lcm(y),
        "floor" => x.round(Rounding::Floor),
        "ceiling" => x.round(Rounding::Ceiling),
        "round" => x.round(Rounding::Nearest),
        "numerator" => x.numerator(),
        "denominator" => x.denominator(),
        "rationalize" => x.rationalize(y),
        "sqrt" => x.sqrt(),
        "isqrt" => Ok(x.exact_integer_sqrt()?.0),
        "expt" => x.expt(y),
        "exp" => Ok(x.exp()),
        "log" => Ok(x.log()),
        "log-base" => x.log_base(y),
        "sin" => Ok(x.sin()),
        "cos" => Ok(x.cos()),
        "tan" => Ok(x.tan()),
        "asin" => Ok(x.asin()),
        "acos" => Ok(x.acos()),
        "atan" => x.atan(),
        "atan2" => x.atan2(y),
        "angle" => Ok(x.angle()),
        "magnitude" => x.magnitude(),
        "and" => x.bitwise_and(y),
        "or" => x.bitwise_or(y),
        "xor" => x.bitwise_xor(y),
        "shift" => x.shift(y),
        "count" => Ok((x.bit_count()? as i64).into()),
        _ => panic!("no operation {name}"),
    }
}

/// A row ends in `= number`, in `~ number` for twelve digits, or in `! Error`.
fn check(table: &str) {
    for row in table.split([';', '\n']).filter(|row| !row.trim().is_empty()) {
        let words: Vec<_> = row.split_whitespace().collect();
        let [name, arguments @ .., relation, expected] = &words[..] else { panic!("{row}") };
        let result = apply(name, &arguments.iter().map(|text| number(text)).collect::<Vec<_>>());
        match *relation {
            "=" => assert_eq!(result, Ok(number(expected)), "{row}"),
            "!" => assert_eq!(format!("{result:?}"), format!("Err({expected})"), "{row}"),
            _ => {
                let (result, expected) = (result.unwrap(), number(expected));
                let size = |z: &Number| z.magnitude().unwrap().to_f64().unwrap();
                let error = size(&result.subtract(&expected).unwrap());
                assert!(error <= size(&expected) * 1e-12, "{row}: {result}");
            }
        }
    }
}

#[test]
fn exact_arithmetic_is_normalised() {
    check(
        "+ 9223372036854775807 1 = 2^63; - 2^63 1 = 9223372036854775807; - 2^64 2^64 = 0
        / -9223372036854775808 -1 = 2^63; abs -9223372036854775808 = 2^63; * 2^40 2^40 = 2^80
        + 1/6 1/3 = 1/2; - 1/2 1/2 = 0; + 1/2 1/2 = 1; * 2/3 3/2 = 1; * 0 1/2 = 0; / 6 -4 = -3/2
        / 0 -5 = 0; / 1/2 -1/4 = -2; / 1 0 ! DivisionByZero; * +i +i = -1; + 1+i 1-i = 2
        / 1+2i 3+4i = 11/25+2/25i; / 2+4i 2 = 1+2i; - 1 +i = 1-i; abs +i ! NotReal",
    );
}

#[test]
fn flonums_are_contagious() {
    check(
        "* 0 1.5 = 0.0; * 0 +inf.0 = +nan.0; + 0 -0.0 = 0.0; / 0 2.0 = 0.0; / 1 0.0 = +inf.0
        / 1.5 0 ! DivisionByZero; + 1/2 0.25 = 0.75; * 10^400 1.0 = +inf.0; max 1 0.5 = 1.0
        min 1 +nan.0 = +nan.0; + 1 1.0-0.0i = 2.0-0.0i; * 2 +inf.0+1.0i = +inf.0+2.0i
        / 1e300+1e300i 1e300+1e300i = 1.0+0.0i; exact 0.1 = 3602879701896397/36028797018963968
        exact 1e18 = 10^18; exact 1.5+0.0i = 3/2; exact +nan.0 ! NotFinite
        exact 5e-324 = 2^-1074",
    );
}

#[test]
fn exact_operands_may_lie_beyond_flonums() {
    check(
        "* 1e-300 10^400 ~ 1e100; * 10^-400 1e300 ~ 1e-100; / 10^400 1e300 ~ 1e100
        / 1e300 10^400 ~ 1e-100; / 1e-300 10^-400 ~ 1e100; - 2^1024 1.7976931348623157e308 ~ 2^971
        - +inf.0 10^400 = +inf.0; + -inf.0 10^400 = -inf.0; - 10^400 +inf.0 = -inf.0
        + 0.0 10^400 = +inf.0; - 0.0 10^-400 = -0.0; + 1.0 10^-400 = 1.0; + +nan.0 10^400 = +nan.0
        * 0.0 10^400 = 0.0; * 0.0 -10^401 = -0.0; * +inf.0 -10^-401 = -inf.0; / 0.0 10^-400 = 0.0
        / 10^-400 -0.0 = -inf.0; / +inf.0 10^400 = +inf.0; / 10^400 -inf.0 = -0.0
        * 1e-300+2e-300i 10^400 ~ 1e100+2e100i; / 10^400 1e300+1e300i ~ 5e99-5e99i
        * 1.0+1.0i #e1e400+1e400i = 0.0+inf.0i; / 1e300 #e1e400+1e400i ~ 5e-101-5e-101i
        * 0.0+0.0i #e1e400+1e400i = 0.0+0.0i; + -inf.0-inf.0i #e1e400+1e400i = -inf.0-inf.0i
        atan2 1e300 10^400 ~ 1e-100; atan2 10^400 +inf.0 = 0.0; atan2 10^-400 0.0 ~ 1.5707963267949
        atan2 -0.0 -10^-401 = -3.141592653589793; angle #e1e-300+1e-400i ~ 1e-100
        expt 0.0 10^-400 = 0.0; expt +inf.0 10^-400 = +inf.0; expt 0.5+0.5i 10^400 = 0.0+0.0i
        sqrt #e1e400+1i = 1e200+5e-201i; sqrt #e-1e400-1i = 5e-201-1e200i
        asin 10^400 ~ 1.5707963267948966-921.7271843781782i; acos 10^400 ~ +921.7271843781782i
        acos -10^401 ~ 3.141592653589793-924.0297694711723i
        asin #e+1e400i ~ +921.7271843781782i
        sin 10^400 ~ -0.9985382319830978; cos -10^401 ~ -0.8573160343498389; tan 2^5000 ~ 0.6626132010810715
        exp #e+1e400i ~ -0.054049970102390585-0.9985382319830978i",
    );
}

#[test]
fn comparison_is_exact() {
    check(
        "compare 9007199254740993 9007199254740992.0 = 1; compare 1/3 0.3333333333333333 = 1
        compare 10^400 +inf.0 = -1; compare -inf.0 -10^401 = -1
        compare 2^64 18446744073709551616.0 = 0; compare 0 -0.0 = 0; compare 1/2 +nan.0 = +nan.0
        compare -1/2 -1/3 = -1; compare +i 1 ! NotReal",
    );
}

#[test]
fn integers_divide_and_round() {
    check(
        "quotient -7 2 = -3; modulo -7 2 = 1; modulo 7 -2 = -1; mod -7 -2 = 1; modulo -7.0 2 = 1.0
        modulo -1 2^64 = 18446744073709551615; quotient 1 0.0 ! DivisionByZero; gcd 0 0 = 0
        quotient 1.5 1 ! NotInteger; modulo +inf.0 2 ! NotInteger; gcd -2^65 6^3 = 8; lcm 0 0 = 0
        lcm 4.0 -6 = 12.0; floor -7/2 = -4; ceiling -7/2 = -3; round 7/2 = 4; round 5/2 = 2
        round -5/2 = -2; round -8/3 = -3; round -0.5 = -0.0; numerator 0.75 = 3.0
        denominator 0 = 1; denominator +inf.0 ! NotRational; rationalize 3/10 1/10 = 1/3
        rationalize -3/10 -1/10 = -1/3; rationalize .3 1/10 = 0.3333333333333333
        rationalize 1/4 1/4 = 0; rationalize 22/7 0 = 22/7; rationalize 5 2 = 3
        rationalize 3 +inf.0 = 0.0; rationalize +inf.0 3 = +inf.0",
    );
}

#[test]
fn roots_and_powers_stay_exact() {
    check(
        "sqrt 9/4 = 3/2; sqrt -4 = +2i; sqrt 10^400 = 10^200; sqrt -3-4i = 1-2i; sqrt +2i = 1+i
        sqrt 2 = 1.4142135623730951; sqrt 1/2 = 0.7071067811865476
        sqrt 10^401 = 3.1622776601683794e200; sqrt -4.0 = 0.0+2.0i; sqrt -4.0-0.0i = 0.0+2.0i
        sqrt -0.0 = -0.0; isqrt -1 ! Negative; expt 0 0 = 1; expt 0.0 0 = 1.0; expt 0 1.0 = 0.0
        expt 2/3 -2 = 9/4; expt 8/27 2/3 = 4/9; expt -4 1/2 = +2i; expt 1+i 8 = 16
        expt 0 -1 ! DivisionByZero; expt 0 1+i = 0; expt 0 1/3 = 0; expt -1 3^50 = -1
        expt +i 3^51 = -i; expt 0 10^30 = 0; expt -1.0 3^50 = -1.0; expt -2 3.0 = -8.0
        expt -8 1/3 ~ 1+1.7320508075688772i; expt +i +i ~ 0.20787957635076193
        expt 10^400 0.5 ~ 1e200; expt 2 10^-30 = 1.0; magnitude 3+4i = 5",
    );
}

#[test]
fn huge_results_are_refused() {
    check(
        "expt 7 10^12 ! TooLarge; expt 1/2 10^30 ! TooLarge; expt 2 -10^13 ! TooLarge
        expt 1+i 10^12 ! TooLarge; expt 3/5+4/5i 10^12 ! TooLarge; shift 1 10^12 ! TooLarge
        shift 0 10^30 = 0; shift -5 -10^31 = -1; expt 7.0 10^12 = +inf.0",
    );
}

#[test]
fn functions_follow_the_branch_cuts() {
    check(
        "atan 1e-200+1.0i ~ 0.7853981633974483+230.60508288968455i
        exp 0 = 1; log 1 = 0; cos 0 = 1; acos 1 = 0; log 0 = -inf.0
        log -1 = 0.0+3.141592653589793i; log -1.0-0.0i = 0.0-3.141592653589793i
        log 10^400 ~ 921.0340371976182; log-base 1000 10 = 3.0; log 10^-400 ~ -921.0340371976182
        asin 2 ~ 1.5707963267948966-1.3169578969248166i
        asin -2 ~ -1.5707963267948966+1.3169578969248166i; acos 2 ~ +1.3169578969248166i
        acos -2 ~ 3.141592653589793-1.3169578969248166i
        atan +2i ~ 1.5707963267948966+0.5493061443340549i
        atan -2i ~ -1.5707963267948966-0.5493061443340549i; atan +i ! Undefined
        atan2 0 0 ! Undefined; atan2 0 1 = 0; atan2 -0.0 -1 = -3.141592653589793
        atan2 10^400 10^400 ~ 0.7853981633974483
        sin 1+i ~ 1.2984575814159773+0.6349639147847361i
        cos 1+i ~ 0.8337300251311491-0.9888977057628651i
        tan 1+i ~ 0.2717525853195118+1.0839233273386946i; tan 1+1000i = 0.0+1.0i
        log -0.0 = -inf.0+3.141592653589793i; log 0.0 = -inf.0; log -nan.0 = +nan.0
        atan2 0.0 0 = 1.5707963267948966; atan2 -0.0 0 = -1.5707963267948966
        angle -1 ~ 3.141592653589793",
    );
}

#[test]
fn bits_are_twos_complement() {
    check(
        "and -1 2^70 = 2^70; or -2 1 = -1; xor 2^70 2^70 = 0; shift 1 70 = 2^70; shift -7 -1 = -4
        count -8 = 3; count 2^70 = 1; and 1.0 1 ! NotExactInteger",
    );
}

/// Every operation answers on every pair of awkward arguments, and exact arguments obey the laws
/// of a field.
#[test]
fn awkward_arguments_never_panic() {
    let awkward = "0 1 -1 2 -9223372036854775808 2^63 -3^201 10^400 10^-400 -1/2 0.0 -0.0 5e-324 \
        -1.5 1.7e308 +inf.0 -inf.0 +nan.0 +i 1/2-3i 0.0+0.0i 0.0+nan.0i +nan.0+0.0i +inf.0-inf.0i \
        1.7e308+1.7e308i 5e-324+5e-324i";
    let awkward: Vec<_> = awkward.split_whitespace().map(number).collect();
    let names = "+ - * / compare max min abs exact quotient modulo mod gcd lcm floor ceiling round \
        numerator denominator rationalize sqrt isqrt expt exp log log-base sin cos tan asin acos \
        atan atan2 angle magnitude and or xor shift count";
    for (x, y) in awkward.iter().flat_map(|x| awkward.iter().map(move |y| (x, y))) {
        for name in names.split_whitespace() {
            if let Ok(result) = apply(name, &[x.clone(), y.clone()]) {
                assert_eq!(number(&result.to_string()), result, "{name} {x} {y}");
            }
        }
        if x.is_exact() && y.is_exact() && !y.is_zero() {
            assert_eq!(&x.add(y).unwrap().subtract(y).unwrap(), x);
            assert_eq!(&x.divide(y).unwrap().multiply(y).unwrap(), x);
        }
    }
}
