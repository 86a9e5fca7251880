//! Templates for lists, vectors, records, strings and bytevectors.

use super::Forms;

/// Values of the wrong type, which make checks fail.
pub const STRAYS: &str = r#"#f #t '() 'a "s" #\x '(1) car #u8(1)"#;

pub const NUMBER: Forms = &[
    "(car $l)",
    "(length $l)",
    "(apply + $l)",
    "(apply max $n $l)",
    "(vector-ref table $x)",
    "(point-x (make-point $n $n))",
    "(let (($+p (make-point $n $n))) (set-point-x! $p (+ (point-y $p) $n)) (* (point-x $p) $n))",
    "(let (($+p (cons $n $n))) (when $b (set-car! $p $n)) (- (car $p) (cdr $p)))",
    "(let (($+p (vector $n $n $n))) (vector-set! $p $x $n) (+ (vector-ref $p 0) (vector-ref $p $x)))",
    "(point-y $e)",
    "(let (($+p $e)) $s (if (point? $p) (point-x $p) (tagged-value $p)))",
    "(let* (($+p $e) ($+q (make-tagged $p $n))) (set-point-x! (tagged-value $q) $n) (point-x $p))",
    "(let (($+p (make-tagged $n 'old))) (set-tagged-value! (if $b $p $e) $n) (tagged-value $p))",
    "(string-length (note $t))",
    "(char->integer $h)",
    "(or (string->number $t) $n)",
    "(let (($+p (string-copy $t))) (string-set! $p $x $h) (char->integer (string-ref $p $x)))",
    "(let (($+p $t)) (do ((i 0 (+ i 1)) (sum $n (+ sum (char->integer (string-ref $p i))))) \
        ((>= i (string-length $p)) sum)))",
    "(bytevector-length (note $u))",
    "(bytevector-u8-ref $u $x)",
    "(let (($+p (bytevector-copy $u))) (bytevector-u8-set! $p $x $i) (bytevector-u8-ref $p $x))",
    "(let (($+p (make-bytevector 4 7))) (bytevector-copy! $p $x $u 0 1) (bytevector-u8-ref $p $x))",
];

pub const TEST: Forms = &[
    "(point? $e)",
    "(eq? $e $e)",
    "(string=? $t $t)",
    "(string<? $t $t)",
    "(char<? $h $h)",
    "(char-alphabetic? $h)",
    "(equal? $u $u)",
];

pub const LIST: Forms = &[
    "(list $n $n)",
    "(list $v $c $v)",
    "(cons $n $l)",
    "(map $p $l)",
    "(walk $p $l)",
    "(reverse $l)",
    "(cdr $l)",
    "(map char->integer (string->list $t))",
    "(append $l $l)",
    "(if $b $l $l)",
];

pub const RECORD: Forms = &[
    "(make-point $n $n)",
    "(make-point $v $c)",
    "(hide $e)",
    "(if $b $e (make-tagged $n 'other))",
    "(tagged-value (make-tagged $e $t))",
];

pub const STRING_LEAVES: Forms = &[r#""abcd""#, r#""λx.é""#, r#""12.5""#, r#"(hide "text")"#];
pub const STRING: Forms = &[
    "(string $h $h $h)",
    "(make-string $r $h)",
    "(string-append $t $t)",
    "(substring $t $x 3)",
    "(number->string (tame $n))",
    "(string-map char-upcase $t)",
    "(utf8->string $u)",
    "(if $b $t $t)",
];

pub const CHARACTER_LEAVES: Forms = &["#\\a", "#\\7", "#\\λ", "(hide #\\Z)"];
pub const CHARACTER: Forms =
    &["(string-ref $t $x)", "(integer->char (+ 32 (small $n)))", "(char-upcase $h)"];

pub const BYTEVECTOR_LEAVES: Forms = &["#u8(65 0 127)", "(hide #u8(1 2 3 4))"];
pub const BYTEVECTOR: Forms = &[
    "(bytevector (small $n) (small $n) (small $v))",
    "(make-bytevector $r (small $n))",
    "(bytevector-append $u $u)",
    "(bytevector-copy $u $x)",
    "(string->utf8 $t)",
];
