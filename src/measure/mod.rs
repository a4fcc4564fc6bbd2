//! Measurements of a [job](crate::job): its speed, its error rates, its deadlines, and the base station requirements.
//!
//! | to | call |
//! | --- | --- |
//! | time a job | [`Runner::bench`], [`Runner::bench_receiver`] |
//! | count its errors over a simulated channel | [`Runner::simulate`] |
//! | send it against the wall clock | [`Runner::soak`] |
//! | simulate a requirement of TS 38.104 or 36.104 | [`Runner::assess`] |

mod bench;
mod conformance;
mod link;
mod soak;

pub use bench::Timing;
pub use conformance::{Assessment, Requirement};
pub use link::{ControlRates, ErrorRates, Interferer, InterfererPower, Link, Withheld};
pub use soak::{Percentiles, Soak, SoakReport};

#[cfg(doc)]
use crate::job::Runner;
