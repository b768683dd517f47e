//! Any bytes are read or refused, and a formula that is read prints as text that reads back.
#![no_main]

use std::time::Duration;

use eccad::{ErrorKind, Formula, Options, Syntax};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    options.time_limit(Some(Duration::from_millis(20)));
    let formula = match Formula::parse(bytes, &options) {
        Ok(formula) => formula,
        Err(error) => return assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
    };
    for syntax in [Syntax::Infix, Syntax::SmtLib, Syntax::Qepcad] {
        if let Ok(text) = formula.to_text(syntax, &options)
            && let Err(error) = Formula::parse(&text, &options)
        {
            assert!(error.to_string().contains("limit"), "{text}: {error}");
        }
    }
});
