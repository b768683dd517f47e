//! Ctrl-C.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

use eccad::{Cancel, Options};

pub const STATUS: u8 = 130;

#[derive(Default)]
pub struct Interrupt {
    has_come: AtomicBool,
    is_waiting: AtomicBool,
}

impl Interrupt {
    /// Makes Ctrl-C cancel the calls that use these options. A second one ends the process even while output is blocked.
    pub fn install(options: &mut Options) -> Arc<Self> {
        let (cancel, interrupt) = (Cancel::default(), Arc::new(Self::default()));
        options.cancel(Some(&cancel));
        let shared = interrupt.clone();
        // Without the handler Ctrl-C still ends the process.
        let _ = ctrlc::set_handler(move || {
            if shared.has_come.swap(true, SeqCst) {
                std::process::exit(STATUS.into());
            }
            if shared.is_waiting.swap(false, SeqCst) {
                leave();
            }
            cancel.cancel();
        });
        interrupt
    }

    /// Waits for input. Cancellation cannot wake a read, so meanwhile Ctrl-C ends the process.
    pub fn wait<T>(&self, read: impl FnOnce() -> T) -> T {
        self.is_waiting.store(true, SeqCst);
        if self.has_come.load(SeqCst) && self.is_waiting.swap(false, SeqCst) {
            leave();
        }
        let outcome = read();
        self.is_waiting.store(false, SeqCst);
        outcome
    }
}

fn leave() -> ! {
    let _ = writeln!(io::stderr(), "eccad: cancelled");
    std::process::exit(STATUS.into())
}
