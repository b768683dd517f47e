//! How a run ends without an answer.

use std::io;

use eccad::ErrorKind;

use crate::interrupt;

/// An exit status, a message, and whether that begins with a place in the input.
pub struct Failure(pub u8, pub String, pub bool);

impl From<eccad::Error> for Failure {
    fn from(error: eccad::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::BadInput | ErrorKind::Output | ErrorKind::File => 1,
            ErrorKind::Limit => 3,
            ErrorKind::NotWellOriented => 4,
            ErrorKind::Cancelled => interrupt::STATUS,
            _ => 70,
        };
        Self(status, error.to_string(), error.place().is_some())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        eccad::Error::from(error).into()
    }
}
