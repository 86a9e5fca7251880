//! The examples that clean and read scanned pages, on the sample beside them.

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

fn sandbox_with(example: &str) -> Sandbox {
    let (sandbox, folder) = (Sandbox::new(), repository().join("examples/scanning"));
    for name in ["letter.tif", "sample.png", "sample.txt"] {
        std::fs::copy(folder.join(name), sandbox.path(name)).unwrap();
    }
    let source = folder.join(example).with_extension("scm");
    sandbox.caper(&["build", source.to_str().unwrap(), "-o", example]).success();
    sandbox
}

/// The angle and the number of shadows in each page's line of progress.
fn findings(progress: &str) -> Vec<(f64, &str)> {
    let pages = progress.lines().filter_map(|line| Some(line.split_once(": skew ")?.1));
    let words = pages.map(|rest| rest.split(' ').collect::<Vec<_>>());
    words.map(|words| (words[0].parse().unwrap(), words[words.len() - 1])).collect()
}

#[test]
fn deskew_finds_the_angles_that_the_pages_were_given_and_removes_them() {
    let sandbox = sandbox_with("deskew");
    for expected in [[(3.2, "0"), (-1.7, "1")], [(0.0, "0"), (0.0, "0")]] {
        let progress = sandbox.shell("./deskew letter.tif letter.tif 2>&1").success();
        let found = findings(&progress);
        assert_eq!(found.len(), 2, "{progress}");
        for (found, expected) in found.into_iter().zip(expected) {
            assert!((found.0 - expected.0).abs() <= 0.1 && found.1 == expected.1, "{progress}");
        }
    }
    sandbox.shell("./deskew sample.txt out.tif").failure("sample.txt: not a TIFF file");
    sandbox.shell("./deskew sample.png sample.png").failure("OUTPUT.tif");
    for name in ["out.pdf", "out.jpg", "out"] {
        sandbox.shell(&format!("./deskew letter.tif {name}")).failure("OUTPUT.tif");
        assert!(!sandbox.path(name).exists());
    }
    assert!(!sandbox.path("out.tif").exists());
}

#[test]
fn ocr_reads_the_letter() {
    let sandbox = sandbox_with("ocr");
    let text = sandbox.shell(r#"./ocr sample.png "$(cat sample.txt)" letter.tif 2>progress"#);
    assert_eq!(text.success(), LETTER);
    sandbox.shell("./ocr sample.png abc letter.tif").failure("the text does not fit");
}
