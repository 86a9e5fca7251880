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
