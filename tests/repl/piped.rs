//! The REPL and the error prompt, with their input from a file.

use crate::support::Sandbox;

/// What follows the banner, with the error prompt shortened.
fn session_in(home: &Sandbox, input: &str) -> String {
    home.write("input", input);
    let output = home.shell("CAPER_MAX_STACK=16M CAPER_MAX_HEAP=64M caper < input").success();
    output.split_once('\n').unwrap().1.replace("Error (? for help) >> ", ">> ")
}

fn session(input: &str) -> String {
    session_in(&Sandbox::new(), input)
}

#[track_caller]
fn check_in_order(input: &str, parts: &[&str]) {
    let output = session(input);
    let mut rest = &output[..];
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part:?} in:\n{output}")).1;
    }
}

#[test]
fn results() {
    assert_eq!(
        session("(define a car) a\n(lambda (n)\n n)\n#\\078 \"\\078\" (display 1) (values 1 2)"),
        "[1] a\n[2] #<primitive-procedure car>\n[3] #<compound-procedure>\n[4] #\\N\n[5] \"N\"\n\
         [6] 1\nok\n[7] 1\n2\n[8] \n"
    );
}

#[test]
fn results_are_written_as_they_would_be_read_and_procedures_by_name() {
    assert_eq!(
        session(
            r#""one\\two" #\057 #\SPACE 'Folded (define (next n) (+ n 1)) next (getenv "UNSET")"#
        ),
        "[1] \"one\\\\two\"\n[2] #\\9\n[3] #\\space\n[4] folded\n[5] next\n\
         [6] #<compound-procedure next>\n[7] #f\n[8] \n"
    );
}

#[test]
fn history() {
    assert_eq!(
        session("(define n 1)\n(begin (set! n (* n\n 2)) n)\n(!!)\n(!! 2)\n(?)"),
        "[1] n\n[2] 2\n[3] 4\n[4] 8\n[5]   [1]: (define n 1)\n  [2]: (begin (set! n (* n 2)) n)\n  \
         [3]: (begin (set! n (* n 2)) n)\n  [4]: (begin (set! n (* n 2)) n)\n  [5]: (?)\nok\n[6] \n"
    );
    let output = session(&format!("{}(?)", "0 ".repeat(25)));
    assert!(output.contains("[26]   [7]: 0\n") && !output.contains("[6]:"), "{output}");
    check_in_order("(set! the-current-editor \"sed -i s/1/5/\") (+ 1 2) (!)", &["3\n", "7\n"]);
}

#[test]
fn a_stray_bracket_is_forgotten_and_an_unfinished_form_reported() {
    check_in_order("1)\n2\n(car", &["[1] 1\n", "closes nothing", "[2] 2\n", "never closed"]);
}

#[test]
fn a_program_reads_the_lines_after_its_own() {
    assert_eq!(session("(read-line)\nsome text\n1"), "[1] \"some text\"\n[2] 1\n[3] \n");
}

const SCALE: &str = "(define (scale size) (let ((factor 10)) (* facter size)))\n";

#[test]
fn continuing_gives_a_variable_its_value() {
    assert_eq!(
        session(&format!("{SCALE}(+ 1 (scale 4))\nfd\nce\nfactor\n")),
        "[1] scale\n[2] ERROR!\n  message   : variable not found\n  irritant  : facter\n  \
         expression: facter\n  position  : in scale at [1]:1:44\n  \
         help      : did you mean `factor`?\n  \
         continue  : possible, continue with a value for the variable\n\
         >> factor=10\n>> enter value to be returned: 41\n[3] \n"
    );
}

