//! Images that go where a program's text goes, and the warnings that come with flawed ones.

use crate::support::Sandbox;

#[test]
fn images_keep_their_place_among_the_text() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "emit",
        r#"(import (scheme base) (scheme process-context) (caper image))
           (define image (string->bitmap "A" 1 8))
           (write-string "one ")
           (bitmap-writepbm image (cadr (command-line)))
           (write-string " two ")
           (bitmap-writepbm image (cadr (command-line)))"#,
    );
    let expected = "one P4\n8 1\nA two P4\n8 1\nA";
    for (script, before) in [
        ("./emit /dev/stdout | cat", ""),
        ("./emit /dev/stdout > log; cat log", ""),
        ("echo old > log; ./emit /dev/stdout >> log; cat log", "old\n"),
        ("./emit /dev/fd/3 > log 3>&1; cat log", ""),
        ("./emit /dev/stderr > log 2>&1; cat log", ""),
        ("mkfifo pipe; ./emit pipe > pipe & cat pipe; wait; rm pipe", ""),
    ] {
        assert_eq!(sandbox.shell(script).success(), [before, expected].concat(), "{script}");
    }
    assert_eq!(sandbox.shell("ls -A").success(), "emit\nemit.scm\nlog\n");
    sandbox.shell("./emit /dev/stdin < log").failure("/dev/stdin: Bad file descriptor");
}

#[test]
fn only_standard_output_may_lose_its_reader_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("big.scm", "(greymap-writepgm (greymap-create 999 999) (cadr (command-line)))");
    let run =
        |words: &str| sandbox.shell(&format!("(caper big.scm {words}; echo $? >&2) | true")).stderr;
    assert_eq!(run("/dev/stdout"), "0\n");
    assert!(run("/dev/fd/3 3>&1 >/dev/null").contains("Broken pipe"));
}

#[test]
fn a_short_page_gets_one_line_after_the_text_so_far() {
    let sandbox = Sandbox::new();
    sandbox.write("make.scm", r#"(bitmap-writetiff (bitmap-create 5 8) "fax.tif")"#);
    sandbox.caper(&["make.scm"]).success();
    let mut bytes = sandbox.read("fax.tif");
    // The directory's second and tenth entries hold the rows in the page and in a strip.
    (bytes[30], bytes[126]) = (7, 7);
    sandbox.write("fax.tif", bytes);
    sandbox.write(
        "read.scm",
        r#"(display "rows ") (display (bitmap-height (bitmap-readtiff "fax.tif")))"#,
    );
    assert_eq!(
        sandbox.shell("caper read.scm 2>&1 | cat").success(),
        "rows warning: fax.tif: page 0: 2 rows of fax data are damaged or missing\n7"
    );
}
