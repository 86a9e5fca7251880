//! The files that `(caper picture)` writes, as other programs and a shell see them.

use crate::support::Sandbox;

/// A page of each kind at 72 DPI, in blocks so large that JPEG and smoothing leave their middles be.
const PAGES: &str = r#"
    (define (blocks channels depth)
      (let ((picture (pixmap-create 64 96 channels depth)))
        (do ((row 0 (+ row 1))) ((= row 64) (picture-resolution-set! picture 72))
          (do ((col 0 (+ col 1))) ((= col 96))
            (do ((channel 0 (+ channel 1))) ((= channel channels))
              (let ((level (* 50 (modulo (+ (quotient row 32) (* 2 (quotient col 32)) channel) 6))))
                (pixmap-set! picture row col channel (if (= depth 8) level (* level 257)))))))))
    (define pages
      (list (picture->bitmap (blocks 1 8)) (picture->greymap (blocks 1 8))
            (blocks 2 8) (blocks 3 8) (blocks 4 16)))"#;

fn run(sandbox: &Sandbox, program: &str) {
    sandbox.write("make.scm", [PAGES, program].concat());
    sandbox.caper(&["make.scm"]).success();
}

/// The samples in the middle of each block of a PPM file.
fn middles(ppm: &[u8]) -> Vec<u8> {
    let samples = ppm.strip_prefix(b"P6\n96 64\n255\n").expect("a page of the picture's size");
    let places = [16, 48].into_iter().flat_map(|row| [16, 48, 80].map(|col| 3 * (96 * row + col)));
    places.flat_map(|at| samples[at..at + 3].to_vec()).collect()
}

#[test]
fn the_pages_of_a_pdf_file_show_their_pictures() {
    let sandbox = Sandbox::new();
    run(
        &sandbox,
        r#"(picture-write-pages pages "jpeg.pdf")
           (picture-write-pages pages "deflate.pdf" 'compression 'deflate)
           (for-each (lambda (page name) (picture-write (picture->pixmap page 3 8) name))
                     pages '("1.ppm" "2.ppm" "3.ppm" "4.ppm" "5.ppm"))"#,
    );
    for (name, coding, tolerance) in [("jpeg", "jpeg", 3), ("deflate", "image", 1)] {
        let script = format!("qpdf --check {name}.pdf && pdftoppm -r 72 {name}.pdf {name}");
        assert_eq!(sandbox.shell(&script).stderr, "");
        let codings = format!("pdfimages -list {name}.pdf | awk 'NR > 2 {{ print $9 }}'");
        assert_eq!(
            sandbox.shell(&codings).success(),
            format!("ccitt\n{}", format!("{coding}\n").repeat(4))
        );
        for page in 1..=5 {
            let [shown, meant] = [format!("{name}-{page}.ppm"), format!("{page}.ppm")]
                .map(|file| middles(&sandbox.read(&file)));
            let is_close = shown.iter().zip(&meant).all(|(a, b)| a.abs_diff(*b) <= tolerance);
            assert!(is_close, "page {page} of {name}.pdf: {shown:?} for {meant:?}");
        }
    }
}

#[test]
fn a_pdf_file_has_true_sizes_and_keeps_text_as_text() {
    let sandbox = Sandbox::new();
    run(
        &sandbox,
        r#"(define (page height width xres yres)
             (picture-resolution-set! (greymap-create height width) xres yres))
           (picture-write-pages
            (list (page 98 408 204 98) (greymap-create 300 150) (page 100 70000 72 72)
                  (page 1 1 1e300 1e-300))
            "a.pdf" 'title "a) >> endobj \\ (" 'author "Αθήνα 東京 😀")"#,
    );
    sandbox.shell("qpdf --check a.pdf").success();
    let report = sandbox.shell("pdfinfo -enc UTF-8 -l 4 a.pdf").success();
    for line in [
        " a) >> endobj \\ (\n",
        " Αθήνα 東京 😀\n",
        " 144 x 72 pts",
        " 36 x 72 pts",
        " 14000 x 20 pts",
        " 0.01 x 14400 pts",
    ] {
        assert!(report.contains(line), "no `{line}` in {report}");
    }
    assert_eq!(sandbox.shell("grep -ac '/UserUnit 5/' a.pdf").success(), "1\n");
}

#[test]
fn imagemagick_reads_each_lossless_format_as_it_was_meant() {
    let sandbox = Sandbox::new();
    run(
        &sandbox,
        r#"(for-each (lambda (page number)
                       (for-each (lambda (extension)
                                   (picture-write page (string-append number extension) 'compression 'lzw))
                                 '(".pam" ".png" ".tif" ".webp")))
                     pages '("1" "2" "3" "4" "5"))
           (picture-write-pages pages "all.tif")"#,
    );
    let script =
        "for n in 1 2 3 4 5; do for file in $n.pam $n.png $n.tif $n.webp all.tif[$((n - 1))]
                  do convert $file -depth 8 rgba:- | cksum; done | uniq; done | wc -l";
    assert_eq!(sandbox.shell(script).success(), "5\n");
}

#[test]
fn pictures_go_down_a_pipe_and_a_failure_leaves_the_old_file_alone() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "emit",
        r#"(import (scheme base) (scheme process-context) (caper picture))
           (define page (greymap-create 300 300))
           (define (wait add-page)
             (add-page page)
             (write-string "ready\n")
             (flush-output-port)
             (read-line))
           (case (string->symbol (cadr (command-line)))
             ((one) (picture-write page (current-output-port) 'format 'png))
             ((many) (picture-write-pages (list page page) (current-output-port) 'format 'tif))
             ((large) (picture-write page "old.tif"))
             ((wait) (call-with-picture-pages "old.tif" wait)))"#,
    );
    assert_eq!(sandbox.shell("./emit one | identify -format '%m %w' -").success(), "PNG 300");
    assert_eq!(sandbox.shell("./emit many | identify -format '%m ' -").success(), "TIFF TIFF ");
    sandbox.write("old.tif", "old");
    sandbox.shell("trap '' XFSZ; ulimit -f 20; ./emit large").failure("old.tif: File too large");
    let killed =
        "mkfifo in out; ./emit wait <> in > out & read line < out; kill -9 $!; wait; rm in out";
    sandbox.shell(killed).success();
    assert_eq!(sandbox.shell("ls -A; cat old.tif").success(), "emit\nemit.scm\nold.tif\nold");
}
