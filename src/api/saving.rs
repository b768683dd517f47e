//! Keeping a decomposition.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::time::Instant;

use super::{Decomposition, Options, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::file::Replacement;
use crate::saved::{self, Saved};

impl Decomposition {
    /// Writes it in a binary format that is the same on every platform, and that every later release reads.
    ///
    /// ```
    /// let options = eccad::Options::default();
    /// let (disc, mut bytes) = (eccad::Formula::parse("x^2 + y^2 < 1", &options)?.decompose(&options)?, Vec::new());
    /// disc.save(&options, &mut bytes)?;
    /// assert_eq!(eccad::Decomposition::load(&bytes[..], &options)?.counts(), disc.counts());
    /// # Ok::<(), eccad::Error>(())
    /// ```
    pub fn save(&self, options: &Options, out: &mut dyn Write) -> Result<()> {
        self.answer(options, |budget| saved::save(&self.cad, &self.ring.names, self.ring.is_ordered, out, budget))
    }

    /// Saves it to a file, which is replaced all at once or not at all.
    pub fn save_file(&self, path: impl AsRef<Path>, options: &Options) -> Result<()> {
        let mut bytes = Vec::new();
        self.save(options, &mut bytes)?;
        let path = path.as_ref();
        let written = Replacement::begin(path).and_then(|file| file.finish(&bytes));
        written.map_err(|error| Error::new(ErrorKind::File, format!("cannot write {}: {error}", path.display())))
    }

    /// Reads a saved one, which must be all of the input. One that is cut, damaged or of a later format is bad input.
    pub fn load(mut input: impl Read, options: &Options) -> Result<Self> {
        let start = Instant::now();
        options.run(|budget| {
            let Saved { names, is_ordered, cad } = saved::load(&mut input, budget)?;
            Self::new(&Ring::of(names, is_ordered)?, cad, start, budget)
        })
    }

    /// Loads one from a file.
    pub fn load_file(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|error| saved::unreadable(&name, &error))?;
        Self::load(file, options).map_err(|error| error.prefixed(&name))
    }

    /// Whether input that begins with these bytes is a saved decomposition, and so no text.
    pub fn recognizes(start: &[u8]) -> bool {
        saved::is_saved(start)
    }
}
