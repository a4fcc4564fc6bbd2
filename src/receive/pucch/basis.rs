//! Splits the DM-RS of one PRB into this user's channel, what other users may send, and noise.

use std::array::from_fn;
use std::f32::consts::TAU;
use std::ops::Range;

use num_complex::Complex32;

use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::prb_vector::{PrbValues, ZERO_PRB};

/// The most polynomials that a channel is made of.
pub(super) const ORDERS: usize = 5;

/// The Legendre polynomials on the subcarriers of a PRB, at unit energy.
pub(super) static POLYNOMIALS: [[f32; SUBCARRIERS_PER_PRB]; ORDERS] = [
    unit([1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1], 3.464_101_6),
    unit([-11, -9, -7, -5, -3, -1, 1, 3, 5, 7, 9, 11], 23.916_521),
    unit([55, 25, 1, -17, -29, -35, -35, -29, -17, 1, 25, 55], 109.599_27),
    unit([-33, 3, 21, 25, 19, 7, -7, -19, -25, -21, -3, 33], 71.749_565),
    unit([33, -27, -33, -13, 12, 28, 28, 12, -13, -33, -27, 33], 89.487_43),
];
/// The RMS distance of a PRB's subcarriers from its middle.
pub(super) const SPREAD: f32 = 3.452_052_5;

const fn unit(values: [i8; SUBCARRIERS_PER_PRB], norm: f32) -> [f32; SUBCARRIERS_PER_PRB] {
    let (mut scaled, mut at) = ([0.0; SUBCARRIERS_PER_PRB], 0);
    while at < SUBCARRIERS_PER_PRB {
        scaled[at] = values[at] as f32 / norm;
        at += 1;
    }
    scaled
}

/// An orthonormal basis for a PRB that has been divided by this user's DM-RS. Coordinate 0 is a flat channel, and the
/// next are those of the other users.
#[derive(Debug)]
pub(crate) struct Basis {
    /// What each RE of DM-RS adds to each coordinate.
    pub(super) columns: [PrbValues; SUBCARRIERS_PER_PRB],
    /// The REs of DM-RS.
    pub(super) pilots: usize,
    pub(super) is_shared: bool,
    /// From the simplest on. Each takes the coordinates of the one before, and more.
    pub(super) models: Vec<Model>,
    /// True if no coordinate is free of other users, so that the noise coordinates may contain them.
    pub(super) is_crowded: bool,
    /// What each subcarrier adds to the part of the PRB that no smooth channel explains, and in how many dimensions.
    pub(super) projector: ([PrbValues; SUBCARRIERS_PER_PRB], usize),
}

/// A least-squares fit of so many polynomials to this user's channel, beside some for those of the others.
#[derive(Debug)]
pub(super) struct Model {
    pub orders: usize,
    /// The coordinates that show the noise. The fit takes those before.
    pub noise: Range<usize>,
    /// For each polynomial, the weights of the coordinates; and its variance in unit noise.
    pub fit: [PrbValues; ORDERS],
    pub variances: [f32; ORDERS],
}

impl Basis {
    /// A DM-RS on these `subcarriers`. Other users have other Walsh codes, and a DM-RS of their own that is constant
    /// within one code.
    pub fn of_walsh_codes(subcarriers: &[usize], spreading: usize) -> Self {
        let walsh = |code: usize| {
            let mut prb = ZERO_PRB;
            for (i, &subcarrier) in subcarriers.iter().enumerate() {
                prb[subcarrier].re = if (code & i).count_ones().is_multiple_of(2) { 1.0 } else { -1.0 };
            }
            prb
        };
        let users =
            Vec::from_iter((0..subcarriers.len()).filter(|code| *code == 0 || code % spreading != 0).map(walsh));
        Self::new(subcarriers, &users, if spreading == 1 { &[[2, 1], [3, 1]] } else { &[[1, 1]] })
    }

