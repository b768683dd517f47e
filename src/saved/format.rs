//! What writing and reading agree on.

use crate::error::Error;
use crate::query::{Cad, Method};

/// The first byte begins no text, and the last two show a transfer that changed line ends.
pub const MAGIC: &[u8; 8] = b"\x89eccad\r\n";
pub const VERSION: u32 = 1;
/// The magic bytes, the version and the length of the body.
pub const HEADER_BYTES: usize = 20;
pub const CHECKSUM_BYTES: usize = 16;

/// By their numbers in a file.
pub const METHODS: [Method; 3] = [Method::Ec, Method::Sign, Method::Local];

pub struct Saved {
    pub names: Vec<String>,
    pub is_ordered: bool,
    pub cad: Cad,
}

pub fn damaged(cause: &str) -> Error {
    Error::input(format!("the saved decomposition is damaged: {cause}"))
}
