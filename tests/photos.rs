//! The example that makes thumbnails, by itself and under GNU parallel.

mod support;

use support::{Sandbox, repository};

/// Prints the size of each picture that is named, and whether it has any light pixel.
const INSPECT: &str = r#"
    (for-each (lambda (file)
                (let ((picture (picture->greymap (picture-read file))))
                  (format #t "~a ~a ~a~%" (picture-height picture) (picture-width picture)
                          (positive? (apply + (vector->list (greymap-histogram picture) 0 64))))))
              (cdr (command-line)))"#;

fn sandbox_with_photographs(count: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    let source = repository().join("examples/photos.scm");
    sandbox.caper(&["build", source.to_str().unwrap(), "-o", "photos"]).success();
    sandbox.write("inspect.scm", INSPECT);
    let script = format!(
        "mkdir in; convert -size 600x400 gradient:navy-maroon in/1.jpg
         for n in $(seq 2 {count}); do cp in/1.jpg in/$n.jpg; done"
    );
    sandbox.shell(&script).success();
    sandbox
}

#[test]
fn it_shrinks_and_captions_and_goes_on_past_a_bad_file() {
    let sandbox = sandbox_with_photographs(1);
    sandbox
        .shell("convert in/1.jpg -rotate 90 'in/$(a) b.png'; head -c 400 in/1.jpg >in/cut.jpg")
        .success();
    let outcome = sandbox.shell("./photos --size 300 --caption 'Lisbon ~a' out in/*");
    assert_eq!(outcome.status, 1);
    assert_eq!(outcome.stderr, "photos: picture-thumbnail: in/cut.jpg: the file is truncated\n");
    assert_eq!(sandbox.shell("caper inspect.scm out/in/*").success(), "300 200 #t\n200 300 #t\n");

    let again = "rm in/cut.jpg out/in/1.jpg; ls in/* | ./photos --size 30 out; caper inspect.scm out/in/1.jpg";
    assert_eq!(sandbox.shell(again).success(), "out/in/1.jpg\n20 30 #f\n");
    assert!(sandbox.shell("./photos --size big out").stderr.contains("usage: photos"));
}

#[test]
fn a_job_that_was_killed_under_gnu_parallel_is_resumed() {
    let sandbox = sandbox_with_photographs(12);
    sandbox.write("job", r#"echo $$ >"$1.pid"; CAPER_THREADS=1 exec ./photos out "$@""#);
    let parallel = "parallel --will-cite --joblog log --resume-failed -n 4 exec sh job :::: files";
    // The second job waits at its third file, which is a pipe, and is killed there.
    let first_run = format!(
        "seq -f in/%g.jpg 12 >files; rm in/7.jpg; mkfifo in/7.jpg
         {parallel} >first & exec 3>in/7.jpg
         kill -KILL $(cat in/5.jpg.pid); wait $!; echo $?; ls out/in | wc -l"
    );
    assert_eq!(sandbox.shell(&first_run).success(), "1\n10\n");
    let second_run = format!("rm in/7.jpg; cp in/1.jpg in/7.jpg; {parallel}");
    assert_eq!(sandbox.shell(&second_run).success(), "out/in/7.jpg\nout/in/8.jpg\n");
    assert_eq!(sandbox.shell("caper inspect.scm out/in/*").success(), "341 512 #f\n".repeat(12));
}
