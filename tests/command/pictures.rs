//! What a program that uses pictures is compiled to.

use crate::support::Sandbox;

fn built(body: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .build("tool", &format!("(import (scheme base) (caper picture) (caper parallel)) {body}"));
    sandbox
}

#[test]
fn an_executable_carries_only_the_formats_and_operations_that_it_reaches() {
    const PARTS: [&str; 6] = [
        "jpeg::decode",
        "image_webp::decoder",
        "write::pdf",
        "filter::median",
        "ab_glyph",
        "x11rb_protocol",
    ];
    for (body, expected) in [
        ("(bitmap-writetiff (bitmap-create 1 1) \"a\")", &[][..]),
        ("(picture-read \"a\")", &["jpeg::decode", "image_webp::decoder"]),
        ("(picture-write (text->picture \"a\" 9) \"a\")", &["write::pdf", "ab_glyph"]),
        (
            "(parallel-map (lambda (p) (picture-median p 3)) (list (pixmap-create 1 1)))",
            &["filter::median"],
        ),
    ] {
        let symbols = built(body).shell("nm --demangle tool").success();
        let carried: Vec<&str> = PARTS.into_iter().filter(|part| symbols.contains(part)).collect();
        assert_eq!(carried, expected, "{body}");
    }
}

#[test]
fn samples_are_read_and_written_without_a_call() {
    let sandbox = built(
        "(define (swap! p)
           (do ((k 0 (+ k 1))) ((= k (pixmap-channels p)))
             (let ((first (pixmap-ref p k k k)))
               (pixmap-set! p k k k (pixmap-ref p (+ k 1) k k))
               (pixmap-set! p (+ k 1) k k first))))
         (for-each swap! (list (pixmap-create 9 9) (pixmap-create 9 9 4 16)))",
    );
    let symbols = sandbox.shell("./tool && nm tool").success();
    assert!(!symbols.contains("pixmap-ref") && !symbols.contains("pixmap-set!"));
}
