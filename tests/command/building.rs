//! The options of `caper build` and `caper check`, and the help.

use crate::support::Sandbox;

const HELLO: &str = "(display \"hello\")";

fn library(name: &str, value: &str) -> String {
    format!(
        "(define-library ({name}) (import (scheme base)) (export {name}) (begin (define {name} '{value})))"
    )
}

#[test]
fn help_version_and_completions() {
    let sandbox = Sandbox::new();
    let version = format!("caper {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(sandbox.caper(&["--version"]).success(), version);
    let help = sandbox.caper(&["--help"]).success();
    assert!(
        ["build", "run", "check", "--no-init", "CAPER_PATH"].iter().all(|it| help.contains(it))
    );
    assert!(sandbox.caper(&["build", "--help"]).success().contains("--static"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(sandbox.caper(&["completions", shell]).success().contains("target-cpu"));
    }
    sandbox.shell("caper completions bash | bash -n").success();
    sandbox.caper(&["build", "a.scm", "--statik"]).failure("--static");
    sandbox.caper(&["build"]).failure("FILE");
    sandbox.caper(&["build", "absent.scm"]).failure("absent.scm");
    sandbox.caper(&["run", "--encoding", "ebcdic", "a.scm"]).failure("latin-1");
}

#[test]
fn libraries_are_sought_beside_the_program_then_by_option_then_by_variable() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "app/main.scm",
        "(import (scheme base) (scheme write) (a) (b) (c)) (write (list a b c))",
    );
    for (directory, names) in [("app", "a"), ("option", "ab"), ("variable", "abc"), ("last", "abc")]
    {
        for name in names.chars().map(String::from) {
            sandbox.write(&format!("{directory}/{name}.sld"), library(&name, directory));
        }
    }
    for command in ["caper run -I option app/main.scm", "caper -I option app/main.scm"] {
        let outcome = sandbox.shell(&format!("CAPER_PATH=absent::variable:last {command}"));
        assert_eq!(outcome.success(), "(app option variable)");
    }
    sandbox.caper(&["check", "-I", "option", "app/main.scm"]).failure("(c)");
}

#[test]
fn the_output_never_replaces_a_source() {
    let sandbox = Sandbox::new();
    let source = "(import (scheme write) (a)) (write a)";
    for name in ["main.scm", "script"] {
        sandbox.write(name, source);
    }
    sandbox.write("a.sld", library("a", "one"));
    sandbox.write("other.scm", HELLO);
    sandbox.shell("ln -s main.scm soft; ln main.scm hard").success();
    for output in ["main.scm", "./main.scm", "soft", "hard", "a.sld", "other.scm"] {
        sandbox.caper(&["build", "main.scm", "-o", output]).failure("would overwrite");
        sandbox
            .caper(&["build", "main.scm", "--emit", "cps", "-o", output])
            .failure("would overwrite");
    }
    sandbox.caper(&["build", "script"]).failure("would overwrite");
    assert_eq!([sandbox.read("main.scm"), sandbox.read("script")], [source.as_bytes(); 2]);
    assert_eq!(sandbox.read("other.scm"), HELLO.as_bytes());
}

#[test]
fn a_failed_build_leaves_the_old_executable_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.build("hello", HELLO);
    sandbox.caper(&["build", "hello.scm", "-l", "absent"]).failure("absent");
    sandbox
        .shell("caper=$(command -v caper); PATH=/absent $caper build hello.scm")
        .failure("install");
    sandbox.caper(&["build", "hello.scm", "-o", "absent/hello"]).failure("absent/hello");
    sandbox.caper(&["build", "hello.scm", "-o", "."]).failure("directory");
    assert_eq!(
        sandbox.shell("./hello; ls -A | grep -v cache").success(),
        "hellohello\nhello.scm\n"
    );
}

#[test]
fn any_name_will_do() {
    let sandbox = Sandbox::new();
    sandbox.write("mes données/-été $x.scm", HELLO);
    let script = "cd 'mes données' && caper build -- '-été $x.scm' && './-été $x' &&
                  caper build ./-*.scm -o @out && ./@out";
    assert_eq!(sandbox.shell(script).success(), "hellohello");
}

#[test]
fn a_static_executable_needs_no_shared_object() {
    let sandbox = Sandbox::new();
    sandbox.write("main.scm", "(display (cons (sin 0.0) (cdr (command-line))))");
    assert_eq!(sandbox.shell("caper build main.scm --static && ./main a").success(), "(0.0 a)");
    let headers = sandbox.shell("readelf -dl main").success();
    assert!(!headers.contains("NEEDED") && !headers.contains("INTERP"), "{headers}");
}

#[test]
fn an_executable_refuses_a_processor_below_its_target() {
    let sandbox = Sandbox::new();
    sandbox.build("hello", HELLO);
    sandbox
        .shell("for n in 3 4; do caper build hello.scm --target-cpu x86-64-v$n -o v$n; done")
        .success();
    let on = |cpu: &str, program: &str| sandbox.shell(&format!("qemu-x86_64 -cpu {cpu} {program}"));
    assert_eq!(on("Nehalem", "hello").stdout, "hello");
    assert_eq!(on("Haswell", "v3").stdout, "hello");
    on("Penryn", "hello")
        .failure("needs an x86-64-v2 processor, and this one lacks SSE4.2, POPCNT\n");
    on("Nehalem", "v3").failure("needs an x86-64-v3 processor, and this one lacks AVX2");
    on("Haswell", "v4").failure("lacks AVX512DQ, AVX512VL\n  build it again with an older");
}

#[test]
fn the_dialect_and_the_case_can_be_chosen() {
    let sandbox = Sandbox::new();
    sandbox.write("main.scm", "(write (list 'Ab (read (open-input-string \"Cd\"))))");
    sandbox.write("strict.scm", "(import (scheme read) (scheme write)) (write (read))");
    for command in ["caper run", "caper"] {
        let run = |rest: &str| sandbox.shell(&format!("echo Ef | {command} {rest}"));
        assert_eq!(run("main.scm").success(), "(ab cd)");
        assert_eq!(run("--no-fold-case main.scm").success(), "(Ab Cd)");
        assert_eq!(run("strict.scm").success(), "Ef");
        assert_eq!(run("--fold-case strict.scm").success(), "ef");
        run("--dialect r7rs main.scm").failure("write");
    }
}

#[test]
fn a_comparator_library_on_the_search_path_is_used() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "vendor/srfi/128.sld",
        "(define-library (srfi 128) (import (scheme base)) (export own) (begin (define own 7)))",
    );
    sandbox.write("main.scm", "(import (scheme write) (srfi 128)) (display own)");
    assert_eq!(sandbox.caper(&["run", "-I", "vendor", "main.scm"]).success(), "7");
}

#[test]
fn a_name_that_a_loaded_file_may_define_draws_a_warning_only_if_it_looks_mistyped() {
    let sandbox = Sandbox::new();
    let warnings = |source: &str| {
        sandbox.write("program.scm", source);
        sandbox.caper(&["check", "program.scm"]).stderr
    };
    assert!(warnings("(frobnicate 1)").contains("`frobnicate` is not defined"));
    assert_eq!(warnings("(load (read)) (frobnicate 1)"), "");
    assert!(warnings("(load (read)) (dispaly 1)").contains("`dispaly` is not defined"));
}
