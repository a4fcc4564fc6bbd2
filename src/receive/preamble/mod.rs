//! Finds random access preambles in samples, or in their received sequences.

mod beams;
mod covariance;
mod criteria;
mod detector;
mod finder;
mod ghosts;
mod profile;
mod residual;
mod rows;
mod screen;
mod search;
mod tones;
mod view;

pub(crate) use finder::{DEFAULT_FALSE_ALARM_RATE, Finder, Target};
pub use finder::{Detection, Reception};
