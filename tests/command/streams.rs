//! Programs whose ports lead to pipes, full disks and files in other encodings.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::Sandbox;

#[test]
fn output_that_cannot_be_delivered() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "count",
        r#"(define limit (string->number (cadr (argv))))
           (define port (if (null? (cddr (argv))) (current-output-port) (open-output-file (caddr (argv)))))
           (do ((n 0 (+ n 1))) ((= n limit)) (display n port) (newline port))
           (set! port #f)
           (gc)"#,
    );
    let endless = sandbox.shell("(./count -1; echo $? >status) | head -2; cat status");
    assert_eq!(endless.success(), "0\n1\n0\n");

    let full = "cannot write to standard output: no space left on device";
    sandbox.shell("./count 1 >/dev/full").failure(full);
    sandbox.shell("./count -1 >/dev/full").failure(&format!("{full}\n"));
    sandbox.shell("./count 1 /dev/full").failure("cannot write to \"/dev/full\": no space");
    sandbox.shell("./count 1 >&-").failure("cannot write to standard output: bad file descriptor");
    sandbox.shell("ulimit -f 8; ./count -1 big").failure("file too large");
}

#[test]
fn the_commands_own_output_that_cannot_be_delivered() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.scm", "(if)");
    sandbox.write("doubtful.scm", "(define (f) (g)) (display 1)");
    assert_eq!(sandbox.shell("caper check bad.scm 2>/dev/full").status, 2);
    assert_eq!(sandbox.shell("caper run doubtful.scm 2>/dev/full").success(), "1");
    sandbox.shell("caper --help >/dev/full").failure("no space left");
    sandbox.shell("ulimit -f 8; caper build doubtful.scm").failure("file too large");
}

#[test]
fn output_is_flushed_in_order_however_the_run_ends() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "end",
        r#"(display "kept" (open-output-file "file"))
           (display "one ") (display "two " (current-error-port)) (display "three ")
           (dynamic-wind (lambda () #f)
                         (lambda ()
                           (case (read)
                             ((emergency) (emergency-exit 5))
                             ((false) (exit #f))
                             ((wide) (exit 256))
                             ((error) (error "four"))))
                         (lambda () (display "after ")))"#,
    );
    let end = |how: &str| {
        let script = format!("echo {how} | ./end >both 2>&1; echo $? $(head -1 both) $(cat file)");
        sandbox.shell(&script).success()
    };
    assert_eq!(end("plain"), "0 one two three after kept\n");
    assert_eq!(end("emergency"), "5 one two three kept\n");
    assert_eq!(end("false"), "1 one two three after kept\n");
    assert_eq!(end("wide"), "255 one two three after kept\n");
    assert_eq!(end("error"), "2 one two three error: four kept\n");
}

#[test]
fn a_dialogue_over_pipes_never_stalls() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "talk",
        r#"(writeln (char-ready?))
           (writeln (read-line))
           (writeln (read))
           (writeln (read-char))"#,
    );
    let mut command = sandbox.command(sandbox.path("talk"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut exchange = |sent: &[u8]| {
        child.stdin.as_ref().unwrap().write_all(sent).unwrap();
        lines.next().unwrap().unwrap()
    };
    assert_eq!(exchange(b""), "#f");
    assert_eq!(exchange(b"a\r"), "a");
    assert_eq!(exchange(b"\n(b)\xC3"), "(b)");
    assert_eq!(exchange(b"\xA9"), "é");
    assert!(child.wait().unwrap().success());
}

#[test]
fn ports_that_are_never_closed_do_not_use_up_descriptors() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "leak",
        r#"(do ((n 0 (+ n 1))) ((= n 2000))
             (write n (open-output-file (number->string (modulo n 1000))))
             (read-char (open-input-file "leak.scm"))
             (when (< n 100) (popen/r "true")))
           (display (call-with-input-file "0" read))
           (write (map open-input-file (make-list 100 "leak.scm")))"#,
    );
    assert_eq!(sandbox.shell("ulimit -n 32; ./leak").failure("too many open files"), "1000");
}

