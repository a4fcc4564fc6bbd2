//! The construction of a code from K and E: its length, its bit selection and the role of each bit of u.

use super::reliability::{STEP, most_reliable, order};
use super::{MAX_LEN, MIN_LEN, SUB_BLOCK_ORDER, SUB_BLOCKS, Word1024};

/// n_PC of a code that has parity-check bits.
const PARITY_BITS: usize = 3;
/// The longest message that gets parity-check bits (TS 38.212 §6.3.1.3.1).
const MAX_PARITY_MESSAGE: usize = 25;

/// How E bits are taken from the N of a codeword (§5.4.1.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// All are sent, some more than once.
    Repetition,
    /// The first N − E are not sent.
    Puncturing,
    /// The last N − E are zeros and are not sent.
    Shortening,
}

/// A polar code with the uplink's parameters: n_max = 10, I_IL = 0 and I_BIL = 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    coded_bits: u32,
    message_bits: u16,
    mother_bits: u16,
}

/// The bits of u that are not frozen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Roles {
    /// The K indices that carry the message.
    pub message: Word1024,
    /// Q_PC, in a code that has parity-check bits.
    pub parity: Option<[u16; PARITY_BITS]>,
}

impl Code {
    /// K + n_PC, the least E for a message of K bits (§5.3.1).
    pub const fn min_coded_bits(message_bits: usize) -> usize {
        message_bits + if message_bits <= MAX_PARITY_MESSAGE { PARITY_BITS } else { 0 }
    }

    /// The code for K = `message_bits`, 18 to 1023 with the CRC, and E = `coded_bits`, at least
    /// [`Self::min_coded_bits`].
    #[inline]
    pub fn new(message_bits: usize, coded_bits: usize) -> Self {
        debug_assert!((18..MAX_LEN).contains(&message_bits) && coded_bits >= Self::min_coded_bits(message_bits));
        let (k, e) = (message_bits, coded_bits.min(2 * MAX_LEN));
        let above = e.next_power_of_two();
        let by_length = if 16 * e <= 9 * above && 16 * k < 9 * e { above / 2 } else { above };
        let by_rate = (8 * k).next_power_of_two();
        let mother_bits = by_length.min(by_rate).clamp(MIN_LEN, MAX_LEN) as u16;
        Self { coded_bits: coded_bits as u32, message_bits: k as u16, mother_bits }
    }

    /// K, the message bits with their CRC.
    #[inline(always)]
    pub fn message_bits(self) -> usize {
        self.message_bits.into()
    }

    /// N, the length of the mother code.
    #[inline(always)]
    pub fn mother_bits(self) -> usize {
        self.mother_bits.into()
    }

    /// E, the rate-matched length.
    #[inline(always)]
    pub fn coded_bits(self) -> usize {
        self.coded_bits as usize
    }

    /// How the E bits are chosen.
    #[inline(always)]
    pub fn selection(self) -> Selection {
        if self.coded_bits() >= self.mother_bits() {
            Selection::Repetition
        } else if 16 * self.message_bits() <= 7 * self.coded_bits() {
            Selection::Puncturing
        } else {
            Selection::Shortening
        }
    }

    /// The index in y, the output of the sub-block interleaver, of the first bit selected.
    #[inline(always)]
    pub fn first_selected(self) -> usize {
        if self.selection() == Selection::Puncturing { self.mother_bits() - self.coded_bits() } else { 0 }
    }

    /// Chooses the message and parity-check indices (§5.3.1.2 and §5.4.1.1).
    #[inline(always)]
    pub fn roles(self) -> Roles {
        let excluded = self.excluded();
        if self.message_bits() <= MAX_PARITY_MESSAGE {
            self.roles_with_parity(&excluded)
        } else {
            Roles { message: self.most_reliable_outside(&excluded), parity: None }
        }
    }

    /// Q_F,tmp: the indices that rate matching freezes.
    #[inline(always)]
    fn excluded(self) -> Word1024 {
        let (n, e) = (self.mother_bits(), self.coded_bits());
        match self.selection() {
            Selection::Repetition => Word1024::ZERO,
            Selection::Puncturing => {
                let lowest = if 4 * e >= 3 * n { (3 * n - 2 * e).div_ceil(4) } else { (9 * n - 4 * e).div_ceil(16) };
                self.with_sources(Word1024::below(lowest), 0, n - e)
            }
            Selection::Shortening => self.with_sources(Word1024::ZERO, e, n),
        }
    }

    /// Adds J(n) to `set` for each n from `start` up to `end`, a sub-block at a time.
    #[inline(always)]
    fn with_sources(self, mut set: Word1024, mut start: usize, end: usize) -> Word1024 {
        let log_size = (self.mother_bits() / SUB_BLOCKS).trailing_zeros();
        while start < end {
            let (sub_block, offset) = (start >> log_size, start & ((1 << log_size) - 1));
            let stop = end.min((sub_block + 1) << log_size);
            let source = usize::from(SUB_BLOCK_ORDER[sub_block % SUB_BLOCKS]) << log_size;
            set.insert_bits(source + offset, (1 << (stop - start)) - 1);
            start = stop;
        }
        set
    }

    /// The K most reliable indices that are not `excluded`.
    #[inline(always)]
    fn most_reliable_outside(self, excluded: &Word1024) -> Word1024 {
        let (k, n) = (self.message_bits(), self.mother_bits());
        // Looking as many indices further as are missing cannot overshoot.
        let (mut seen, mut missing) = (0, k);
        while missing >= STEP {
            seen += missing / STEP * STEP;
            missing = k - most_reliable(n, seen).count_without(excluded, n);
        }
        let mut chosen = most_reliable(n, seen).without(excluded);
        for &index in &order(n)[seen..] {
            if missing == 0 {
                break;
            }
            let allowed = !excluded.contains(index.into());
            chosen.insert_bits(index.into(), allowed.into());
            missing -= usize::from(allowed);
        }
        chosen
    }

    #[inline(always)]
    fn roles_with_parity(self, excluded: &Word1024) -> Roles {
        let k = self.message_bits();
        let (mut chosen, mut found) = ([0; MAX_PARITY_MESSAGE + PARITY_BITS], 0);
        for &index in order(self.mother_bits()) {
            chosen[found] = index;
            found += usize::from(!excluded.contains(index.into()));
            if found == k + PARITY_BITS {
                break;
            }
        }
        if self.coded_bits() - k + 3 > 192 {
            // Row j of G_N weighs 2 to the number of ones in j. Of equally light rows the most reliable is taken.
            let lightest = (0..k).min_by_key(|&rank| chosen[rank].count_ones()).unwrap_or(k);
            chosen.swap(lightest, k);
        }
        let mut message = Word1024::ZERO;
        for &index in &chosen[..k] {
            message.insert(index.into());
        }
        Roles { message, parity: Some([chosen[k], chosen[k + 1], chosen[k + 2]]) }
    }
}
