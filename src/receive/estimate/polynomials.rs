//! Orthonormal polynomials over a few points.

/// The polynomials that are orthonormal over up to `N` points, by their three-term recurrence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Polynomials<const N: usize> {
    count: usize,
    centres: [f64; N],
    norms: [f64; N],
}

impl<const N: usize> Polynomials<N> {
    pub fn over(points: impl Iterator<Item = f64> + Clone) -> Self {
        let mut found = Self { count: 0, centres: [0.0; N], norms: [1.0; N] };
        for order in 0..points.clone().count() {
            found.count += 1;
            let squares = points.clone().map(|x| (x, found.at(x)[order].powi(2)));
            let (moment, energy) = squares.fold((0.0, 0.0), |sums, (x, square)| (sums.0 + x * square, sums.1 + square));
            (found.centres[order], found.norms[order]) = (moment / energy, energy.sqrt());
        }
        found
    }

    /// The value of each polynomial at `x`.
    pub fn at(&self, x: f64) -> [f64; N] {
        let (mut values, mut next, mut previous) = ([0.0; N], 1.0, 0.0);
        for (order, value) in values[..self.count].iter_mut().enumerate() {
            *value = next / self.norms[order];
            (next, previous) = ((x - self.centres[order]) * *value - self.norms[order] * previous, *value);
        }
        values
    }
}
