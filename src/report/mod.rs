//! Statistics, comparisons and drawings of the structures.

mod comparison;
mod drawing;
mod grid;
mod names;
mod page;
mod starts;
mod table;
mod text;
mod uniform;

pub(crate) use comparison::{Entrant, SceneResults};
pub(crate) use drawing::Drawing;
pub(crate) use grid::grid_lines;
pub(crate) use names::distinct_names;
pub(crate) use page::page;
pub(crate) use table::table;
pub(crate) use text::{csv_text, figure, markup_text, pair};
pub(crate) use uniform::uniform_rays;