#[test]
fn the_error_prompt_tells_a_definition_by_its_meaning() {
    let start = "(define (defined-as? x) (list 'got x))
                 (define-syntax let-there-be (syntax-rules () ((_ name) (define name 'light))))
                 (define (f local) (car local))
                 (f 5)";
    check_in_order(&format!("{start}\n(defined-as? local)"), &["(got 5)"]);
    check_in_order(&format!("{start}\n(let-there-be a)\n(list a local)"), &["(light 5)"]);
    check_in_order(
        &format!("{start}\n(define-values (a b) (values 1 2))\n(list a b local)"),
        &["(1 2 5)"],
    );
    check_in_order(&format!("{start}\n(begin (define a 1) (list a local))"), &["(1 5)"]);
}

#[test]
fn continuing_gives_a_call_its_value() {
    check_in_order("(list 1 (car 2) (error \"no\") (vector))\ncg 'a\ni", &["(1 a () #())\n[2]"]);
    check_in_order("(define (f x) x) (define (g) (f)) (list (g))\ncg 3", &["f: expected", "(3)"]);
    check_in_order("(list (no-such 4))\ncg sqrt", &["(2)\n"]);
}

#[test]
fn continuing_restores_handlers_and_parameters() {
    check_in_order(
        "(guard (e ((symbol? e) e))
           (raise (string->symbol (with-output-to-string (lambda () (display (car 1)))))))
         (display 'seen) cg 'caught",
        &["seen\nok\n", "caught\n[2]"],
    );
}

#[test]
fn frames_lead_out_to_the_callers() {
    check_in_order(
        &format!(
            "{SCALE}(define (outer label) (list label (scale 4)))\n(outer 'top)
             fu fd (set! size 5) fu fd ee label fu fu fi fd bt eg (+ 1 1) d cg 2"
        ),
        &[
            "size=4\n",
            "in outer at [2]:1:35",
            "label=top\n",
            "top\n",
            "outermost frame",
            "factor=10\n",
            "  in scale at [1]:1:44\n  in outer at [2]:1:35\n  in the top level at [3]:1:1\n",
            "2\n",
            "variable not found",
            "(top 10)",
        ],
    );
}

#[test]
fn errors_nest() {
    check_in_order(
        "(list (car 1))\nee (+ 1 (cdr 2))\ncg 5\ncg 7\n",
        &["car: expected", "cdr: expected", "6\n>> ", "(7)\n[2] "],
    );
    check_in_order("(car 1)\n(if)\ni\nr\n5", &["malformed `if`", "not possible", "[2] 5\n"]);
}

#[test]
fn leaving_the_error_prompt() {
    check_in_order(
        "(dynamic-wind list (lambda () (car 1)) (lambda () (display 'out)))\n?\nr\n1",
        &["fu ", "out\n[2] 1\n"],
    );
    assert!(session("(car 1)\nx\n5").ends_with(">> "));
    assert!(session("(car 1)").ends_with(">> \n[2] \n"));
}

#[test]
fn a_full_stack_or_heap_comes_back_to_the_prompt() {
    check_in_order(
        "(define (down n) (+ 1 (down n))) (down 1) (down 2)
         (let grow ((all '())) (grow (cons (make-vector 100) all))) down",
        &[
            "stack overflow",
            "in down at [1]",
            "stack overflow",
            "out of memory",
            "[5] #<compound-procedure down>",
        ],
    );
}

#[test]
fn help_and_apropos() {
    check_in_order(
        "(help vector-map) (help 'if) (help zzz) (define my-string-pad 1) (apropos \"string-pad\")",
        &[
            "(vector-map ",
            "(scheme base)",
            "(if test",
            "No built-in",
            "string-pad-right",
            "my-string-pad\n",
        ],
    );
}

#[test]
fn a_transcript_has_both_sides() {
    let home = Sandbox::new();
    session_in(&home, "(transcript-on \"log\")\n(+ 1 2)\n4 (transcript-off)\n5");
    assert_eq!(home.read("log"), b"ok\n[2] (+ 1 2)\n3\n[3] 4 \n4\n[4] (transcript-off)\n");
}

#[test]
fn a_program_reads_the_rest_of_its_own_line() {
    assert_eq!(
        session("(read) word (read-line) some text\n(read-line) ; why\nmore\n1"),
        "[1] word\n[2] \"some text\"\n[3] \"more\"\n[4] 1\n[5] \n"
    );
}

#[test]
fn a_form_may_have_very_many_lines_and_a_line_very_many_forms() {
    let long = format!("(length '({}))", "\"element\"\n".repeat(200_000));
    assert_eq!(session(&long), "[1] 200000\n[2] \n");
    assert!(session(&"#\\a ".repeat(50_000)).ends_with("[50000] #\\a\n[50001] \n"));
}

#[test]
fn closing_the_standard_ports_does_not_end_the_session() {
    assert_eq!(
        session("(close (current-output-port))\n(close (current-input-port))\n(display 1)"),
        "[1] ok\n[2] ok\n[3] 1\nok\n[4] \n"
    );
}

#[test]
fn the_error_prompt_evaluates_variables_and_constants() {
    check_in_order(
        &format!("{SCALE}(scale 4)\nsize\nscale\n\"text\"\nnonsense\ncg 2"),
        &[">> 4\n>> #<compound-procedure scale>\n>> \"text\"\n>> that is neither", "8\n[3]"],
    );
}

#[test]
fn a_nested_syntax_error_is_never_taken_for_an_earlier_error() {
    let output = session("(list (car 1))\n(if)\n(if)\ncg 5");
    assert_eq!(output.matches("expression: (car 1)").count(), 1, "{output}");
    assert!(output.contains("it is not possible to continue"), "{output}");
}

#[test]
fn help_starts_with_the_meaning_that_is_bound() {
    check_in_order("(help draw-line)", &["[1] ((draw-line viewport)", "(draw-line context"]);
}

#[test]
fn a_directive_holds_for_the_forms_after_it() {
    check_in_order(
        "#!no-fold-case\n'One\n'Two (read) Three\n(car 1)\nr #!fold-case 'Four 'Five",
        &["[1] One\n[2] Two\n[3] Three\n", ">> [5] four\n[6] five\n"],
    );
}

#[test]
fn endless_input_ends_with_the_heap_or_with_the_reader_of_the_output() {
    let home = Sandbox::new();
    for command in ["caper", "caper '(read)'"] {
        let script = format!("(echo '('; yes a) 2>/dev/null | CAPER_MAX_HEAP=32M {command}");
        home.shell(&script).failure("out of memory");
    }
    assert!(home.shell("yes 1 2>/dev/null | caper | head -2").success().ends_with("[1] 1\n"));
}

#[test]
fn the_error_prompt_says_where_a_worker_failed() {
    let input = "(import (caper parallel))\n(define (bad x) (car x))\n(parallel-map bad '(1))\n";
    check_in_order(input, &["position  : in the top level at [3]:1:1\n", "in worker : [2]:1:17\n"]);
}
