//! Scripts as drivers send them.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use crate::api::{Options, Session, run_script};
use crate::budget::Cancel;
use crate::error::{ErrorKind, Result};
use crate::limits::MAX_TEXT_BYTES;
use crate::poly::tests::cases;

const HARD: &str = "(assert (forall ((a Real) (b Real) (c Real) (d Real)) (exists ((e Real)) (and
    (> (+ (^ (+ a b c d e) 7) (* a b e e e)) (^ (- a e 3) 5)) (< (^ (- a b c d e 1) 9) (+ (* c d e) (^ e 8) a))))))";

/// Shows only what has been flushed.
#[derive(Default)]
struct Pipe {
    held: Vec<u8>,
    flushed: Vec<u8>,
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.held.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.flushed.append(&mut self.held);
        Ok(())
    }
}

/// The responses on one line, and the kind of the failure.
fn observe(call: impl FnOnce(&mut Pipe) -> Result<()>) -> (String, Option<ErrorKind>) {
    let mut pipe = Pipe::default();
    let failure = call(&mut pipe).err().map(|error| error.kind());
    (String::from_utf8(pipe.flushed).unwrap().split_whitespace().collect::<Vec<_>>().join(" "), failure)
}

fn send(session: &mut Session, text: impl AsRef<[u8]>) -> String {
    observe(|out| session.feed(text, &Options::default(), out)).0
}

