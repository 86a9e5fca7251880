//! Makes a binding form that a continuation enters again through one of its inits, with the values
//! that its variables must then have.
//!
//! Every way of running shares one expander, so they could all be wrong together. The values come
//! from a model of what R7RS says of locations.

use crate::chance::Chance;

const ROUNDS: usize = 3;

/// Which variables coming back to an init touches, and how.
#[derive(Clone, Copy)]
struct Binder {
    /// `#` stands for the bindings, and `%` for the body.
    form: &'static str,
    /// `#` stands for the variable, and `%` for its init.
    binding: &'static str,
    /// Whether each variable is set before the next init runs, so that earlier ones are left alone.
    is_sequential: bool,
    /// Whether the locations are made before the inits run, and so are used again.
    is_recursive: bool,
}

const PLAIN: &str = "(# %)";
const VALUES: &str = "((# . #-rest) (values % 0))";

const fn binder(form: &'static str, binding: &'static str, traits: [bool; 2]) -> Binder {
    Binder { form, binding, is_sequential: traits[0], is_recursive: traits[1] }
}

const BINDERS: [Binder; 10] = [
    binder("(let (#) %)", PLAIN, [false, false]),
    binder("(let again (#) %)", PLAIN, [false, false]),
    binder("(do (#) (1 %))", PLAIN, [false, false]),
    binder("(let-values (#) %)", VALUES, [false, false]),
    binder("(let* (#) %)", PLAIN, [true, false]),
    binder("(let*-values (#) %)", VALUES, [true, false]),
    binder("(letrec (#) %)", PLAIN, [false, true]),
    binder("(letrec* (#) %)", PLAIN, [true, true]),
    binder("(let () # %)", "(define # %)", [true, true]),
    binder("(let () # %)", "(define-values (# . #-rest) (values % 0))", [true, true]),
];

#[derive(Clone, Copy)]
enum Init {
    Constant(usize),
    /// An earlier variable.
    Variable(usize),
    /// Captures the continuation, and returns the number of the round each time.
    Capture,
}

struct Plan {
    binder: Binder,
    inits: Vec<Init>,
    /// Whether the body adds 100 to each variable.
    assigned: Vec<bool>,
    /// Whether the body leaves a closure that shows its variables to later rounds.
    keeps_closures: bool,
}

impl Plan {
    fn new(chance: &mut Chance) -> Plan {
        let (binder, count) = (chance.choose(&BINDERS), 1 + chance.below(4));
        let capture = chance.below(count);
        let init = |index: usize| match index {
            _ if index == capture => Init::Capture,
            1.. if binder.is_sequential && chance.one_in(3) => Init::Variable(chance.below(index)),
            _ => Init::Constant(10 + index),
        };
        let inits = (0..count).map(init).collect();
        let assigned = (0..count).map(|_| chance.one_in(2)).collect();
        Plan { binder, inits, assigned, keeps_closures: chance.one_in(2) }
    }

    /// In each round: the variables, and then what each closure sees, newest first.
    fn expected_log(&self) -> Vec<Vec<usize>> {
        let capture = self.inits.iter().position(|it| matches!(it, Init::Capture)).unwrap();
        let (mut store, mut places) = (Vec::new(), vec![0; self.inits.len()]);
        let (mut log, mut closures) = (Vec::new(), Vec::<Vec<usize>>::new());
        for round in 0..ROUNDS {
            let first = if round > 0 && self.binder.is_sequential { capture } else { 0 };
            for (index, init) in self.inits.iter().enumerate().skip(first) {
                if round == 0 || !self.binder.is_recursive {
                    places[index] = store.len();
                    store.push(0);
                }
                store[places[index]] = match *init {
                    Init::Constant(value) => value,
                    Init::Variable(earlier) => store[places[earlier]],
                    Init::Capture => round,
                };
            }
            for seen in [&places].into_iter().chain(closures.iter().rev()) {
                log.push(seen.iter().map(|&place| store[place]).collect());
            }
            for (&place, _) in places.iter().zip(&self.assigned).filter(|it| *it.1) {
                store[place] += 100;
            }
            closures.extend(self.keeps_closures.then(|| places.clone()));
        }
        log
    }
}

/// Replaces each `#` with one text and the `%` with another.
fn spell(pattern: &str, hash: &str, percent: &str) -> String {
    pattern.replace('#', hash).replace('%', percent)
}

pub fn form(chance: &mut Chance) -> String {
    let plan = Plan::new(chance);
    // Flonums may be kept unboxed, and so take other paths through the compiler.
    let suffix = chance.choose(&["", ".0"]);
    let (mut bindings, mut variables, mut assignments) = (Vec::new(), String::new(), String::new());
    for (index, (init, &is_assigned)) in plan.inits.iter().zip(&plan.assigned).enumerate() {
        let init = match init {
            Init::Constant(value) if chance.one_in(2) => format!("(hide {value}{suffix})"),
            Init::Constant(value) => format!("{value}{suffix}"),
            Init::Variable(earlier) => format!("v{earlier}"),
            Init::Capture if chance.one_in(2) => "(call/cc (lambda (c) (set! back c) turn))".into(),
            Init::Capture => "(capture (lambda (c) (set! back c)) turn)".into(),
        };
        bindings.push(spell(plan.binder.binding, &format!("v{index}"), &init));
        variables += &format!(" v{index}");
        if is_assigned {
            assignments += &format!("(set! v{index} (+ v{index} 100)) ");
        }
    }
    let mut closure = format!("(lambda () (list{variables}))");
    if plan.binder.is_recursive && chance.one_in(2) {
        let binding = spell(plan.binder.binding, "peek", &closure);
        bindings.insert(chance.below(bindings.len() + 1), binding);
        closure = "peek".into();
    }
    let keep = if plan.keeps_closures { "(set! closures (cons @ closures))" } else { "" };
    let body = format!(
        "(set! seen (cons (list{variables}) seen)) \
         (for-each (lambda (old) (set! seen (cons (old) seen))) closures) \
         {assignments}{} (set! turn (+ turn 1)) (if (< turn {ROUNDS}) (back turn) $n)",
        keep.replace('@', &closure)
    );
    let row = |row: &Vec<usize>| {
        format!("({})", row.iter().map(|it| format!("{it}{suffix} ")).collect::<String>())
    };
    format!(
        "(let ((back #f) (turn 0{suffix}) (seen '()) (closures '())) \
         (let ((result {})) (agree (reverse seen) '({})) result))",
        spell(plan.binder.form, &bindings.join(" "), &body),
        plan.expected_log().iter().map(row).collect::<String>()
    )
}
