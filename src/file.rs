//! Replacing a file all at once. The command uses this file too.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// A file that is about to be replaced. Dropping it leaves the old one as it was.
pub struct Replacement {
    target: PathBuf,
    /// Beside the target. There is none for a device or a pipe, which must stay what it is.
    draft: Option<(PathBuf, File)>,
}

impl Replacement {
    /// Fails if the file could not be written.
    pub fn begin(path: &Path) -> io::Result<Self> {
        let old = match fs::metadata(path) {
            Ok(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(old) if !old.is_file() => return Ok(Self { target: path.into(), draft: None }),
            // Renaming would ask only the folder's permission.
            Ok(old) if old.permissions().readonly() => {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
            }
            Ok(old) => File::options().write(true).open(path).map(|_| Some(old))?,
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = behind_links(path)?;
        let replacement = Self { draft: Some(create_beside(&target)?), target };
        if let (Some(old), Some((_, draft))) = (old, &replacement.draft) {
            keep_owner(&old, draft);
            draft.set_permissions(old.permissions())?;
        }
        Ok(replacement)
    }

    /// Renames the draft once it is on the disk.
    pub fn finish(mut self, bytes: &[u8]) -> io::Result<()> {
        let Some((draft_path, draft)) = &mut self.draft else { return fs::write(&self.target, bytes) };
        draft.write_all(bytes)?;
        draft.sync_all()?;
        fs::rename(draft_path, &self.target)?;
        self.draft = None;
        // The new name lasts through a crash only once the folder is on the disk. Not every system can do that.
        let _ = self.target.parent().map(|folder| File::open(folder)?.sync_all());
        Ok(())
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        if let Some((draft_path, _)) = &self.draft {
            let _ = fs::remove_file(draft_path);
        }
    }
}

/// The file that a symbolic link leads to, which need not exist yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(next);
    }
    Err(io::Error::other("too many symbolic links"))
}

/// Only a privileged user may give a file away, so for others it keeps its group alone.
#[cfg(unix)]
fn keep_owner(old: &Metadata, draft: &File) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(draft, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(draft, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_old: &Metadata, _draft: &File) {}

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
