//! Makes a C function with more parameters than there are registers, and a template that calls it
//! while it holds objects, allocates, and then checks the result and the objects.

use crate::chance::Chance;

pub const HEADER: &str = "#include <stdint.h>\n#include <string.h>\n";

/// In the last three fields, `@` stands for the parameter.
#[derive(Clone, Copy)]
struct Type {
    scheme: &'static str,
    c: &'static str,
    argument: &'static str,
    value_in_scheme: &'static str,
    value_in_c: &'static str,
}

const fn number(scheme: &'static str, c: &'static str, argument: &'static str) -> Type {
    Type { scheme, c, argument, value_in_scheme: "@", value_in_c: "(double) @" }
}

const SIGNED: &str = "(- (small $v) $r 50)";
const FLOATS: [Type; 2] = [
    number("c-double", "double", "(+ (small $v) 0.25)"),
    number("c-float", "float", "(- (small $v) 0.5)"),
];
const WORDS: [Type; 8] = [
    number("c-int8", "int8_t", SIGNED),
    number("c-int16", "int16_t", SIGNED),
    number("c-int", "int", SIGNED),
    number("c-long", "long", "(* (small $v) -4294967297)"),
    number("c-uint8", "uint8_t", "(+ (small $v) 150)"),
    number("c-size", "size_t", "(small $n)"),
    Type {
        scheme: "c-string",
        c: "char *",
        argument: "(make-string $r #\\s)",
        value_in_scheme: "(string-length @)",
        value_in_c: "strlen(@)",
    },
    Type {
        scheme: "c-bytevector",
        c: "uint8_t *",
        argument: "(bytevector 0 (small $v))",
        value_in_scheme: "(bytevector-u8-ref @ 1)",
        value_in_c: "@[1]",
    },
];

pub struct Call {
    /// The C source. The function weighs each argument by its place, and sums them.
    pub function: String,
    pub form: String,
}

pub fn call(chance: &mut Chance, name: &str) -> Call {
    // Six words and eight floats go in registers.
    let mut types: Vec<Type> = Vec::new();
    for (choices, most) in [(&WORDS[..], 12), (&FLOATS[..], 14)] {
        for _ in 0..chance.below(most + 1) {
            types.insert(chance.below(types.len() + 1), chance.choose(choices));
        }
    }
    let each = |separator: &str, text: &dyn Fn(&Type, usize) -> String| {
        let named = |(it, place)| text(it, place).replace('@', &format!("a{place}"));
        types.iter().zip(1..).map(named).collect::<Vec<_>>().join(separator)
    };
    let parameters = each(", ", &|it, _| format!("{} @", it.c));
    let sum = each("", &|it, place| format!(" + {place} * {}", it.value_in_c));
    let function = format!("double {name}({parameters}) {{ return 0.0{sum}; }}\n");

    let signature = each(" ", &|it, _| it.scheme.into());
    let bindings = each(" ", &|it, _| format!("(@ {})", it.argument));
    let arguments = each(" ", &|_, _| "@".into());
    let expected = each(" ", &|it, place| format!("(* {place} {})", it.value_in_scheme));
    let callee = if chance.one_in(4) { "(hide c)" } else { "c" };
    let form = format!(
        "(let ({bindings} (pair (hide (list 1 2))) (text (hide (string #\\a))) (big (* 1e50 (hide 2)))) \
         (define-c-function c \"{name}\" ({signature}) c-double) \
         (let* ((result ({callee} {arguments})) (later (hide (make-vector 3 pair)))) \
         (agree (list result text big later) (list (+ 0.0 {expected}) \"a\" 2e50 (make-vector 3 '(1 2)))) \
         (+ result $n)))"
    );
    Call { function, form }
}
