//! Which libraries a program may import, and where those that it imports as it runs are found.

use crate::support::Sandbox;

#[test]
fn importing_an_internal_library_draws_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "direct.scm",
        "(import (scheme write) (only (caper primitives) %car cons)) (write (%car (cons 1 2)))",
    );
    sandbox.write("wrapper.sld", "(define-library (wrapper) (export (import (caper core list))))");
    sandbox.write("indirect.scm", "(import (scheme write) (wrapper)) (write 1)");
    for command in ["caper", "caper run", "caper run -O0"] {
        for (file, library) in [("direct", "primitives"), ("indirect", "core list")] {
            let outcome = sandbox.shell(&format!("{command} {file}.scm"));
            let warning =
                format!("warning: the library (caper {library}) is internal to Caper, and unsafe");
            assert!(
                outcome.stderr.matches(&warning).count() == 1 && outcome.stdout == "1",
                "{outcome:?}"
            );
        }
    }
}

#[test]
fn a_library_that_only_eval_imports_is_found_from_anywhere() {
    let sandbox = Sandbox::new();
    let write_library = |directory: &str, name: &str| {
        let text = format!(
            "(define-library ({name}) (import (scheme base)) (export {name}) (include \"value.scm\"))"
        );
        sandbox.write(&format!("{directory}/{name}.sld"), text);
        sandbox.write(&format!("{directory}/value.scm"), format!("(define {name} '{directory})"));
    };
    write_library("app", "near");
    write_library("app/lib", "plug");
    write_library("other/lib", "plug");
    sandbox.write(
        "app/main.scm",
        "(import (scheme base) (scheme eval) (scheme process-context) (scheme write) (caper files))
         (for-each set-working-directory! (cdr (command-line)))
         (write (eval '(list near plug) (environment '(scheme base) '(near) '(plug))))",
    );
    for script in [
        "cd app; caper build -I lib main.scm; ./main",
        "app/main",
        "cd other; ../app/main",
        "cd app; caper -I lib main.scm ../other",
        "mv app moved; cd moved; ./main",
    ] {
        assert_eq!(sandbox.shell(script).success(), "(app app/lib)", "{script}");
    }
}

#[test]
fn a_computed_name_is_loaded_from_the_same_places_as_a_literal_one() {
    let sandbox = Sandbox::new();
    sandbox.write("app/main.scm", "(for-each load (cdr (argv)))");
    for (file, shown) in [("app/near", 1), ("near", 0), ("lib/far", 2), ("here", 3)] {
        sandbox.write(&format!("{file}.scm"), format!("(display {shown})"));
    }
    for command in ["caper", "caper run", "caper run -O0"] {
        let script = format!("{command} -I lib app/main.scm near far.scm here");
        assert_eq!(sandbox.shell(&script).success(), "123", "{command}");
    }
    let elsewhere = "caper build -I lib app/main.scm; mkdir other; cd other; ../main near far";
    assert_eq!(sandbox.shell(elsewhere).success(), "12");
    let typed = sandbox.shell(r#"echo '(load "far")' | caper -I lib"#);
    assert!(typed.stdout.contains('2') && typed.stderr.is_empty(), "{typed:?}");
}

#[test]
fn eval_gets_the_programs_own_copy_of_a_srfi() {
    let sandbox = Sandbox::new();
    for (number, name) in [(1, "first"), (8, "receive")] {
        let text = format!(
            "(define-library (srfi {number}) (import (scheme base)) (export {name})
               (begin (define {name} (list 'own))))"
        );
        sandbox.write(&format!("app/srfi/{number}.sld"), text);
    }
    sandbox.write(
        "app/main.scm",
        "(import (scheme base) (scheme eval) (scheme write) (srfi 1))
         (write (eq? first (eval 'first (environment '(srfi 1)))))
         (write (eval 'receive (environment '(srfi 8))))",
    );
    for script in ["caper app/main.scm", "cd app; caper build main.scm; ./main", "app/main"] {
        assert_eq!(sandbox.shell(script).success(), "#t(own)", "{script}");
    }
}

#[test]
fn a_keyword_given_to_a_procedure_that_expects_one_draws_no_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("classic.scm", "(procedure? if) (syntax-procedure? if) (pp if)");
    sandbox.write("alter.alt", "(procedure? if)");
    sandbox.write("other.scm", "(list if)");
    for (file, is_warned) in [("classic.scm", false), ("alter.alt", false), ("other.scm", true)] {
        let outcome = sandbox.shell(&format!("caper check {file}"));
        assert_eq!(outcome.stderr.contains("`if` is syntax"), is_warned, "{outcome:?}");
    }
}
