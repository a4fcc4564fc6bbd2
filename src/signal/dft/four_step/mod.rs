//! Our own FFT: the four-step algorithm, with one short transform in each lane of a register.
//!
//! The input is a matrix of R rows and C columns. A strip of columns, as wide as a register, goes through its R-point
//! transforms in two passes within the L1 cache, takes its twiddles, and is transposed. Then each strip of the
//! transposed matrix goes through C-point transforms likewise, which leaves the output in order. Real and imaginary
//! parts stay in separate registers, so only the transpose shuffles. Where a register does not divide a side, the last
//! strip overlaps the one before.

mod butterfly;
mod passes;
mod tables;

pub(crate) use butterfly::{butterfly, rotate};
pub(super) use tables::FourStep;