    /// A DM-RS on the whole PRB. The users have these cyclic `shifts`, in steps of 2π / `period`, and this one has 0.
    pub fn of_shifts(period: usize, shifts: impl Iterator<Item = usize>) -> Self {
        let shifted = |shift: usize| from_fn(|n| Complex32::cis(TAU * (shift * n % period) as f32 / period as f32));
        let users = Vec::from_iter(shifts.map(shifted));
        let ladder = match users.len() {
            1 => [[2, 1], [3, 1], [5, 1]],
            2 => [[2, 1], [3, 2], [4, 4]],
            _ => [[2, 1], [2, 2], [3, 2]],
        };
        Self::new(&from_fn::<_, SUBCARRIERS_PER_PRB, _>(|n| n), &users, &ladder)
    }

    /// `users` are orthogonal, and this one is the first. Each step of the `ladder` is a model: the polynomials of this
    /// user, and those of each other.
    fn new(subcarriers: &[usize], users: &[PrbValues], ladder: &[[usize; 2]]) -> Self {
        let (pilots, is_crowded) = (subcarriers.len(), users.len() == subcarriers.len());
        let (mut vectors, mut atoms, mut models) = (Vec::new(), Vec::new(), Vec::new());
        for &[own, others] in ladder {
            for (order, user) in (0..ORDERS).flat_map(|order| (0..users.len()).map(move |user| (order, user))) {
                if order < if user == 0 { own } else { others } && !atoms.iter().any(|(it, _)| *it == (user, order)) {
                    atoms.push((
                        (user, order),
                        extend(&mut vectors, from_fn(|n| users[user][n] * POLYNOMIALS[order][n])),
                    ));
                }
            }
            // Back substitution: row `at` of the inverse of the triangular factor.
            let fit: [PrbValues; ORDERS] = from_fn(|order| {
                let mut row = ZERO_PRB;
                let Some(at) = atoms.iter().position(|(it, _)| *it == (0, order)) else { return row };
                for (later, (_, factor)) in atoms.iter().enumerate().skip(at) {
                    let known: Complex32 = (at..later).map(|earlier| row[earlier] * factor[earlier]).sum();
                    row[later] = (f32::from(later == at) - known) / factor[later].re;
                }
                row
            });
            let noise = if is_crowded { 1 } else { vectors.len() }..pilots;
            models.push(Model {
                orders: own,
                noise,
                fit,
                variances: fit.map(|row| row.iter().map(Complex32::norm_sqr).sum()),
            });
        }
        for &subcarrier in subcarriers {
            extend(&mut vectors, from_fn(|n| f32::from(n == subcarrier).into()));
        }
        let columns = from_fn(|n| {
            from_fn(|k| {
                vectors.get(k).zip(subcarriers.get(n)).map_or(Complex32::ZERO, |(vector, &at)| vector[at].conj())
            })
        });
        let rest = &vectors[models[usize::from(users.len() == 1)].noise.clone()];
        let projector = from_fn(|n| from_fn(|k| rest.iter().map(|vector| vector[k] * vector[n].conj()).sum()));
        Self { columns, pilots, is_shared: users.len() > 1, is_crowded, projector: (projector, rest.len()), models }
    }
}

/// One Gram-Schmidt step: appends the normalised part of `vector` that is orthogonal to `vectors`, if there is any.
/// Returns its coordinates in them all.
fn extend(vectors: &mut Vec<PrbValues>, mut vector: PrbValues) -> PrbValues {
    let mut coordinates = ZERO_PRB;
    for (known, coordinate) in vectors.iter().zip(&mut coordinates) {
        *coordinate = vector.iter().zip(known).map(|(a, b)| a * b.conj()).sum();
        vector = from_fn(|n| vector[n] - *coordinate * known[n]);
    }
    let length = vector.iter().map(Complex32::norm_sqr).sum::<f32>().sqrt();
    if length > 0.01 {
        coordinates[vectors.len()] = length.into();
        vectors.push(vector.map(|value| value / length));
    }
    coordinates
}
