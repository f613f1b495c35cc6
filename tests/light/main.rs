//! Light transport against known answers, and `flatlight render` as users meet it.

mod bundles;
mod command;
mod common;
mod faults;
mod instruments;
mod manual;
mod optics;
mod oracles;
mod robustness;
mod volumes;
