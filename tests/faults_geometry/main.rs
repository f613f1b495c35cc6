//! Curves that coincide, strokes that are joined, lights on walls, openings, and the warnings about them.

mod common;
mod curves;
mod joins;
mod lamps;
mod openings;
mod warnings;
