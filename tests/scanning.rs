//! The examples that clean and read scanned pages, on the sample beside them and on pages made here.

mod support;

use support::{Sandbox, repository};

const LETTER: &str = "\
Dear Keeper,
Thank you for your report of 14 March. The new lens
was packed in six crates, and left the quay on Friday.
Just before it is fitted, please clean the brass frame,
oil the bearings and check that the table is level.
A beam that is off by a degree will miss every ship
beyond 25 miles; we would rather not hear of it.

As for your list: the paint, the wicks and 308 gallons
of oil will follow in May. We cannot supply a piano.
Visitors may climb the tower between 9 and 6, except
in fog or a freezing gale. Keep them away from the
clockwork, and have each one sign the book.
Yours faithfully,
The Harbour Office

";

/// Writes pages of 3 to 6 lines, in the order in which they should be taken.
const MAKE_SCANS: &str = r#"
(import (scheme base) (srfi 1) (caper picture))
(define (page count degrees)
  (let ((text (apply string-append (make-list count "The tide turns at six in the evening\n"))))
    (picture-rotate (picture-paste (pixmap-create 700 600) (text->picture text 28) 200 70) degrees)))
(define (on-table page)
  (let ((light (picture-resize (bytevector->greymap (bytevector 20 130) 1 2) 1000 900)))
    (picture-multiply (picture-paste (picture-pad (pixmap-create 1 1) 999 0 899 0 'background 70)
                                     (picture-rotate (picture->pixmap page 4) -4) 100 100)
                      light)))
(picture-write (on-table (page 3 0)) "scans/Page2.JPG")
(picture-write-pages (map picture->bitmap (list (page 4 3) (page 5 -2))) "scans/page9.tif")
(picture-write (page 6 0) "scans/page10.png")
"#;

/// Prints each page's lines, its skew, and whether it is cropped.
const DESCRIBE: &str = r#"
(import (scheme base) (scheme write) (caper picture))
(picture-for-each-page
 (lambda (number page)
   (let-values (((degrees confidence) (picture-skew page)))
     (write (list (length (picture-lines page)) (< (abs degrees) 0.3) (< (picture-height page) 250)))))
 "scans/all.tif")
"#;

const TITLE: &str = "Orders for the night watch of the harbour";
const LEFT: &str = "Light the lamp at dusk and\nwind the clockwork every\nhour. Keep the glass free\n\
                    of salt, and write down the\nname of each passing ship.\nNever leave the tower.";
const RIGHT: &str = "When fog comes in, ring\nthe bell twice a minute\nuntil you can see the far\n\
                     buoy again. Put out the\nflame at dawn, and then\ndraw all 8 curtains.";
const SAMPLE: &str = "the quick brown fox jumps over a lazy dog,\nand five boxing wizards jump quickly\n\
                      through the high hedge behind them.";

fn sandbox_with(example: &str) -> Sandbox {
    let (sandbox, folder) = (Sandbox::new(), repository().join("examples/scanning"));
    for name in ["letter.tif", "sample.png", "sample.txt"] {
        std::fs::copy(folder.join(name), sandbox.path(name)).unwrap();
    }
    let source = folder.join(example).with_extension("scm");
    sandbox.caper(&["build", source.to_str().unwrap(), "-o", example]).success();
    sandbox
}

fn run_program(sandbox: &Sandbox, source: &str) -> String {
    sandbox.write("program.scm", source);
    sandbox.caper(&["run", "program.scm"]).success()
}

#[test]
fn clean_gathers_a_folder_in_order_and_goes_on_past_a_bad_file() {
    let sandbox = sandbox_with("clean");
    let clean =
        |arguments: &str| sandbox.shell(&format!("./clean {arguments} 2>&1; echo $?")).success();
    sandbox.shell("mkdir scans empty && echo words > scans/notes.txt").success();
    run_program(&sandbox, MAKE_SCANS);
    // The second time, the output is in the folder.
    for output in ["scans/all.tif", "empty/../scans/all.tif"] {
        let progress = format!(
            "1/4 scans/Page2.JPG, page 1\n2/4 scans/page9.tif, page 1\n3/4 scans/page9.tif, page 2\n\
             4/4 scans/page10.png, page 1\nwrote {output}: 4 pages, 0 failed\n0\n"
        );
        assert_eq!(clean(&format!("-o {output} scans")), progress);
    }
    assert_eq!(run_program(&sandbox, DESCRIBE), "(3 #t #t)(4 #t #t)(5 #t #t)(6 #t #t)");

    sandbox.write("cut.png", &sandbox.read("scans/page10.png")[..2000]);
    let progress = clean("-o out.pdf sample.txt cut.png missing.jpg letter.tif");
    for bad in ["sample.txt", "cut.png", "missing.jpg"] {
        assert!(
            progress.lines().any(|it| it.starts_with("failed: ") && it.contains(bad)),
            "{progress}"
        );
    }
    assert!(progress.ends_with("wrote out.pdf: 2 pages, 3 failed\n1\n"), "{progress}");
    assert_eq!(
        sandbox.shell("qpdf --check out.pdf >/dev/null && qpdf --show-npages out.pdf").success(),
        "2\n"
    );

    let before = [sandbox.read("out.pdf"), sandbox.read("letter.tif")];
    assert!(clean("-o out.pdf empty cut.png").ends_with("there are no pages to write\n2\n"));
    assert!(clean("-o letter.tif ./letter.tif").ends_with("both the output and an input\n2\n"));
    assert!(before == [sandbox.read("out.pdf"), sandbox.read("letter.tif")]);
    for arguments in ["", "-o out.pdf", "-o out.jpg scans", "sample.png sample.png letter.tif"] {
        sandbox.shell(&format!("./clean {arguments}")).failure("usage: clean");
    }
}

#[test]
fn ocr_reads_the_letter_and_a_page_of_two_columns() {
    let sandbox = sandbox_with("ocr");
    let text = sandbox.shell(r#"./ocr sample.png "$(cat sample.txt)" letter.tif 2>progress"#);
    assert_eq!(text.success(), LETTER);
    for wrong in ["abc".to_owned(), "mw".repeat(36)] {
        sandbox
            .shell(&format!("./ocr sample.png {wrong} letter.tif"))
            .failure("the text does not fit");
    }

    run_program(
        &sandbox,
        &format!(
            r#"(import (scheme base) (caper picture))
               (define (set page text row col) (picture-paste page (text->picture text 44 'font 'serif) row col))
               (define blank (greymap-create 640 1300))
               (picture-write (set blank {SAMPLE:?} 200 200) "lines.png")
               (picture-write (picture-rotate (set (set (set blank {TITLE:?} 80 260) {LEFT:?} 200 100) {RIGHT:?} 200 680) 2)
                              "page.png")"#
        ),
    );
    let text = sandbox.shell(&format!("./ocr lines.png '{SAMPLE}' page.png 2>progress"));
    assert_eq!(text.success(), format!("{TITLE}\n\n{LEFT}\n\n{RIGHT}\n\n"));
    let progress = String::from_utf8(sandbox.read("progress")).unwrap();
    assert!(progress.contains("lines.png: lacks A B C D"), "{progress}");
    assert!(progress.contains("X Y Z 0 1 2"), "{progress}");
}
