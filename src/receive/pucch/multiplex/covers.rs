//! The orthogonal cover codes (OCCs) across the symbols of one hop.

use std::array::from_fn;

use num_complex::Complex32;

use crate::signal::SymbolSet;

/// The most symbols of a hop, and the most OCCs, which is also the most symbols of one kind.
pub(super) const MAX_LEN: usize = 14;
pub(super) const MAX_CODES: usize = 7;

/// A value for each symbol of a hop, by its place.
pub(crate) type Signature = [Complex32; MAX_LEN];

/// j^n.
pub(super) const TURNS: [Complex32; 4] =
    [Complex32::ONE, Complex32::I, Complex32::new(-1.0, 0.0), Complex32::new(0.0, -1.0)];

/// A hop's symbols and OCCs. The symbols have *places*: first the DM-RS, and then the data, each in the order of time.
#[derive(Clone, Debug)]
pub(crate) struct Covers {
    pub(super) len: usize,
    /// The symbols without data.
    pub(super) pilots: usize,
    /// The OCCs that users may have.
    pub(super) codes: usize,
    /// The symbol in each place, and the reverse.
    pub(super) times: [u8; MAX_LEN],
    pub(super) places: [u8; MAX_LEN],
    /// A basis, conjugated: every OCC across the DM-RS, and then every one across the data.
    pub(super) rows: [[Complex32; MAX_CODES]; MAX_LEN],
    /// The roots of the fractions of the symbols that hold DM-RS and data.
    pub(super) weights: [f32; 2],
    /// What the user of each code sends for the point 1, at unit energy.
    signatures: [Signature; MAX_CODES],
}

impl Covers {
    /// `len` symbols, of which `data` carry the user's point. `cover(is_data, length, code, at)` gives every OCC of each
    /// kind, and the users have the first `codes`.
    pub fn new(
        len: usize,
        data: SymbolSet,
        codes: usize,
        cover: impl Fn(bool, usize, usize, usize) -> Complex32,
    ) -> Self {
        let dmrs = SymbolSet::span(0..len) - data;
        let (mut times, mut places) = (from_fn(|at| at as u8), from_fn(|at| at as u8));
        for (place, symbol) in dmrs.iter().chain(data.iter()).enumerate() {
            (times[place], places[symbol]) = (symbol as u8, place as u8);
        }
        let (mut rows, mut signatures) = ([[Complex32::ZERO; MAX_CODES]; MAX_LEN], [Signature::default(); MAX_CODES]);
        for (is_data, first, count) in [(false, 0, dmrs.len()), (true, dmrs.len(), data.len())] {
            for (code, at) in (0..count).flat_map(|code| (0..count).map(move |at| (code, at))) {
                let value = cover(is_data, count, code, at);
                rows[first + code][at] = value.conj() / (count as f32).sqrt();
                signatures[code][first + at] = value / (len as f32).sqrt();
            }
        }
        let weights = [dmrs, data].map(|kind| (kind.len() as f32 / len as f32).sqrt());
        Self { len, pilots: dmrs.len(), codes, times, places, rows, weights, signatures }
    }

    /// One or two symbols, across which no user has an OCC.
    pub fn plain(len: usize) -> Self {
        Self::new(len, SymbolSet::EMPTY, 1, |_, _, code, at| TURNS[2 * code * at])
    }

    #[inline(always)]
    pub(super) fn has_data(&self) -> bool {
        self.len > self.pilots
    }

    /// The symbols from the middle of the hop to the one in `place`.
    #[inline(always)]
    pub(super) fn distance(&self, place: usize) -> f32 {
        f32::from(self.times[place]) - (self.len - 1) as f32 / 2.0
    }

    /// What the user of `code` sends for the point j^`turns`, with a CFO of `step` radians per symbol.
    #[inline]
    pub(super) fn signature(&self, code: usize, turns: u8, step: f32) -> Signature {
        let mut signature = self.signatures[code];
        signature[self.pilots..self.len].iter_mut().for_each(|value| *value *= TURNS[usize::from(turns % 4)]);
        if step != 0.0 {
            let (turn, mut phasor) = (Complex32::cis(step), Complex32::ONE);
            for &place in &self.places[..self.len] {
                signature[usize::from(place)] *= phasor;
                phasor *= turn;
            }
        }
        signature
    }
}
