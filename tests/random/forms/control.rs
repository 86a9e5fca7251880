//! Templates for binding, loops, calls, multiple values, exceptions and continuations.

use super::Forms;

pub const NUMBER: Forms = &[
    "(if $b $n $n)",
    "(if $b $n $n)",
    "(or (and $b $n) $n)",
    "(cond ($b $n) ($b $n) (else $n))",
    "(case $i ((0) $n) ((1 2) $n) ((3 7) $c) ((8) $v) ((9 -1) $c) (else $n))",
    "(let (($+x $n)) $!x$n)",
    "(let (($+x $n) ($+y $n)) $!x$!y$s $n)",
    "(begin $s $n)",
    "total",
    "(do (($+j 0 (+ $j 1))) ((= $j $r) $v) $!j$s)",
    "(let $+f (($+j $r) ($+x $n)) $!j$!x(if (<= $j 0) $x ($f (- $j 1) (tame $n))))",
    "(let $+f (($+j 0) ($+x $c) ($+y $n)) $!j$!x$!y(if (< $j $r) ($f (+ $j 1) (+ $x $y $c) (- $y $v)) (* $x $y)))",
    "(do (($+j -1 (+ $j 1)) ($+x $v (do ((i $r (- i 2)) ($+y $x (+ $y $j i $v $v))) ((< i 0) $y)))) ((> $j 1) $x))",
    "(let $+f (($+j 0) ($+x $v)) $!j(cond ((>= $j $r) $x) ($b $j) (else ($f (+ 1 $j) (- $x $v)))))",
    "(let $+f (($+j $r)) $!j(if (< $j 1) $n (+ ($f (- $j 1)) $n)))",
    "(letrec (($+f (lambda (j) (if (= j 0) $n ($+g (- j 1))))) ($g (lambda (j) (if (= j 0) $n ($f (- j 1)))))) ($f $r))",
    "(let (($+f $p)) (+ ($f $n) ($f $n)))",
    "($p $n)",
    "((hide $p) $n)",
    "(let-values ((($+x $+y) (if $b (values $n $n) (values $c $v)))) $!x$!y$n)",
    "(call-with-values (lambda () (values $n $n $n $n $n $n $n)) (lambda (a b c d e f g) (- (+ a c e g) b d f)))",
    "((hide (case-lambda ((a) $n) ((a b . c) (+ a b (length c) $v)))) $n $*)",
    "(guard (e ((number? e) (+ e $n)) ((error-object? e) $n)) (if $b (raise $n) $n))",
    "(dynamic-wind (lambda () $s) (lambda () $n) (lambda () $s))",
    "(call/cc (lambda ($+k) (+ $n (if $b ($k $n) $n))))",
    "(call/cc (lambda ($+k) (for-each (lambda ($+x) $!x(when $b ($k $n))) $l) $n))",
    "(call/cc (lambda ($+k) (dynamic-wind (lambda () $s) (lambda () ($k $n)) (lambda () $s))))",
    "$g",
    "(let-values ((($+x $+y) $m)) $!x$!y$s $n)",
    "(let*-values ((($+x . rest) $m) (($+y) $!x(apply + $n rest))) $!y$n)",
    "(let () (define-values ($+x $+y) $m) $!x$!y$s $n)",
    "(call-with-values (lambda () $m) (hide -))",
    "(call-with-values (lambda () (apply values $l)) (case-lambda ((a b) (- a b)) (all (length all))))",
    "(guard (e ((number? e) (note e))) (dynamic-wind (lambda () $s) (lambda () (raise $n)) (lambda () $s)))",
    "(call/cc (lambda ($+k) (dynamic-wind (lambda () (note 'in)) (lambda () (dynamic-wind (lambda () $s) \
        (lambda () (if $b ($k $n) $n)) (lambda () (note 'inner)))) (lambda () (note 'outer)))))",
];

/// Each calls a continuation after it has returned. A program that does so keeps more variables in
/// cells, so only some programs have these.
pub const RESUMING: Forms = &[
    "$R",
    "$R",
    "$R",
    "(let (($+k #f) ($+j 0) ($+y $n)) $!y(let (($+x (call/cc (lambda (c) (set! $k c) $n)))) \
        $!x$s (set! $j (+ $j 1)) (if (< $j 3) ($k (tame $n)) $n)))",
    "(let (($+k #f) ($+j 0)) (let (($+y $n) ($+x (capture (lambda (c) (set! $k c)) $n))) \
        $!x$!y$s (note $y) (set! $j (+ $j 1)) (if (< $j 3) ($k (tame $n)) $n)))",
    "(let (($+k #f) ($+j 0)) (let-values ((($+x $+y) (dynamic-wind (lambda () (note 'in) $s) \
        (lambda () (call/cc (lambda (c) (set! $k c) $m))) (lambda () (note 'out))))) \
        $!x$!y(set! $j (+ $j 1)) (if (< $j 3) ($k (tame $n) $c) $n)))",
];

pub const VALUES: Forms = &[
    "(values $n $n)",
    "(values $v $c)",
    "(floor/ $i $k)",
    "((hide values) $n $v)",
    "(if $b $m $m)",
    "(begin $s $m)",
    "(call/cc (lambda ($+k) (if $b ($k $n $n) $m)))",
    "(dynamic-wind (lambda () $s) (lambda () $m) (lambda () $s))",
    "(guard (e (#t (values $c $v))) $m)",
];

pub const ASSIGNMENTS: Forms = &["(set! $a (tame $n))", "(set! $a (tame (+ $v $c)))"];
pub const STATEMENT: Forms = &[
    "(set! total (tame $n))",
    "(vector-set! table $x (tame $n))",
    "(when $b $s)",
    "(for-each (lambda ($+x) $!x$s) $l)",
    "(note $n)",
];

pub const PROCEDURE: Forms =
    &["(lambda ($+x) $!x$n)", "(lambda ($+x) $!x$s $n)", "abs", "-", "square"];
