//! `(caper ffi)` with libraries of the user's own, shared and static.

use crate::support::Sandbox;

const LIBRARY: &str = "
    #include <stdbool.h>
    #include <stdint.h>
    int8_t wrap8(int n) { return n; }
    uint16_t wrap16(int n) { return n; }
    bool invert(bool truth) { return !truth; }
    uint64_t complement(uint64_t n) { return ~n; }
    double crowd(int a, double b, long c, float d, int e, int f, int g, int h, int i, double j,
                 double k, double l, double m, double n, double o, float p, short q, double r) {
        double all[] = {a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r}, sum = 0;
        for (int at = 0; at < 18; at++) sum += all[at] * (at + 1);
        return sum;
    }";

const PROGRAM: &str = r#"
    (import (scheme base) (scheme write) (caper ffi))
    (define-c-function wrap8 "wrap8" (c-int) c-int8)
    (define-c-function wrap16 "wrap16" (c-int) c-uint16)
    (define-c-function invert "invert" (c-bool) c-bool)
    (define-c-function complement "complement" (c-unsigned-long) c-unsigned-long)
    (define-c-function crowd "crowd"
      (c-int c-double c-long c-float c-int c-int c-int c-int c-int c-double
       c-double c-double c-double c-double c-double c-float c-int16 c-double)
      c-double)
    (write (list (wrap8 200) (wrap16 -1) (map invert '(#f 0)) (complement 0) (complement (complement 5))
                 (crowd 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18)))"#;

const OUTPUT: &str = "(-56 65535 (#t #f) 18446744073709551615 5 2109.0)";

#[test]
fn a_library_is_named_as_for_the_linker() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.c", LIBRARY);
    sandbox.write("main.scm", PROGRAM);
    sandbox
        .shell(
            "mkdir 'shared, too' static && cc -O2 -fPIC -c mine.c && ar rc static/libmine.a mine.o &&
             cc -shared mine.o -o 'shared, too/libmine.so'",
        )
        .success();
    for script in [
        "caper build main.scm -L 'shared, too' -l mine && cd static && ../main",
        "caper run -O0 -Lstatic -lmine main.scm",
        "caper -L 'shared, too' -l mine main.scm",
        "caper build main.scm -L static -l mine --static && ./main",
    ] {
        assert_eq!(sandbox.shell(script).success(), OUTPUT, "{script}");
    }
    assert!(!sandbox.shell("readelf -dl main").success().contains("NEEDED"));

    sandbox.caper(&["build", "main.scm"]).failure("no library named with -l has the C function");
    sandbox.caper(&["main.scm"]).failure("no library named with -l has the C function \"wrap8\"");
    sandbox.caper(&["build", "main.scm", "-l", "absent"]).failure("find the C library `absent`");
    sandbox.caper(&["-l", "absent", "main.scm"]).failure("cannot load the C library `absent`");
}

#[test]
fn the_interpreter_follows_a_linker_script() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.c", LIBRARY);
    sandbox.write("main.scm", PROGRAM);
    sandbox.write(
        "lib/libouter.so",
        "/* Not INPUT(this) */ OUTPUT_FORMAT(elf64-x86-64)\nGROUP ( -lm, -linner extra.a AS_NEEDED ( absent.so ) )",
    );
    sandbox.write("lib/libinner.so", "INPUT(\"libmine.so.1\")");
    sandbox.write("lib/libbroken.so", "INPUT(libabsent.so.1)");
    sandbox.write("lib/libcircle.so", "INPUT(-lcircle)");
    sandbox.shell("cc -shared -fPIC mine.c -o lib/libmine.so.1").success();
    for caper in ["caper -L lib", "LD_LIBRARY_PATH=lib caper", "LIBRARY_PATH=lib caper"] {
        assert_eq!(sandbox.shell(&format!("{caper} -l outer main.scm")).success(), OUTPUT);
    }
    sandbox.shell("caper -L lib -l broken main.scm").failure("libabsent.so.1");
    sandbox.shell("caper -L lib -l circle main.scm").failure("leads back to itself");
}

#[test]
fn the_interpreter_finds_the_c_compilers_own_libraries() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.scm", "(display 1)");
    assert_eq!(sandbox.caper(&["-l", "gcc_s", "plain.scm"]).success(), "1");
}
