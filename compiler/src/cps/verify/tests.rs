//! That each kind of fault is noticed.

use super::verify;
use crate::Primitives;
use crate::cps::parse::parse;

/// The lines of the program are separated by semicolons.
#[track_caller]
fn refuses(text: &str, complaint: &str) {
    let primitives = Primitives::new(&caper_runtime::primitives());
    let problem = verify(&parse(&text.replace(';', "\n"), &primitives).unwrap()).unwrap_err();
    assert!(problem.contains(complaint), "{problem}");
}

#[test]
fn scopes_and_edges() {
    refuses("function f0; k0 v0:; jump v1 -> return", "v1 is out of scope");
    refuses("function f0; k0 v0:; v0 = load[car] v0; jump v0 -> return", "v0 is bound twice");
    refuses("function f0; k0:; jump -> k1; k1 v0:; jump v0 -> return", "passes [0] values");
    refuses(
        "function f0; k0 v0:; branch[is,pair] v0 -> k1 k2; k1:; jump -> k2; k2:; jump -> k1",
        "second entry",
    );
}

#[test]
fn operations_of_another_stage() {
    refuses("function f0; k0 v0:; v1 = convert[box] v0; jump v1 -> return", "stage Open");
    refuses("direct f0; k0 v0:; try[+] v0 1 -> k1 k2; k1 v1:; k2:", "stage Closed");
    refuses("lowered; direct f0; k0 v0:; arithmetic[add] v0 1 -> k1; k1 v1:", "stage Lowered");
    refuses("lowered; direct f0; k0 v0:; branch[eqv] v0 1 -> k1 k1; k1:", "stage Lowered");
}

#[test]
fn operand_counts() {
    refuses("function f0; k0 v0:; v1 = make[pair] v0; jump v1 -> return", "has 1 operands");
    refuses("function f0; k0 v0:; v1 = store[car] v0 v0; jump v1 -> return", "has no result");
}

#[test]
fn representations() {
    let refuses_statement = |statement: &str, complaint: &str| {
        refuses(&format!("lowered; direct f0; k0 v0:; {statement}; jump v0 -> return"), complaint);
    };
    refuses_statement("v1 = flonum[+] v0 1.5", "Var(v0) is held as Value, not [Float]");
    refuses_statement("v1 = convert[unbox] v0", "Var(v1) is held as Value, not [Float]");
    refuses_statement("v1 = load[element,memory] v0 0 v0", "not [Untagged]");
    refuses_statement("store-immediate[car] v0 f0", "is a pointer");
}
