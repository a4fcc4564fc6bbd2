//! Where a preamble lies in the samples of its slots.

use std::ops::Range;

use super::band::Placement;
use crate::error::Error;

/// What the transforms are planned for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The sequence's length.
    pub len: usize,
    /// The samples in one repetition of it.
    pub period: usize,
}

impl Shape {
    /// The one of `stages` that was built for this shape.
    pub fn pick<T>(self, stages: &mut [(Self, T)]) -> Result<&mut T, Error> {
        let found = stages.iter_mut().find(|(shape, _)| *shape == self).map(|(_, stage)| stage);
        found.ok_or(Error::conflict("format", "does not fit the carrier", "the carrier given at construction"))
    }
}

/// A preamble at one sample rate. Times are in samples from the start of its first slot, and need not be whole.
#[derive(Clone, Copy, Debug)]
pub struct Burst {
    pub shape: Shape,
    pub repetitions: usize,
    /// The samples in its slots.
    pub samples: usize,
    /// When its CP starts.
    pub start: f64,
    /// When its CP ends. Every subcarrier has phase zero there.
    pub origin: f64,
    /// The frequency of the sequence's first element, in the preamble's subcarriers above 0 Hz.
    pub first_subcarrier: i32,
}

impl Burst {
    /// The samples that lie within the preamble.
    pub fn span(&self) -> Range<usize> {
        self.start.ceil() as usize..self.window().end
    }

    /// Those after the CP.
    pub fn window(&self) -> Range<usize> {
        let start = self.origin.ceil() as usize;
        start..start + self.repetitions * self.shape.period
    }

    /// Its frequency and phase against the samples from `start` on.
    pub(super) fn placement(&self, start: usize) -> Placement {
        Placement { first_subcarrier: self.first_subcarrier, origin: self.origin - start as f64 }
    }
}
