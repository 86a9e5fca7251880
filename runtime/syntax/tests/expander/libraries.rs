//! `define-library`, `import`, `include`, `load` and `cond-expand`.

use std::path::Path;

use caper_syntax::{Options, expand_built_ins, expand_interpreter, expand_program, expand_text};

use crate::{check, check_report, options, outcome};

/// Expands the first of `files`, with all of them in a fresh directory.
pub fn expand_files(files: &[(&str, &[u8])]) -> String {
    let directory = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = directory.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap_or(Path::new(""))).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    let options = Options { search_path: vec![directory.path().join("lib")], ..options() };
    outcome(expand_program(&directory.path().join(files[0].0), &options))
}

#[test]
fn import_sets() {
    check("(import (prefix (only (scheme base) car) s:)) s:car", "#%car");
    check("(import (rename (scheme base) (car cons) (cons car))) car", "#%cons");
    check_report("(import (except (scheme base) car)) car", &["`car` is not defined"]);
    check_report("(import (only (scheme base) cat))", &["`cat` is not among"]);
}

#[test]
fn a_library_runs_once_and_its_macros_reach_its_private_names() {
    check(
        "(define-library (a) (import (scheme base)) (export (rename get m))
           (begin (define hidden 1) (define-syntax get (syntax-rules () ((_) hidden)))))
         (import (a) (a)) (m)",
        "(define hidden 1) hidden",
    );
}

#[test]
fn files_are_found_beside_the_program_and_on_the_path() {
    let program = expand_files(&[
        ("my dir/é.scm", b"(import (scheme base) (a b)) (include \"more.scm\")"),
        ("my dir/more.scm", b"x"),
        ("lib/a/b.sld", b"(define-library (a b) (include-library-declarations \"d.scm\"))"),
        ("lib/a/d.scm", b"(import (scheme base)) (export x) (include-ci \"body.scm\")"),
        ("lib/a/body.scm", b"(DEFINE X 1)"),
    ]);
    assert_eq!(program, "(define x 1) x");
}

#[test]
fn a_literal_load_is_compiled_in() {
    let program = expand_files(&[("a.scm", b"(load \"b.scm\") x"), ("b.scm", b"(define x 1)")]);
    assert_eq!(program, "(define x 1) x");
}

#[test]
fn cycles_are_errors() {
    let library = b"(define-library (a) (import (a)))";
    assert!(
        expand_files(&[("p.scm", b"(import (a))"), ("a.sld", library)]).contains("imports itself")
    );
    assert!(expand_files(&[("p.scm", b"(include \"p.scm\")")]).contains("includes itself"));
}

#[test]
fn requirements() {
    check("(cond-expand ((and r7rs (not chibi) (library (scheme extra))) 1) (else 2))", "1");
    check("(cond-expand ((or (library (no such)) windows) 1) (else 2))", "2");
}

#[test]
fn a_library_passes_on_whole_import_sets() {
    let both = "(define-library (both)
                  (export (import (scheme base) (rename (only (scheme base) cons) (cons car)))))";
    check(&format!("{both} (import (both)) car"), "#%cons");
}

#[test]
fn a_built_in_variable_that_is_assigned_must_be_declared_so() {
    let expand = |definition: &str| {
        let library = format!(
            "(define-library (a) (import (caper core syntax)) (export)
               (begin ({definition} count 0) (define (reset) (set! count 0))))"
        );
        outcome(expand_built_ins(&Options { built_in_files: &[("a.sld", &library)], ..options() }))
    };
    assert!(expand("define").contains("the built-in `count` cannot be assigned"));
    assert!(expand("define-mutable").contains("(set! count 0)))"));
}

#[test]
fn the_interpreter_needs_every_name_that_the_expander_uses() {
    let errors = outcome(expand_interpreter(("scheme base", "list"), &options()));
    assert!(errors.contains("there is no primitive `vector-ref`"), "{errors}");
    assert!(errors.contains("cannot find the library (caper core dynamic)"), "{errors}");
}

#[test]
fn only_a_procedural_macro_needs_an_evaluator() {
    let needs = |text: &str| {
        let text = format!("(import (caper core syntax)) {text}");
        expand_text("test.scm", &text, &options()).unwrap_err().needs_evaluator()
    };
    assert!(needs("(define-macro (m) 1) (m)"));
    assert!(!needs("(syntax-error \"a procedural macro cannot run here\")"));
}
