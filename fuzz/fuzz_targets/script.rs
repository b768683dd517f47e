//! Any bytes run as a script, or as one check, without a fault.
#![no_main]

use std::time::Duration;

use eccad::{ErrorKind, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    options.time_limit(Some(Duration::from_millis(20)));
    if let Err(error) = eccad::run_script(bytes, &options, &mut std::io::sink()) {
        assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
    }
});
