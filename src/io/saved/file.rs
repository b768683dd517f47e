//! Replacing a file all at once.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, ErrorKind, Result};

pub fn unreadable(what: &str, error: &io::Error) -> Error {
    Error::new(ErrorKind::File, format!("cannot read {what}: {error}"))
}

/// Writes beside the file, and renames the result once it is on the disk. After a failure the file is as it was.
pub fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes)
        .map_err(|error| Error::new(ErrorKind::File, format!("cannot write {}: {error}", path.display())))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device or a pipe must stay what it is.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    // So must a symbolic link.
    let target = if old.is_some() { fs::canonicalize(path)? } else { std::path::absolute(path)? };
    let (new_path, mut new) = create_beside(&target)?;
    let mut write_and_rename = || {
        if let Some(old) = &old {
            new.set_permissions(old.permissions())?;
        }
        new.write_all(bytes)?;
        new.sync_all()?;
        fs::rename(&new_path, &target)
    };
    write_and_rename().inspect_err(|_| drop(fs::remove_file(&new_path)))
}

/// The crates for temporary files seed their names in a way that leaves memory in the host's threads.
fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut number = 0_u64;
    loop {
        let path = target.with_file_name(format!(".eccad-{}-{number}", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            outcome => return outcome.map(|file| (path, file)),
        }
    }
}