/// With each error's message left out.
fn outline(script: &str) -> String {
    let mut out = Vec::new();
    let _ = Session::new().feed(script, &Options::default(), &mut out);
    let text = String::from_utf8(out).unwrap();
    text.lines()
        .map(|line| if line.starts_with("(error \"") { "error" } else { line.trim() })
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn each_command_is_answered_at_its_last_byte() {
    let mut session = Session::new();
    for (command, response) in [
        ("(set-option :print-success true)", "success"),
        (" ; a comment with ) and \" and |\n(declare-const |α ) ;| Real)", "success"),
        ("(echo \"a \"\") ;|\")", "\"a \"\") ;|\""),
        ("(assert ; )\n (= (* 2 |α ) ;|) 1))", "success"),
        ("(check-sat)", "sat"),
        ("(get-value (|α ) ;|))", "((|α ) ;| (/ 1.0 2.0)))"),
        ("(exit)", "success"),
    ] {
        let (last, others) = command.as_bytes().split_last().unwrap();
        others.iter().for_each(|&byte| assert_eq!(send(&mut session, [byte]), ""));
        assert!(!session.has_exited());
        assert_eq!(send(&mut session, [*last]), response);
    }
    assert!(session.has_exited());
    assert_eq!(send(&mut session, "(check-sat) ) ("), "");
}

#[test]
fn cuts_make_no_difference_and_places_count_over_the_whole_stream() {
    let script = "\u{feff}(foo)(declare-const é Real)\r\n; é\r(echo \"é\") (assert (> é |\"|))\n\u{a0}) stray(check-sat)\n (assert (";
    let expected = [
        "(error \"line 1, column 1: the command `foo` is not supported\")",
        "\"é\"",
        "(error \"line 3, column 25: `\"\"` is neither declared nor part of real arithmetic\")",
        "(error \"line 4, column 2: this `)` closes nothing\")",
        "(error \"line 4, column 4: expected a command in brackets, found `stray`\")",
        "sat",
        "(error \"line 5, column 10: this `(` is never closed\")",
    ];
    for mut random in cases(50) {
        let (mut session, mut rest, mut responses) = (Session::new(), script.as_bytes(), Vec::new());
        let longest = 2 + random.below(40);
        while !rest.is_empty() {
            let length = rest.len().min(random.below(longest) as usize);
            let _ = session.feed(rest.split_off(..length).unwrap(), &Options::default(), &mut responses);
        }
        assert_eq!(session.finish(&Options::default(), &mut responses).unwrap_err().place(), Some((5, 10)));
        assert_eq!(String::from_utf8(responses).unwrap().lines().collect::<Vec<_>>(), expected);
        assert_eq!(send(&mut session, "(check-sat)"), "sat");
    }
}

#[test]
fn a_failed_command_changes_nothing() {
    let start = "(declare-const x Real)(push 1)(assert (= x 2))(check-sat-assuming ((! (= (/ 1 0) 7) :named q)))";
    let probe = "(get-value (x q (/ 1 0)))(get-info :assertion-stack-levels)(declare-const n Bool)(assert n)(check-sat)
        (get-model)(assert (= (/ x 0) 3))(check-sat)(pop 1)(check-sat-assuming ((< x 0)))";
    let expected = outline(&format!("{start}{probe}"));
    assert!(!expected.contains("error") && expected.contains("((/ 1 0) 7.0)"), "{expected}");
    for faulty in [
        "(assert (and (! false :named n) (= (/ x 0) 4) y))",
        "(assert (forall ((z Real)) (let ((x z)) (> (/ x 0) y))))",
        "(declare-const x Bool)",
        "(declare-const n Int)",
        "(define-fun x () Real (/ 1 x))",
        "(define-fun n ((a Real)) Bool a)",
        "(check-sat-assuming ((! false :named n) y))",
        "(get-value ((/ 5 0) (! x :named n) y))",
        "(pop 2)",
        "(push 18446744073709551615)",
        "(set-option :print-success 1)",
        "(set-option :global-declarations true)",
        "(reset 1)",
    ] {
        assert_eq!(outline(&format!("{start}{faulty}{probe}")), expected.replacen("sat", "sat error", 1), "{faulty}");
    }
}

#[test]
fn commands_follow_the_standard() {
    let (x, global) = ("(declare-const x Real)", "(set-option :global-declarations true)");
    for (script, expected) in [
        ("(set-option :no-such 1)(get-option :no-such)(get-info :no-such)".into(), "unsupported unsupported unsupported"),
        ("(set-option :produce-proofs true)(set-option :produce-proofs false)".into(), "unsupported"),
        ("(get-option :produce-models)(set-option :produce-models true)(get-option :produce-models)".into(), "false true"),
        ("(set-option :random-seed 7)(get-option :random-seed)(set-option :random-seed x)".into(), "7 error"),
        ("(get-option :regular-output-channel)(set-option :regular-output-channel \"f\")".into(), "\"stdout\" unsupported"),
        ("(set-option :print-success true)(reset)(get-option :print-success)(push)".into(), "success success false"),
        (format!("{global}{x}(assert false)(push)(reset)(pop){x}(check-sat)(get-option :global-declarations)"), "error sat false"),
        (format!("{x}(assert false)(push)(reset-assertions)(pop)(assert (> x 0)){x}(check-sat)"), "error error sat"),
        (format!("{global}{x}(assert false)(reset-assertions)(assert (> x 0))(check-sat)"), "sat"),
        (format!("{global}(push){x}(define-sort R () Real)(assert false)(pop)(assert (> (as x R) 0))(check-sat)"), "sat"),
        (format!("{global}(push){x}(assert (! (= (/ 1 x) 5) :named p))(pop)(check-sat-assuming (p (= x 1)))(check-sat-assuming ((= x 1)))"), "unsat sat"),
        (format!("{global}(push)(define-const r Real (root-obj (- (* x x) 2) 2))(pop)(assert (< r 1))(check-sat)"), "unsat"),
        ("(push 3)(push 2)(pop 3)(get-info :assertion-stack-levels)(pop 2)(pop 0)(pop 1)".into(), "(:assertion-stack-levels 2) error"),
        ("(define-sort R () Real)(define-sort Snd (A B) B)(declare-const p (Snd R (Snd R Bool)))(assert p)(check-sat)".into(), "sat"),
        ("(define-sort Id (Real) Real)(declare-const p (Id Bool))(assert p)(declare-const q Id)".into(), "error"),
        ("(push)(define-sort R () Real)(define-sort R () Bool)(pop)(declare-const x R)".into(), "error error"),
        ("(define-sort Real () Bool)(define-sort I () Int)(define-sort P (A A) A)".into(), "error error error"),
        ("(define-fun f ((a Real)) Bool (+ a 1))(define-fun f ((a Bool)) Real (+ a 1))(define-fun f () Real true)".into(), "error error error"),
        ("(define-fun f ((a Real)) Real (f a))(define-fun f ((a Real)) Real b)".into(), "error error"),
        ("(define-fun f ((a Real) (n Real)) Real (^ a n))(assert (= (f 2 3) 8))(check-sat)(assert (= (f 2 true) 8))".into(), "sat error"),
        ("(assert (= (- 9 (- 5 (+ 1 (- 2)) 3) (+ 1 (- 4 1))) 2))(check-sat)".into(), "sat"),
        ("(assert (> (root-obj (+ (* x x) 1) 1) 0))(assert (> (root-obj (* x y) 1) 0))".into(), "error error"),
        ("(get-info :name)(get-info :authors)".into(), "(:name \"eccad\") (:authors \"The eccad developers\")"),
        ("(get-model)(check-sat)(get-info :reason-unknown)(push)(get-model)".into(), "error sat error error"),
        (format!("{x}(assert (forall ((z Real)) (> (/ z x) z)))(check-sat)(get-info :reason-unknown)"), "unknown (:reason-unknown incomplete)"),
    ] {
        assert_eq!(outline(&script), expected, "{script}");
    }
}

#[test]
fn cores_follow_the_standard() {
    let (cores, assumptions) =
        ("(set-option :produce-unsat-cores true)", "(set-option :produce-unsat-assumptions true)");
    let start = "(declare-const x Real)(declare-const p Bool)(declare-const q Bool)
        (assert (! (> x 1) :named big))(assert (! (=> p (< x 0)) :named |if p|))(assert (! (< x 9) :named small))";
    let both = format!("{cores}{assumptions}");
    for (options, script, expected) in [
        (
            cores,
            "(assert (! (< (* x x) 1) :named near))(check-sat)(get-unsat-core)(get-unsat-core)",
            "unsat (big near) (big near)",
        ),
        (cores, "(assert p)(check-sat)(get-unsat-core)", "unsat (big |if p|)"),
        (cores, "(assert (< (* x x) 0))(check-sat)(get-unsat-core)", "unsat ()"),
        (cores, "(assert (and (! p :named part) q))(check-sat)(get-unsat-core)", "unsat (big |if p|)"),
        (cores, "(assert (! (! p :named a :named b) :weight 2))(check-sat)(get-unsat-core)", "unsat (big |if p| a)"),
        (cores, "(assert (not small))(check-sat)(get-unsat-core)", "unsat (small)"),
        (
            cores,
            "(push)(assert (! p :named a))(check-sat)(get-unsat-core)(pop)(get-unsat-core)
            (assert (! (= x 9) :named a))(check-sat)(get-unsat-core)",
            "unsat (big |if p| a) error unsat (small a)",
        ),
        (
            cores,
            "(get-unsat-core)(check-sat)(get-unsat-core)(assert false)(check-sat)(assert q)(get-unsat-core)",
            "error sat error unsat error",
        ),
        (
            cores,
            "(assert (! (= (/ 1 0) 2) :named a))(assert (! (= (/ 1 (- x x)) 3) :named b))(check-sat)(get-unsat-core)",
            "unsat (a b)",
        ),
        (cores, "(assert (! (forall ((z Real)) (> (/ z x) z)) :named a))(check-sat)(get-unsat-core)", "unsat (big a)"),
        (
            cores,
            "(check-sat-assuming (q p))(get-unsat-core)(get-unsat-assumptions)(get-unsat-core 1)",
            "unsat (big |if p|) error error",
        ),
        (assumptions, "(check-sat-assuming (q p))(get-unsat-assumptions)(get-unsat-core)", "unsat (p) error"),
        (
            assumptions,
            "(check-sat-assuming (q (not p) (not q)))(assert oops)(get-unsat-assumptions)",
            "unsat error (q (not q))",
        ),
        (assumptions, "(check-sat-assuming (p))(check-sat)(get-unsat-assumptions)", "unsat sat error"),
        (
            assumptions,
            "(assert p)(check-sat-assuming (q))(get-unsat-assumptions)(check-sat)(get-unsat-assumptions)",
            "unsat () unsat ()",
        ),
        (
            &both,
            "(assert (! (=> q (> x 9)) :named a))(check-sat-assuming (q p))(get-unsat-core)(get-unsat-assumptions)",
            "unsat (small a) (q)",
        ),
    ] {
        assert_eq!(outline(&format!("{options}{start}{script}")), expected, "{script}");
    }
}

#[test]
fn a_core_is_sought_within_the_limits() {
    let (mut session, mut late) = (Session::new(), Options::default());
    late.deadline(Some(Instant::now()));
    assert_eq!(
        send(&mut session, "(set-option :produce-unsat-cores true)(assert (! false :named a))(check-sat)"),
        "unsat"
    );
    let refusal = ("(error \"the time limit was reached\")".into(), Some(ErrorKind::Limit));
    assert_eq!(observe(|out| session.feed("(get-unsat-core)", &late, out)), refusal);
    assert_eq!(send(&mut session, "(get-unsat-core)"), "(a)");
}

#[test]
fn each_way_in_does_what_it_says_after_a_fault() {
    let (script, options) = ("(get-info :error-behavior)(assert x)(check-sat)", Options::default());
    let error = "(error \"line 1, column 35: `x` is neither declared nor part of real arithmetic\")";
    assert_eq!(
        observe(|out| run_script(script, &options, out)),
        (format!("(:error-behavior immediate-exit) {error}"), Some(ErrorKind::BadInput))
    );
    assert_eq!(
        observe(|out| Session::new().feed(script, &options, out)),
        (format!("(:error-behavior continued-execution) {error} sat"), Some(ErrorKind::BadInput))
    );
}

#[test]
fn a_limit_answers_unknown_and_is_reported_at_the_end() {
    let circle = "(assert (forall ((a Real)) (exists ((b Real) (c Real)) (= (+ (* a a b b) (* c c c a)) (+ b c)))))";
    let mut limits = vec![
        (Options::default().cell_limit(Some(1)).clone(), circle, "resourceout"),
        (Options::default().time_limit(Some(Duration::from_millis(500))).clone(), HARD, "timeout"),
    ];
    if cfg!(feature = "capi") {
        limits.push((Options::default().memory_limit(Some(1 << 20)).clone(), HARD, "memout"));
    }
    for (options, assertion, reason) in limits {
        let script = format!("(push){assertion}(check-sat)(get-info :reason-unknown)(pop)(assert false)(check-sat)");
        let expected = |last| (format!("unknown (:reason-unknown {reason}) {last}"), Some(ErrorKind::Limit));
        assert_eq!(observe(|out| run_script(&script, &options, out)), expected("unknown"));
        assert_eq!(observe(|out| Session::new().feed(&script, &options, out)), expected("unsat"));
    }
}

#[test]
fn after_a_deadline_a_session_refuses_assertions_aloud() {
    let (mut session, mut late) = (Session::new(), Options::default());
    late.deadline(Some(Instant::now()));
    let (responses, failure) = observe(|out| session.feed("(assert false)(check-sat)(echo \"on\")", &late, out));
    assert_eq!(
        (&*responses, failure),
        ("(error \"the time limit was reached\") unknown \"on\"", Some(ErrorKind::Limit))
    );
    assert_eq!(send(&mut session, "(check-sat)"), "sat");
}

#[test]
fn cancellation_keeps_the_rest_of_the_input() {
    let (mut session, cancel, mut options) = (Session::new(), Cancel::default(), Options::default());
    options.cancel(Some(&cancel));
    cancel.cancel();
    let outcome = observe(|out| session.feed("(check-sat)(get-info :reason-unknown)(check-", &options, out));
    assert_eq!(outcome, ("unknown".into(), Some(ErrorKind::Cancelled)));
    assert_eq!(send(&mut session, "sat)"), "(:reason-unknown interrupted) sat");
}

#[test]
fn a_command_past_the_limit_on_text_is_refused_once_and_skipped() {
    let (mut session, padding) = (Session::new(), vec![b' '; MAX_TEXT_BYTES / 4]);
    let mut responses = send(&mut session, "(assert (and false");
    (0..4).for_each(|_| responses += &send(&mut session, &padding));
    assert!(responses.starts_with("(error \"line 1, column 1: the command exceeds the limit"), "{responses}");
    assert_eq!(send(&mut session, " (check-sat)))(check-sat)"), "sat");
}

/// The outer budget meters what the session keeps.
#[cfg(feature = "capi")]
#[test]
fn memory_does_not_grow_with_commands_that_are_done_with() {
    let mut session = Session::new();
    let rounds = Options::default().memory_limit(Some(50_000)).run(|budget| {
        send(&mut session, "(declare-const x Real)");
        for round in 0..1000 {
            let script = format!(
                "(push)(declare-const y{round} Real)(define-fun f ((a Real)) Real (/ a y{round})) ; comment
                (assert (> (f x) {round}))(assert oops)(check-sat)(get-value (x (+ x 1)))(pop)"
            );
            assert!(send(&mut session, script).contains(" sat (("));
        }
        budget.poll()
    });
    rounds.unwrap();
    std::thread::spawn(move || assert_eq!(send(&mut session, "(check-sat)"), "sat")).join().unwrap();
}

#[test]
fn a_script_is_recognised_by_the_end_of_its_first_command() {
    for (text, is_script) in [
        ("\u{feff}; é\r (check-sat)", true),
        ("(push)", true),
        ("(set-logic QF_NRA)", true),
        ("(echo \"a\")", true),
        ("(pop + 1)/2 > 0", false),
        ("(pushed > 0)", false),
        ("(> x 0)", false),
        ("(\0e\0x\0i\0t\0)\0", false),
        ("x > 0", false),
    ] {
        assert_eq!(Session::recognizes(text.as_bytes()), Some(is_script), "{text}");
        for length in 0..text.len() {
            assert_ne!(Session::recognizes(&text.as_bytes()[..length]), Some(!is_script), "{text} at {length}");
        }
    }
}

#[test]
fn a_cancelled_command_waits_for_the_next_call() {
    let (mut session, cancel, mut options) = (Session::new(), Cancel::default(), Options::default());
    send(&mut session, "(declare-const x Real)(assert (> x 0))");
    cancel.cancel();
    for piece in ["(assert (< x 0))(check-", "sat)"] {
        let outcome = observe(|out| session.feed(piece, options.cancel(Some(&cancel)), out));
        assert_eq!(outcome, (String::new(), Some(ErrorKind::Cancelled)));
    }
    assert_eq!(send(&mut session, ""), "unsat");
}

#[test]
fn terms_mean_what_the_standard_says() {
    let square = "(define-fun f ((w Real)) Real (^ (+ w -1) 2))";
    let named = "(define-fun f ((w Real)) Bool (and (! (> u 0) :named n) n (! (> w 0) :named open)))";
    for (commands, responses) in [
        (&*format!("{square}(define-fun ^ ((w Real) (v Real)) Real w)(assert (< (f u) 0))(check-sat)"), "unsat"),
        (&format!("{square}(declare-const -1 Real)(assert (distinct (f 1) 0))(check-sat)"), "unsat"),
        (&format!("{named}(assert (f 1))(assert (f 2))(check-sat)(check-sat-assuming ((not n)))"), "sat unsat"),
        (&format!("{named}(check-sat-assuming (n (< u 0)))(assert open)"), "unsat error"),
        ("(assert (= ((as + Real) u 1) 3))(check-sat)(get-value (u))(assert ((as + Bool) u 1))", "sat ((u 2.0)) error"),
        (
            "(declare-const true Bool)(define-const |false| Bool true)(assert (let ((true false)) true))",
            "error error error",
        ),
        (
            "(assert (forall ((false Bool)) false))(assert (! (> u 0) :named true))(assert |true|)(check-sat)",
            "error error sat",
        ),
    ] {
        assert_eq!(outline(&format!("(declare-const u Real){commands}")), responses, "{commands}");
    }
}

#[test]
fn objectives_can_be_optimised_each_alone() {
    let script = "(declare-const u Real)(declare-const v Real)(assert (and (<= (+ u v) 3) (>= u 0) (>= v 0)))
        (maximize u)(maximize v)(check-sat)(get-objectives)(get-value (u))";
    assert_eq!(outline(script), "sat (objectives (u 3.0) (v 0.0) ) ((u 3.0))");
    assert_eq!(
        outline(&format!("(set-option :opt.priority box){script}")),
        "sat (objectives (u 3.0) (v 3.0) ) ((u 3.0))"
    );
    assert_eq!(outline("(set-option :opt.priority pareto)(get-option :opt.priority)"), "unsupported lex");
}

#[test]
fn there_are_values_after_unknown() {
    let script =
        format!("(declare-const u Real)(define-const v Real (abs (- u 2))){HARD}(check-sat)(get-model)(get-value (v))");
    let mut options = Options::default();
    options.work_limit(Some(10_000_000));
    let expected = ("unknown ( (define-fun u () Real 0.0) ) ((v 2.0))".to_owned(), Some(ErrorKind::Limit));
    assert_eq!(observe(|out| Session::new().feed(&script, &options, out)), expected);
    assert_eq!(observe(|out| run_script(&script, &options, out)), expected);
}
