//! Arrays of points, read where they lie.

use std::borrow::Cow;
use std::ops::Range;

use numpy::PyReadonlyArray2;
use numpy::ndarray::{ArrayView2, Axis};
use pyo3::prelude::*;

/// An array of shape `(n, 2)`, with any strides.
#[derive(FromPyObject)]
pub enum PointArray<'py> {
    Double(PyReadonlyArray2<'py, f64>),
    Single(PyReadonlyArray2<'py, f32>),
}

/// The same, for threads that are not attached to Python.
pub enum Points<'a> {
    Double(ArrayView2<'a, f64>),
    Single(ArrayView2<'a, f32>),
}

impl PointArray<'_> {
    pub fn view(&self) -> Points<'_> {
        match self {
            Self::Double(array) => Points::Double(array.as_array()),
            Self::Single(array) => Points::Single(array.as_array()),
        }
    }
}

impl Points<'_> {
    /// Copied only if their type or layout is not the tracer's. A chunk's copy stays in the cache.
    pub fn get(&self, rows: Range<usize>) -> Cow<'_, [[f64; 2]]> {
        match self {
            Self::Double(array) => match array.as_slice() {
                Some(all) => Cow::Borrowed(&all.as_chunks().0[rows]),
                None => Cow::Owned(copy(array, rows)),
            },
            Self::Single(array) => Cow::Owned(copy(array, rows)),
        }
    }
}

fn copy<T: Copy + Into<f64>>(array: &ArrayView2<T>, rows: Range<usize>) -> Vec<[f64; 2]> {
    let part = array.slice_axis(Axis(0), rows.into());
    match part.as_slice() {
        Some(all) => all.as_chunks().0.iter().map(|point| point.map(T::into)).collect(),
        None => (0..part.nrows()).map(|row| [0, 1].map(|axis| part[[row, axis]].into())).collect(),
    }
}

/// Of values that are one for all rows or one a row, those for `rows`.
pub fn share(values: &[f64], rows: Range<usize>) -> &[f64] {
    if values.len() == 1 { values } else { &values[rows] }
}
