//! What a signal leaves behind when it ends a program or a build.

use crate::support::Sandbox;

/// Writes to three ports, says so with a file, and then keeps busy in the way that it is told to.
const BUSY: &str = r#"
    (define log (open-output-file "log"))
    (define bytes (open-binary-output-file "bytes"))
    (define (ready) (close-port (open-output-file "ready")))
    (define (spin) (spin))
    (define (count) (do ((n 0 (+ n 1))) (#f) (display n) (newline) (when (= n 0) (ready))))
    (display "logge" log) (write-char #\d log)
    (write-u8 66 bytes)
    (case (string->symbol (cadr (argv)))
      ((spin) (display "shown") (ready) (spin))
      ((allocate) (display "shown") (ready) (do () (#f) (set! bytes (cdr (cons (make-vector 99) bytes)))))
      ((multiply) (display "shown") (ready) (do () (#f) (display (expt 7 300000000) log)))
      ((read) (display "shown") (ready) (read-line (open-input-file "fifo")))
      ((sleep) (display "shown") (ready) (sleep 1000))
      ((count) (count))
      ((transcribe) (transcript-on "transcript") (display "shown") (ready) (spin)))
    (close-port log)
    (close-port bytes)"#;

/// Starts the command, and signals it once it has made the file `ready`. Prints its status. A shell
/// would ignore Ctrl-C for a command in the background.
fn signalled(command: &str, signal: &str) -> String {
    format!(
        "rm -f ready; env --default-signal {command} &
         while [ ! -e ready ] && kill -0 $!; do sleep 0.01; done
         sleep 0.05; kill -{signal} $!; wait $! 2>/dev/null; echo $? >status;"
    )
}

fn busy() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.build("busy", BUSY);
    sandbox.shell("mkfifo fifo").success();
    sandbox
}

#[test]
fn buffers_are_flushed_whatever_the_signal_and_the_work() {
    let sandbox = busy();
    let ending = |command: &str, signal: &str| {
        let script = signalled(command, signal) + "echo '' $(cat status log bytes)";
        sandbox.shell(&format!("ulimit -c 0; exec 3<>fifo; {script}")).success()
    };
    for command in ["./busy", "caper run -O0 busy.scm", "caper busy.scm"] {
        for work in ["spin", "allocate", "multiply", "read", "sleep"] {
            assert_eq!(
                ending(&format!("{command} {work}"), "TERM"),
                "shown 143 loggedB\n",
                "{work}"
            );
        }
    }
    for (name, number) in [("HUP", 1), ("INT", 2), ("QUIT", 3), ("USR1", 10), ("ALRM", 14)] {
        assert_eq!(ending("./busy spin", name), format!("shown {} loggedB\n", 128 + number));
    }
    ending("./busy transcribe", "TERM");
    assert_eq!(sandbox.read("transcript"), b"shown");
}

#[track_caller]
fn assert_counts(output: &[u8]) {
    let numbers = (0..).flat_map(|n: u64| format!("{n}\n").into_bytes());
    assert!(!output.is_empty() && output.iter().copied().eq(numbers.take(output.len())));
}

#[test]
fn a_signal_in_the_middle_of_writing_repeats_and_skips_nothing() {
    let sandbox = busy();
    for _ in 0..5 {
        sandbox.shell(&signalled("./busy count >numbers", "TERM")).success();
        assert_counts(&sandbox.read("numbers"));
    }
}

#[test]
fn a_reader_that_has_stalled_delays_the_end_only_briefly() {
    let sandbox = busy();
    let stalled = signalled("./busy count >fifo", "TERM");
    let script =
        format!("exec 3<>fifo; {stalled} exec 4<fifo 3>&-; cat <&4 >numbers; cat status log");
    assert_eq!(sandbox.shell(&script).success(), "143\nlogged");
    assert_counts(&sandbox.read("numbers"));
}

#[test]
fn a_signal_lets_an_image_file_be_finished() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "paint",
        r#"(define page (bitmap-create 2000 2000))
           (close-port (open-output-file "ready"))
           (do () (#f) (bitmap-writepng page "out/page.png"))"#,
    );
    for _ in 0..3 {
        let script = format!("mkdir -p out; {} cat status; ls -A out", signalled("./paint", "INT"));
        let left = sandbox.shell(&script).success();
        // On a busy machine, the signal may come before the first page is begun.
        assert_eq!(left.trim_end_matches("page.png\n"), "130\n");
    }
}

#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "deaf",
        r#"(disable-interrupt) (enable-interrupt)
           (display (system "for it in HUP INT TERM; do kill -$it $PPID $$; done; sleep 0.1"))"#,
    );
    for command in ["./deaf", "caper deaf.scm", "caper run deaf.scm"] {
        assert_eq!(sandbox.shell(&format!("trap '' HUP INT TERM; {command}")).success(), "0");
    }
}

#[test]
fn children_are_waited_for_though_the_parent_ignores_their_end() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "parent.scm",
        r#"(define pipe (popen/r "echo heard"))
           (display (list (system "exit 3") (read-line pipe)))
           (close-port pipe)"#,
    );
    let script = "careless() { env --ignore-signal=CHLD \"$@\"; }
                  careless caper build parent.scm && careless ./parent && careless caper parent.scm";
    assert_eq!(sandbox.shell(script).success(), "(3 heard)(3 heard)");
}

#[test]
fn runaway_recursion_is_an_error_though_the_parent_blocks_every_signal() {
    let sandbox = Sandbox::new();
    sandbox.build("spiral", "(define (spiral) (+ 1 (spiral))) (display (spiral))");
    for command in ["./spiral", "caper spiral.scm"] {
        let script = format!("CAPER_MAX_STACK=8M env --block-signal {command}");
        sandbox.shell(&script).failure("stack overflow");
    }
}

#[test]
fn a_build_that_is_stopped_leaves_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.scm", "(display 1)");
    sandbox.write("macro.scm", "(define-macro (one) 1) (display (one))");
    sandbox.write("out/program", "old");
    sandbox.write("bin/cc", "#!/bin/sh\nmktemp; touch program \"$HOME/ready\"; sleep 1000; true");
    sandbox.shell("chmod +x bin/cc; mkdir scratch").success();
    for (command, signal, status) in [
        ("build -o out/program plain.scm", "INT", 130),
        ("build -o out/program macro.scm", "TERM", 143),
        ("run plain.scm", "HUP", 129),
    ] {
        let build =
            signalled(&format!("PATH=$PWD/bin:$PATH TMPDIR=scratch caper {command}"), signal);
        let left = sandbox.shell(&(build + "cat status out/program; find scratch out -mindepth 1"));
        assert_eq!(left.success(), format!("{status}\noldout/program\n"));
    }
}
