//! The workers of `(caper parallel)` as processes: their output, their deaths, and signals.

use std::collections::BTreeSet;

use crate::support::Sandbox;

const PROGRAM: &str = r#"
    (import (scheme base) (scheme file) (scheme write) (scheme process-context) (srfi 1)
            (only (caper inlab) system popen/w) (caper parallel))
    (define (spin) (spin))
    (define (print-lines port width count)
      (parallel-for-each
        (lambda (item)
          (do ((n 0 (+ n 1))) ((= n count))
            (for-each (lambda (part) (display part port) (flush-output-port port))
                      (list item " " n " " (make-string width (integer->char (+ 97 item))) "\n"))))
        (iota 8)
        'progress (lambda (done total) (display "done " port) (display done port) (newline port))))
    (define (busy item)
      (display "started\n")
      (system (string-append "echo $PPID >>workers; touch ready" (number->string item)))
      (spin))
    (case (string->symbol (cadr (command-line)))
      ((short) (print-lines (current-output-port) 30 2000))
      ((long) (print-lines (current-output-port) 200000 5))
      ((errors) (print-lines (current-error-port) 9000 50))
      ((endless) (parallel-for-each (lambda (item) (do () (#f) (display "more\n"))) '(1 2)))
      ((busy) (parallel-for-each busy '(1 2)))
      ((deep) (parallel-map (lambda (item) (let deeper () (+ 1 (deeper)))) '(1)))
      ((sorted) (let ((sorter (popen/w "sort >sorted; touch finished")))
                  (parallel-for-each - '(1 2) 'receive
                    (lambda (item result) (write result sorter) (newline sorter)
                                          (when (= item 2) (close-port sorter))))))
      ((count) (display (parallel-worker-count))))"#;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.build("work", PROGRAM);
    sandbox
}

#[test]
fn lines_are_neither_repeated_nor_torn() {
    let sandbox = sandbox();
    for (job, width, count) in [("short", 30, 2000), ("long", 200_000, 5), ("errors", 9000, 50)] {
        let line = |item: u8, n| {
            format!("{item} {n} {}", char::from(b'a' + item).to_string().repeat(width))
        };
        let lines = (0..8).flat_map(|item| (0..count).map(move |n| line(item, n)));
        let expected: BTreeSet<String> =
            lines.chain((1..=8).map(|n| format!("done {n}"))).collect();
        let output = sandbox.shell(&format!("CAPER_THREADS=4 ./work {job} 2>&1 | cat")).success();
        assert_eq!(output.lines().count(), expected.len(), "{job}");
        assert!(output.lines().map(String::from).collect::<BTreeSet<_>>() == expected, "{job}");
    }
}

#[test]
fn a_program_whose_reader_has_gone_ends_quietly() {
    let script = "{ CAPER_THREADS=2 ./work endless; echo $? >status; } | head -1; cat status";
    assert_eq!(sandbox().shell(script).success(), "more\n0\n");
}

#[test]
fn closing_a_pipe_that_workers_share_does_not_hang() {
    let script = "./work sorted; until [ -e finished ]; do sleep 0.01; done; cat sorted";
    assert_eq!(sandbox().shell(script).success(), "-1\n-2\n");
}

/// Runs `command` once two workers are busy. Prints the output, the status, and any worker that is
/// still running after `grace`.
fn when_busy(program: &str, command: &str, grace: &str) -> String {
    format!(
        "rm -f ready? workers; CAPER_THREADS=2 setsid env --default-signal {program} busy 2>&1 &
         until [ -e ready1 ] && [ -e ready2 ]; do sleep 0.01; done; sleep 0.1
         running() {{ for id in $(cat workers); do grep -qs '^State:.[^Z]' /proc/$id/status && echo $id; done; }}
         {command}; wait $! 2>/dev/null; echo $?; {grace}; running; true"
    )
}

#[test]
fn no_worker_outlives_its_parent() {
    let sandbox = sandbox();
    for program in ["./work", "caper work.scm"] {
        for (command, status) in [("kill -INT -$!", 130), ("kill -INT $!", 130), ("kill $!", 143)] {
            let output = sandbox.shell(&when_busy(program, command, "true")).success();
            assert_eq!(output, format!("started\nstarted\n{status}\n"), "{command}");
        }
    }
    // A parent that is killed outright cannot wait for them.
    let grace = r#"for try in $(seq 500); do [ "$(running)" ] && sleep 0.01; done"#;
    let output = sandbox.shell(&when_busy("./work", "kill -KILL $!", grace)).success();
    assert_eq!(output, "started\nstarted\n137\n");
}

#[test]
fn a_worker_that_dies_is_an_error() {
    let sandbox = sandbox();
    let output =
        sandbox.shell(&when_busy("./work", "kill -KILL $(head -1 workers)", "true")).success();
    let error = "error: parallel-for-each: a worker was killed by signal 9 while it worked on ";
    assert!(output.contains(error) && output.ends_with("\n2\n"), "{output}");

    let overflow = sandbox.shell("CAPER_MAX_STACK=8M ./work deep");
    assert!(overflow.stderr.starts_with("error: stack overflow"), "{overflow:?}");
    overflow.failure("parallel-map: a worker ended with status 2 while it worked on 1");
}

#[test]
fn the_count_follows_the_setting_or_else_the_affinity() {
    let sandbox = sandbox();
    assert_eq!(sandbox.shell("CAPER_THREADS=5 ./work count").success(), "5");
    let one_core = "taskset -c $(taskset -cp $$ | grep -o '[0-9]*$') ./work count";
    assert_eq!(sandbox.shell(one_core).success(), "1");
    let refused = sandbox.shell("CAPER_THREADS=0 ./work count");
    refused.failure("CAPER_THREADS should be a positive whole number, but it is \"0\"");
}
