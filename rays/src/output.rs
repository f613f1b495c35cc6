//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::error::{Error, ErrorKind, Result};

/// A file being written beside its destination, which stays untouched until [`Self::commit`].
pub struct AtomicFile {
    writer: BufWriter<Sink>,
    /// The temporary file and where it goes. A device or a pipe is written directly instead.
    rename: Option<(Temporary, PathBuf)>,
    path: PathBuf,
}

impl AtomicFile {
    /// Starts a file, and makes its folder if need be.
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path).map_err(|cause| cannot_write(path, cause))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let direct = |file| Self {
            writer: BufWriter::new(Sink::new(file)),
            rename: None,
            path: path.into(),
        };
        if let Some(stream) = standard_stream(path) {
            return stream.map(direct);
        }
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            return File::options().write(true).open(path).map(direct);
        }
        // A link keeps pointing at its file.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let folder = destination.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let (file, temporary) = Temporary::create_in(folder)?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        let writer = BufWriter::with_capacity(1 << 16, Sink::new(file));
        Ok(Self { writer, rename: Some((temporary, destination)), path: path.into() })
    }

    /// The error to report when writing to this file failed.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        cannot_write(&self.path, cause)
    }

    /// Whether this is a pipe that nobody reads any more. What is written to it is dropped.
    pub fn is_abandoned(&self) -> bool {
        self.writer.get_ref().is_abandoned
    }

    /// Gets the contents onto the disk. Files that belong together sync all, then commit all.
    pub fn sync(&mut self) -> Result<()> {
        self.writer.flush().map_err(|cause| self.error(cause))?;
        if self.rename.is_some() {
            self.writer.get_ref().file.sync_all().map_err(|cause| self.error(cause))?;
        }
        Ok(())
    }

    /// Puts the file in its place.
    pub fn commit(mut self) -> Result<()> {
        self.sync()?;
        let Some((temporary, destination)) = self.rename else { return Ok(()) };
        temporary.rename(&destination).map_err(|cause| cannot_write(&self.path, cause))
    }
}

/// A file, or a pipe whose reader may have had enough, as `head` does. That is no failure.
struct Sink {
    file: File,
    is_abandoned: bool,
}

impl Sink {
    fn new(file: File) -> Self {
        Self { file, is_abandoned: false }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_abandoned {
            match self.file.write(bytes) {
                Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => self.is_abandoned = true,
                written => return written,
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for Sink {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

/// A file that is removed unless it is renamed. The `tempfile` crate would bring six more crates.
struct Temporary(Option<PathBuf>);

impl Temporary {
    fn create_in(folder: &Path) -> io::Result<(File, Self)> {
        static MADE: AtomicU64 = AtomicU64::new(0);
        loop {
            // The hasher's random keys tell apart machines that share a folder.
            let name = RandomState::new().hash_one(MADE.fetch_add(1, Ordering::Relaxed));
            let path = folder.join(format!(".flatlight-{name:016x}.tmp"));
            match File::create_new(&path) {
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
                made => return made.map(|file| (file, Self(Some(path)))),
            }
        }
    }

    fn rename(mut self, destination: &Path) -> io::Result<()> {
        self.0.iter().try_for_each(|path| fs::rename(path, destination))?;
        self.0 = None;
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        _ = self.0.take().map(fs::remove_file);
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Seek for AtomicFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.writer.seek(to)
    }
}

/// Standard output or error, if `path` names one. It may lead to a log, which must not be replaced.
#[cfg(unix)]
fn standard_stream(path: &Path) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;
    let copy = match path.to_str()? {
        "-" | "/dev/stdout" | "/dev/fd/1" | "/proc/self/fd/1" => {
            io::stdout().as_fd().try_clone_to_owned()
        }
        "/dev/stderr" | "/dev/fd/2" | "/proc/self/fd/2" => {
            io::stderr().as_fd().try_clone_to_owned()
        }
        _ => return None,
    };
    Some(copy.map(File::from))
}

#[cfg(not(unix))]
fn standard_stream(_: &Path) -> Option<io::Result<File>> {
    None
}

pub fn is_standard_stream(path: &Path) -> bool {
    standard_stream(path).is_some()
}

/// Writes a whole file.
pub fn write(path: &Path, contents: impl FnOnce(&mut AtomicFile) -> io::Result<()>) -> Result<()> {
    let mut file = AtomicFile::create(path)?;
    contents(&mut file).map_err(|cause| file.error(cause))?;
    file.commit()
}

/// Fails now if `path` could not be written after a long job.
pub fn check_writable(path: &Path) -> Result<()> {
    // Opening a pipe only to close it would end its reader.
    let is_device = fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir());
    if is_device || is_standard_stream(path) {
        return Ok(());
    }
    let mut probe = AtomicFile::create(path)?;
    probe.write_all(&[0]).and_then(|()| probe.flush()).map_err(|cause| probe.error(cause))
}

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::in_file(path, format_args!("cannot write the file: {cause}")).with_kind(ErrorKind::Write)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("picture.png");
        write(&path, |file| file.write_all(b"good")).unwrap();
        let error = write(&path, |file| {
            file.write_all(b"half")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        let error = error.unwrap_err();
        assert!(error.kind() == ErrorKind::Write && error.to_string().contains("picture.png"));
        check_writable(&path).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"good");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn folders_and_paths_through_files_are_not_writable() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("file"), "").unwrap();
        assert!(check_writable(folder.path()).is_err());
        assert!(check_writable(&folder.path().join("file/picture.png")).is_err());
    }
}
