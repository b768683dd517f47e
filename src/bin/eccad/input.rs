//! Reading the input: all at once, or as it comes if it is a script from a pipe or a terminal.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use eccad::{Decomposition, Session};

/// Twice the library's limit on text, so that it is the library that refuses.
const MAX_READ_BYTES: u64 = 1 << 27;
/// Input that has not shown itself to be a script by then is read whole.
const MAX_OPENING_BYTES: usize = 1 << 20;
const PIECE_BYTES: usize = 1 << 16;

pub enum Input {
    Whole(Vec<u8>),
    /// A script of which only the start has been read.
    Stream(Vec<u8>, Box<dyn Read>),
    /// A saved decomposition.
    Saved(Box<dyn Read>),
}

impl Input {
    pub fn open(path: &Path, may_stream: bool) -> io::Result<Self> {
        let (mut reader, is_file): (Box<dyn Read>, bool) = if path.as_os_str() == "-" {
            (Box::new(io::stdin()), false)
        } else {
            let file = File::open(path)?;
            let is_file = file.metadata()?.is_file();
            (Box::new(file), is_file)
        };
        let mut text = next_piece(&mut reader)?;
        if Decomposition::recognizes(&text) {
            return Ok(Self::Saved(Box::new(io::Cursor::new(text).chain(reader))));
        }
        // A terminal would be read past its end.
        let mut is_end = text.is_empty();
        while may_stream && !is_file && !is_end && text.len() < MAX_OPENING_BYTES {
            match Session::recognizes(&text) {
                Some(true) => return Ok(Self::Stream(text, reader)),
                Some(false) => break,
                None => {}
            }
            let piece = next_piece(&mut reader)?;
            is_end = piece.is_empty();
            text.extend(piece);
        }
        if !is_end {
            reader.take(MAX_READ_BYTES).read_to_end(&mut text)?;
        }
        Ok(Self::Whole(text))
    }
}

/// Waits for at least one byte. Empty at the end of the input.
pub fn next_piece(reader: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut piece = vec![0; PIECE_BYTES];
    loop {
        match reader.read(&mut piece) {
            Ok(length) => {
                piece.truncate(length);
                return Ok(piece);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}
