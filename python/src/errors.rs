//! The library's errors as Python's own.

use flatlight::{Error, ErrorKind};
use pyo3::PyErr;
use pyo3::exceptions::{PyFileNotFoundError, PyOSError, PyValueError};

/// Advice that names a flag, and the same for an argument.
const FLAGS: [(&str, &str); 7] = [
    (
        "--node-cost needs --accel kd-tree or --accel bvh",
        "node_cost needs accel='kd-tree' or 'bvh'",
    ),
    (" --plugin FILE", " plugins=[FILE]"),
    (" --light X,Y", " lights=[(X, Y)]"),
    (" --integrator light", " integrator='light'"),
    (" --samples", " samples"),
    (" --plain", " plain=True"),
    (" --sun ", " sun="),
];

pub fn reworded(message: &str) -> String {
    FLAGS.iter().fold(message.into(), |text, (flag, argument)| text.replace(flag, argument))
}

pub fn exception(error: Error) -> PyErr {
    let message = reworded(&error.to_string());
    match error.kind() {
        ErrorKind::Read if message.contains("no such file") => {
            PyFileNotFoundError::new_err(message)
        }
        ErrorKind::Read | ErrorKind::Write => PyOSError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
