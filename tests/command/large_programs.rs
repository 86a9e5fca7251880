//! Programs that are large enough for the compiler to treat specially give the right answers.

use crate::support::Sandbox;

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| item(index) + "\n").collect()
}

/// In the source, `one` is 1, though the compiler cannot tell.
fn prints(source: &str, output: &str) {
    let sandbox = Sandbox::new();
    let imports = "(import (scheme base) (scheme write) (scheme process-context))";
    sandbox.write("large.scm", format!("{imports} (define one (length (command-line))) {source}"));
    assert_eq!(sandbox.caper(&["large.scm"]).success(), output);
    for level in ["", "-O0"] {
        let script =
            format!("caper build {level} large.scm && ./large && CAPER_GC_STRESS=1 ./large");
        assert_eq!(sandbox.shell(&script).success(), output.repeat(2));
    }
}

#[test]
fn many_objects_live_across_calls() {
    let bindings = each(700, |i| format!("(s{i} (number->string (+ n {i}.5)))"));
    let terms = each(700, |i| format!("(string->number s{i})"));
    let source = format!(
        "(define (sum n) (if (= n 0) 0 (let* ({bindings}) (+ (sum (- n 1)) {terms}))))
         (display (sum (+ one one)))"
    );
    prints(&source, "492100.0");
}

#[test]
fn a_continuation_remembers_its_own_residents() {
    let bindings = each(700, |i| format!("(s{i} (make-list 1 (+ n {i})))"));
    let terms = each(700, |i| format!("(car s{i})"));
    let source = format!(
        "(define marks '())
         (define (mark) (call/cc (lambda (k) (set! marks (cons k marks)) one)))
         (define (sum) (let* ((n (mark)) {bindings}) (mark) (+ {terms})))
         (define (main)
           (define steps 0)
           (display (sum))
           (display \" \")
           (set! steps (+ steps 1))
           (case steps
             ((1) ((list-ref marks 1) 2))
             ((2) ((list-ref marks 1) 'back))))
         (main)"
    );
    prints(&source, "245350 246050 245350 ");
}

#[test]
fn many_assigned_variables() {
    let bindings = each(500, |i| format!("(a{i} one)"));
    let steps = each(500, |i| format!("(when (odd? (+ one {i})) (set! a{i} (+ a{i} {i})))"));
    let terms = each(500, |i| format!("a{i}"));
    prints(&format!("(display (let ({bindings}) {steps} (+ {terms})))"), "62750");
}

#[test]
fn loops_nested_deep() {
    let rounds = |i: usize| if i.is_multiple_of(10) { "(+ one 1)" } else { "one" };
    let loops = each(40, |i| format!("(do ((i{i} 0 (+ i{i} 1))) ((= i{i} {}))", rounds(i)));
    let body = format!("(set! sum (+ sum 0.5 i0 i20 i39)) {}", ")".repeat(40));
    prints(&format!("(display (let ((sum 0)) {loops} {body} sum))"), "24.0");
}

#[test]
fn a_loop_that_shifts_values_along_many_variables() {
    let (starts, steps) =
        (each(400, |i| format!("(a{i} 0)")), each(399, |i| format!("a{}", i + 1)));
    let source = format!(
        "(let next ((i 0) {starts})
           (if (< i (* one 402)) (next (+ i 1) {steps} (+ i 0.5)) (display (list a0 a399))))"
    );
    prints(&source, "(2.5 401.5)");
}

#[test]
fn lambdas_nested_deep() {
    let binds =
        each(600, |i| format!("(bind (+ one {i}) (lambda (x{i}) (define (f{i}) x{})", i / 2));
    let terms = each(600, |i| format!("x{i} (f{i})"));
    let source = format!(
        "(define bind (vector-ref (vector #f (lambda (value next) (next value))) one))
         (display {binds} (begin (set! x0 1000) (+ {terms})) {})",
        "))".repeat(600)
    );
    prints(&source, "273597");
}

#[test]
fn a_long_chain_of_internal_definitions() {
    let definitions = each(300, |i| {
        format!("(define v{i} (list n)) (define (f{} x) (+ (car v{i}) (f{i} x) (f0 0)))", i + 1)
    });
    prints(
        &format!("(define (main n) (define (f0 x) x) {definitions} (f300 n)) (display (main one))"),
        "301",
    );
}

#[test]
fn many_values() {
    let (names, values) = (each(100, |i| format!("a{i}")), each(102, |i| format!("(+ one {i})")));
    let source = format!(
        "(define-values ({names} . rest) (values {values}))
         (define (inner) (define-values ({names} b c) (values {values})) (list a0 a99 c))
         (display (list a0 a50 a99 rest (inner)))"
    );
    prints(&source, "(1 51 100 (101 102) (1 100 102))");
}
