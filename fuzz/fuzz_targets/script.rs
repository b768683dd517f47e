//! Any bytes run as a script, or as one check, without a fault; and a session answers alike however they are cut.
#![no_main]

use std::time::Duration;

use eccad::{ErrorKind, Options, Result, Session};

/// Whether a limit was reached.
fn is_stopped(outcome: Result<()>) -> bool {
    let Err(error) = outcome else { return false };
    assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
    error.kind() == ErrorKind::Limit
}

/// The responses, and whether a call reported a limit.
fn converse(bytes: &[u8], piece_length: usize, options: &Options) -> (Vec<u8>, bool) {
    let (mut session, mut out, mut was_stopped) = (Session::new(), Vec::new(), false);
    for piece in bytes.chunks(piece_length) {
        was_stopped |= is_stopped(session.feed(piece, options, &mut out));
    }
    was_stopped |= is_stopped(session.finish(options, &mut out));
    (out, was_stopped)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    options.time_limit(Some(Duration::from_millis(20)));
    is_stopped(eccad::run_script(bytes, &options, &mut std::io::sink()));

    let (by_bytes, was_stopped) = converse(bytes, 1, &options);
    let (by_pieces, _) = converse(bytes, 2 + usize::from(bytes.last().copied().unwrap_or(0)), &options);
    // A call reports only its first failure, so a limit in a longer piece may show only in the responses.
    let shows_limit = ["unknown", "limit"].iter().any(|word| String::from_utf8_lossy(&by_pieces).contains(word));
    assert!(was_stopped || shows_limit || by_bytes == by_pieces);
});
