//! Standard output and the progress line.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use eccad::Options;
use indicatif::{HumanCount, ProgressBar};

/// Runs shorter than this show no progress.
const QUIET_TIME: Duration = Duration::from_millis(500);

pub struct Terminal {
    progress: ProgressBar,
    /// Whether the reader of standard output has gone.
    pub is_closed: bool,
}

impl Terminal {
    pub fn new(options: &mut Options) -> Self {
        let progress = ProgressBar::new_spinner();
        if io::stderr().is_terminal() {
            let line = progress.clone();
            options.progress(move |now| {
                if now.elapsed > QUIET_TIME {
                    line.set_message(format!(
                        "{:?}: {} cells, {:.0} s",
                        now.phase,
                        HumanCount(now.cells),
                        now.elapsed.as_secs_f64()
                    ));
                    line.tick();
                }
                true
            });
        }
        Self { progress, is_closed: false }
    }
}

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let write = || io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
        if io::stdout().is_terminal() && !self.progress.message().is_empty() {
            self.progress.finish_and_clear();
        }
        write().inspect_err(|error| self.is_closed |= error.kind() == io::ErrorKind::BrokenPipe).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.progress.finish_and_clear();
    }
}