const COPY: &str = r#"
    (define text (call-with-input-file (cadr (argv)) (lambda (port) (read-string 1000 port))))
    (call-with-output-file "copy" (lambda (port) (write-string text port)))
    (display (string-length text))
    (when (pair? (cddr (argv))) (display #\x3bb))"#;

#[test]
fn latin_1_treats_strings_as_bytes() {
    let sandbox = Sandbox::new();
    let bytes: Vec<u8> = [0xFF, 0xFE, 0xC3, 0xA9].into_iter().chain(0..=255).collect();
    sandbox.write("é", &bytes);
    sandbox.write("copy.scm", COPY);
    for command in ["caper run --encoding latin-1 copy.scm", "caper --encoding latin-1 copy.scm"] {
        assert_eq!(sandbox.shell(&format!("rm -f copy; {command} é")).success(), "260");
        assert_eq!(sandbox.read("copy"), bytes);
        sandbox.shell(&format!("{command} é lambda")).failure("its encoding has no U+03BB");
    }
}

#[test]
fn a_file_name_that_is_not_utf8_can_be_opened() {
    let sandbox = Sandbox::new();
    sandbox.build("program", COPY);
    let script = r#"name=$(printf 'caf\351'); echo text >"$name"; ./program "$name""#;
    assert_eq!(sandbox.shell(script).success(), "5");
}

#[test]
fn no_file_takes_the_place_of_a_closed_standard_stream() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "work",
        r#"(define source (open-input-file "work.scm"))
           (define result (open-output-file "result"))
           (define spare (open-output-file "spare"))
           (display "progress") (flush-output-port)
           (display "trouble" (current-error-port))
           (write (eof-object? (read-char)) result)
           (for-each close-port (list source result spare))"#,
    );
    for command in ["./work", "caper run -O0 work.scm", "caper work.scm"] {
        let with = |closed: &str| {
            sandbox
                .shell(&format!("{command} >/dev/null 2>&1 {closed}; echo $? $(cat result spare)"))
        };
        assert_eq!(with("<&-").success(), "0 #t\n");
        assert_eq!(with("2>&-").success(), "0 #t\n");
        assert_eq!(with(">&-").success(), "2 #t\n");
        assert_eq!(with("<&- >&- 2>&-").success(), "2 #t\n");
    }
    sandbox.shell("rm work; caper build work.scm <&- >&- 2>&- && test -x work").success();
    sandbox.shell("caper --version >&-").failure("bad file descriptor");
}

#[test]
fn only_standard_output_ends_a_program_quietly() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "feed",
        r#"(define port (open-output-file (cadr (argv))))
           (define (await-departure) (do () ((file-exists? "gone")) (sleep 0.01)))
           (case (string->symbol (caddr (argv)))
             ((flood) (do () (#f) (display "more" port)))
             ((close) (await-departure) (display 1 port) (close-port port))
             ((leave) (await-departure) (display 1 port)))"#,
    );
    for command in ["./feed", "caper run -O0 feed.scm", "caper feed.scm"] {
        for how in ["flood", "close", "leave"] {
            let reader = "rm -f fifo gone; mkfifo fifo; (true <fifo; touch gone) &";
            // A reader that outlived its round would mislead the next.
            let script = format!("{reader} {command} fifo {how}; status=$?; wait; exit $status");
            let outcome = sandbox.shell(&script);
            outcome.failure("cannot write to \"fifo\": broken pipe");
        }
        let piped = |how: &str| {
            sandbox
                .shell(&format!("({command} {how}; echo $? >status) | true; cat status"))
                .success()
        };
        assert_eq!(piped("/dev/stdout flood"), "0\n");
        assert_eq!(piped("/dev/stderr flood 2>&1 >/dev/null"), "2\n");
    }
}

#[test]
fn text_that_is_also_utf16_reads_back_as_it_was_written() {
    // The system's directory for temporary files may have no extended attributes.
    let directory = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write(
        "nulls.scm",
        r#"(define file (cadr (argv)))
           (define (length-read) (string-length (read-string 99 (open-input-file file))))
           (call-with-output-file file
             (lambda (port) (display "o" port) (flush-output-port port) (display "\x0;k\x0;\n\x0;" port)))
           (display (length-read))
           (system (string-append "printf 'n\\0o\\0\\n\\0' >" file))
           (display (length-read))"#,
    );
    let file = directory.path().join("text");
    assert_eq!(sandbox.caper(&["nulls.scm", file.to_str().unwrap()]).success(), "63");
}

#[test]
fn a_name_for_an_open_descriptor_adds_to_what_it_has_had() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "both",
        r#"(display "one ")
           (call-with-output-file "stdout" (lambda (port) (display "two " port)))
           (display "three")"#,
    );
    // A link like `/dev/stdout`, but one that a mistake may safely replace.
    sandbox.shell("ln -s /proc/self/fd/1 stdout").success();
    let logged = |command: &str| {
        sandbox
            .shell(&format!("echo old >log; {command} >>log; test -L stdout && cat log"))
            .success()
    };
    for command in ["./both", "caper run -O0 both.scm", "caper both.scm"] {
        assert_eq!(logged(command), "old\none two three");
        assert_eq!(sandbox.shell(&format!("{command} >log; cat log")).success(), "one two three");
    }
    let emit = "caper build both.scm --emit core";
    assert_eq!(logged(&format!("{emit} -o stdout")), logged(emit));
}
