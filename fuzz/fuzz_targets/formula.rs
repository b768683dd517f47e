//! Any bytes are read or refused. A formula that is read is solved or stopped, and it and its solved form print as text
//! that reads back.
#![no_main]

use std::time::Duration;

use eccad::{ErrorKind, Formula, Options, Result, Syntax};

fn unless_refused<T>(outcome: Result<T>) -> Option<T> {
    outcome.inspect_err(|error| assert_ne!(error.kind(), ErrorKind::Internal, "{error}")).ok()
}

fn assert_reads_back(formula: &Formula, options: &Options) {
    for syntax in [Syntax::Infix, Syntax::SmtLib, Syntax::Qepcad] {
        if let Some(text) = unless_refused(formula.to_text(syntax, options))
            && let Err(error) = Formula::parse(&text, options)
        {
            assert!(error.to_string().contains("limit"), "{text}: {error}");
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    options.time_limit(Some(Duration::from_millis(20)));
    let Some(formula) = unless_refused(Formula::parse(bytes, &options)) else { return };
    assert_reads_back(&formula, &options);
    if let Some(solved) = unless_refused(formula.reduce(&options)) {
        assert_reads_back(&solved, &options);
        unless_refused(formula.eliminate(&options));
        unless_refused(formula.minimize("x", &options));
    }
});
