//! Names that are not UTF-8 reach the system as the bytes that they came as.

use crate::support::Sandbox;

/// `$old` is `café` in Latin-1, and `$mixed` has both encodings.
fn shell(sandbox: &Sandbox, script: &str) -> String {
    let names = r"old=$(printf 'caf\351'); mixed=$(printf '\303\251\377\200'); export old mixed";
    sandbox.shell(&format!("set -e; {names}; {script}")).success()
}

#[test]
fn a_name_survives_whatever_a_program_does_with_it() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "make",
        r#"(import (scheme base) (scheme file) (scheme write) (scheme process-context)
                   (caper files) (caper format) (caper graphics) (caper image) (caper inlab))
           (define (touch name) (close-port (open-output-file name)))
           (define name (cadr (command-line)))
           (create-directory name)
           (touch (format "~a/~a" name (get-environment-variable "mixed")))
           (touch (string-append name "/" (car (directory-files name)) ".copy"))
           (system (string-append "touch " name "/shell"))
           (bitmap-writepbm (bitmap-create 1 1) (string-append name "/bitmap"))
           (bitmap-readpbm (string-append name "/bitmap"))
           (open-graphics)
           ((save-pixmap (open-pixmap name 1 1)) (string-append name "/picture.png"))
           (write (list name (string-length name)))
           (touch (list-ref (command-line) 2))"#,
    );
    for command in ["./make", "caper run -O0 make.scm", "caper make.scm"] {
        let script = format!(
            r#"{command} "$old" café; rm café; cd "$old"
               rm "$mixed" "$mixed.copy" shell bitmap picture.png; cd ..; rmdir "$old""#
        );
        assert_eq!(shell(&sandbox, &script), "(\"café\" 4)");
    }
}

#[test]
fn a_name_read_as_text_finds_its_directory() {
    let sandbox = Sandbox::new();
    sandbox.write("new.scm", r#"(open-output-file (string-append (read-line) "/été"))"#);
    shell(&sandbox, r#"mkdir "$old"; echo "$old" | caper new.scm; rm "$old/été""#);
}

#[test]
fn the_command_takes_any_name() {
    let sandbox = Sandbox::new();
    sandbox.write("from/part.scm", "(define part 'included)");
    for name in ["early", "late"] {
        let library = format!(
            "(define-library ({name}) (import (scheme base)) (export {name})
               (begin (define {name} '{name})))"
        );
        sandbox.write(&format!("lib/{name}.sld"), library);
    }
    sandbox.write(
        "from/main.scm",
        r#"(import (scheme base) (scheme eval) (scheme file) (scheme process-context) (scheme write)
                   (early))
           (include "part.scm")
           (write (list part early (eval 'late (environment '(late)))
                        (file-exists? (car (command-line)))))"#,
    );
    let script = r#"
        mv from "$old"; mv lib "$mixed"; main="$old/$mixed.scm"; mv "$old/main.scm" "$main"
        caper -I "$mixed" "$main"
        caper build -I "$mixed" "$main" -o "$old/$old"; "$old/$old"
        CAPER_PATH=$mixed caper run -O0 "$main"
        caper=$(command -v caper); PATH=/no-linker CAPER_PATH=$mixed $caper run -O0 "$main"
    "#;
    assert_eq!(shell(&sandbox, script), "(included early late #t)".repeat(4));
}
