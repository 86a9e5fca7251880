//! Tests of the reader and the expander: text goes in, and a core tree or a report comes out.

mod diagnostics;
mod forms;
mod fuzz;
mod libraries;
mod limits;
mod macros;
mod mzscheme;
mod sources;

use caper_syntax::limits::STACK_SIZE;
use caper_syntax::{Diagnostic, Expansion, Failure, Options, Sources, expand_text};

const BUILT_IN_FILES: &[(&str, &str)] = &[
    (
        "scheme/base.sld",
        "(define-library (scheme base)
           (import (caper core syntax) (caper primitives))
           (export quote quasiquote unquote unquote-splicing lambda case-lambda define set! if begin
                   let let* letrec letrec* cond case and or when unless do else => ... _
                   define-record-type define-syntax let-syntax letrec-syntax syntax-rules
                   syntax-error cond-expand include cons car list second swap!)
           (begin
             (define (list . items) items)
             (define (rest items) (cdr items))
             (define (second items) (car (rest items)))
             (define-syntax swap!
               (syntax-rules () ((_ a b) (let ((held a)) (set! a b) (set! b held)))))))",
    ),
    (
        "scheme/extra.sld",
        "(define-library (scheme extra) (import (scheme base)) (export extra) (begin (define extra 1)))",
    ),
    ("srfi/8.sld", "(define-library (srfi 8) (export (import (scheme extra))))"),
    (
        "caper/sicp.sld",
        "(define-library (caper sicp) (import (scheme base)) (export nil) (begin (define nil '())))",
    ),
    (
        "caper/graphics.sld",
        "(define-library (caper graphics)
           (import (scheme base)) (export open-graphics) (begin (define open-graphics 1)))",
    ),
    (
        "caper/mzscheme.sld",
        "(define-library (caper mzscheme)
           (import (caper core syntax) (caper mzscheme syntax))
           (export true define-struct) (begin (define true #t)))",
    ),
    (
        "caper/classic.sld",
        "(define-library (caper classic)
           (import (scheme base))
           (export quote quasiquote unquote unquote-splicing lambda case-lambda define set! if begin
                   let let* letrec letrec* cond case and or when unless do else => ... _
                   define-record-type define-syntax let-syntax letrec-syntax syntax-rules
                   syntax-error cond-expand include cons car list second swap!))",
    ),
];

fn options() -> Options<'static> {
    let primitives = &["cons", "car", "cdr", "eqv?", "%append", "%list->vector"];
    Options { built_in_files: BUILT_IN_FILES, primitives, ..Options::default() }
}

fn render(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    diagnostics.iter().map(|diagnostic| diagnostic.render(sources)).collect()
}

fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
        thread.spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

/// The program on one line, or the errors.
fn outcome(result: Result<Expansion, Failure>) -> String {
    match result {
        Ok(done) => done.program.to_string().split_whitespace().collect::<Vec<_>>().join(" "),
        Err(failure) => render(&failure.diagnostics, &failure.sources),
    }
}

fn expand(text: &str) -> String {
    on_large_stack(|| outcome(expand_text("test.scm", text, &options())))
}

/// The errors and warnings.
fn report(text: &str) -> String {
    on_large_stack(|| match expand_text("test.scm", text, &options()) {
        Ok(expansion) => render(&expansion.warnings, &expansion.program.sources),
        Err(failure) => render(&failure.diagnostics, &failure.sources),
    })
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(expand(text), expected);
}

#[track_caller]
fn check_report(text: &str, parts: &[&str]) {
    let report = report(text);
    for part in parts {
        assert!(report.contains(part), "{part:?} is not in:\n{report}");
    }
}
