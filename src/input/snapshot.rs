//! Noticing that files were saved.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant, SystemTime};

/// Files are polled: that also works on network drives, and with editors that save by renaming.
pub(crate) const POLL: Duration = Duration::from_millis(100);

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let found = path.metadata().ok()?;
    Some((found.modified().ok()?, found.len()))
}

/// Files as they were at one moment.
pub(crate) struct Snapshot {
    files: Vec<(PathBuf, Stamp)>,
    /// When they were last looked at, and whether any had changed.
    last_look: Mutex<(Instant, bool)>,
}

impl Snapshot {
    pub fn of(paths: &[PathBuf]) -> Self {
        let files = paths.iter().map(|path| (path.clone(), stamp(path))).collect();
        Self { files, last_look: Mutex::new((Instant::now(), false)) }
    }

    pub fn is_stale(&self) -> bool {
        let Ok(mut look) = self.last_look.lock() else { return true };
        if !look.1 && look.0.elapsed() >= POLL {
            *look = (Instant::now(), self.files.iter().any(|(path, old)| stamp(path) != *old));
        }
        look.1
    }
}
