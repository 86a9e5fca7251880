//! Past each limit comes a clear error and status 2, and below it things work.

use crate::support::Sandbox;

fn refused(source: &str, complaint: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("program.scm", source);
    sandbox.write("ouroboros.sld", "(define-library (ouroboros) (import (ouroboros)))");
    sandbox.caper(&["build", "program.scm"]).failure(complaint);
    sandbox.caper(&["program.scm"]).failure(complaint);
    assert!(!sandbox.path("program").exists());
}

fn prints(source: &str, output: &str) {
    let sandbox = Sandbox::new();
    sandbox.build("program", source);
    assert_eq!(sandbox.shell("./program").success(), output);
    assert_eq!(sandbox.caper(&["program.scm"]).success(), output);
}

#[test]
fn source_nested_too_deep() {
    refused(&"(".repeat(300_000), "nested more than");
    refused(&format!("'{}{}", "(".repeat(300_000), ")".repeat(300_000)), "nested more than");
}

#[test]
fn runaway_recursion_is_placed() {
    let sandbox = Sandbox::new();
    sandbox.build("program", "(define (spiral n)\n  (+ 1 (spiral n)))\n(display (spiral 1))");
    sandbox.shell("CAPER_MAX_STACK=8M ./program").failure("in spiral at program.scm:2:8");
}

#[test]
fn source_nested_deep() {
    prints(&format!("(display {}0{})", "(+ 1 ".repeat(10_000), ")".repeat(10_000)), "10000");
}

#[test]
fn macros_that_never_stop() {
    for template in ["(again x)", "(list (again x))", "(again (x x))"] {
        let source =
            format!("(define-syntax again (syntax-rules () ((_ x) {template}))) (again 1)");
        refused(&source, "again");
    }
}

#[test]
fn a_library_that_imports_itself() {
    refused("(import (ouroboros))", "imports itself");
}

#[test]
fn a_file_that_loads_itself() {
    refused(r#"(load "program.scm")"#, "itself");
}

#[test]
fn a_build_that_runs_out_of_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("program.scm", format!("'({})", "(1) ".repeat(4_000_000)));
    for backtrace in [0, 1] {
        let script =
            format!("ulimit -v 500000; RUST_BACKTRACE={backtrace} caper check program.scm");
        sandbox.shell(&script).failure("out of memory");
    }
}

#[test]
fn literals_of_half_a_million_elements() {
    let elements: String = (0..500_000).map(|n| format!("{n} ")).collect();
    let source = format!(
        "(display (apply + '({elements}))) (display (vector-ref '#({elements}) (- 500000 (length (argv)))))"
    );
    prints(&source, "124999750000499999");
}

#[test]
fn two_gigabytes_of_address_space() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "program",
        "(define (deep n) (if (= n 0) 0 (+ 1 (deep (- n 1)))))
         (define (hoard make)
           (do ((kept '() (cons (make) kept)) (n 0 (+ n 1))) ((= n 1000000000000) kept)))
         (case (read)
           ((start) (display 'started))
           ((deep) (display (deep 10000000)))
           ((runaway) (deep -1))
           ((pairs) (write (hoard (lambda () (list 0)))))
           ((vectors) (write (hoard (lambda () (make-vector 1000000 0)))))
           ((symbols) (do ((n 0 (+ n 1))) (#f)
                        (string->symbol (string-append (make-string 1000 #\\x) (number->string n)))))
           ((ports) (write (hoard (lambda ()
                                    (let ((port (open-output-string)))
                                      (write-string (make-string 100000 #\\x) port)
                                      port))))))",
    );
    let limited = |command: &str, case: &str| {
        sandbox.shell(&format!("ulimit -v 2000000; echo {case} | {command}"))
    };
    for command in ["./program", "caper program.scm", "caper run program.scm"] {
        assert_eq!(limited(command, "start").success(), "started");
        limited(command, "runaway").failure("stack overflow");
    }
    assert_eq!(limited("./program", "deep").success(), "10000000");
    for case in ["pairs", "vectors", "symbols", "ports"] {
        limited("./program", case).failure("out of memory");
    }
}

#[test]
fn a_gigabyte_of_address_space_or_of_data() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "plain.scm",
        "(define (deep) (+ 1 (deep))) (if (eof-object? (read)) (display 1) (deep))",
    );
    sandbox.write("macro.scm", "(define-macro (one) 1) (display (eval (one)))");
    for limit in ["-v", "-d"] {
        let limited = |script: &str| sandbox.shell(&format!("ulimit {limit} 1000000; {script}"));
        for name in ["plain", "macro"] {
            let script = format!(
                "caper check {name}.scm && caper build {name}.scm && ./{name} && caper {name}.scm"
            );
            assert_eq!(limited(&script).success(), "11");
        }
        limited("echo deep | ./plain").failure("stack overflow");
    }
}

#[test]
fn source_too_deep_for_the_stack_that_a_limit_leaves() {
    let sandbox = Sandbox::new();
    sandbox.write("deep.scm", format!("{}0{}", "(let () ".repeat(45_000), ")".repeat(45_000)));
    for command in ["caper check", "caper"] {
        sandbox.shell(&format!("ulimit -d 100000; {command} deep.scm")).failure("nested too deep");
    }
}

#[test]
fn the_variables_that_set_limits() {
    let sandbox = Sandbox::new();
    sandbox.build("program", "(stat)");
    let report = |settings: &str| sandbox.shell(&format!("{settings} ./program"));
    assert!(report("CAPER_MAX_HEAP=100M").success().contains("at most 100 MB"));
    assert_eq!(report("SCHEME_PSTACKSIZE=4096").success(), report("").success());
    assert!(report("SCHEME_CSTACKSIZE=64M").success().contains("at most 4096 MB."));
    assert!(report("SCHEME_CSTACKSIZE=64M CAPER_MAX_STACK=8M").success().contains("at most 8 MB."));
    report("SCHEME_HEAPSIZE=lots").failure("SCHEME_HEAPSIZE should be a size");
}
