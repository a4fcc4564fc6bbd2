//! Cyclic prefix extension, which fills the gap between LBT and the first symbol (TS 38.211 §5.3.1).

use super::{CLAUSE, Modulator};
use crate::error::{Error, check_len, check_range};
use crate::nr::{Carrier, SubcarrierSpacing};
use crate::signal::ofdm::{Sample, Taper, prefix_samples};

/// Times are counted in ticks of T_c / 25, of which both T_c and a microsecond are whole numbers.
const TICKS_PER_TC: u64 = 25;
const TICKS_PER_MICROSECOND: u64 = 49_152;
/// N_u at 15 kHz, in T_c.
const USEFUL_TC: usize = 2048 * 64;
const RRC_CLAUSE: &str = "TS 38.331 BWP-UplinkDedicated";
/// The field of C_2 and of C_3, each with its least value by µ.
const CONFIGURED_SYMBOLS: [(&str, [u8; 3]); 2] = [("extension.c2", [1, 1, 2]), ("extension.c3", [1, 2, 3])];
const MAX_SYMBOLS: u8 = 28;
/// Δ_i in microseconds (Table 5.3.1-2).
const CONFIGURED_GAPS: [u64; 6] = [16, 25, 34, 43, 52, 61];

/// T_ext: how much earlier the CP of a transmission's first symbol starts, on shared spectrum at 15, 30 or 60 kHz.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(alias("CPE", "cp_extension", "T_ext"))]
pub struct PrefixExtension(Rule);

/// Each `gap` is Δ_i in ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Rule {
    None,
    /// Index 1, with C_1.
    Fixed {
        gap: u64,
    },
    /// Index 2 or 3, with C_i if it is configured.
    Advanced {
        index: u8,
        gap: u64,
        symbols: Option<u8>,
    },
    Configured {
        gap: u64,
    },
}

impl PrefixExtension {
    /// For a PUSCH, PUCCH or SRS that a DCI schedules, with its T_ext `index`, 0..=3 (Table 5.3.1-1).
    ///
    /// `timing_advance_tc` is T_TA in units of T_c, so N_TA + N_TA,offset. `c2` and `c3` are `cp-ExtensionC2` and
    /// `cp-ExtensionC3`, 1..=28; a modulator wants C_2 from 2 at 60 kHz, and C_3 from 2 at 30 kHz and from 3 at 60 kHz.
    /// `None`, as in contention-based random access, takes the most symbols that keep the extension shorter than one.
    pub fn scheduled(index: u8, timing_advance_tc: u32, c2: Option<u8>, c3: Option<u8>) -> Result<Self, Error> {
        check_range("extension.index", index, 0..=3, CLAUSE)?;
        for ((field, _), symbols) in CONFIGURED_SYMBOLS.into_iter().zip([c2, c3]) {
            check_range(field, symbols.unwrap_or(1), 1..=MAX_SYMBOLS, RRC_CLAUSE)?;
        }
        let advance = TICKS_PER_TC * u64::from(timing_advance_tc);
        Ok(Self(match index {
            0 => Rule::None,
            1 => Rule::Fixed { gap: 25 * TICKS_PER_MICROSECOND },
            2 => Rule::Advanced { index, gap: 16 * TICKS_PER_MICROSECOND + advance, symbols: c2 },
            _ => Rule::Advanced { index, gap: 25 * TICKS_PER_MICROSECOND + advance, symbols: c3 },
        }))
    }

    /// For a PUSCH on a configured grant, with its `index`, 0..=6 (Table 5.3.1-2). Above 15 kHz it may be longer than
    /// a symbol.
    pub fn configured_grant(index: u8) -> Result<Self, Error> {
        check_range("extension.index", index, 0..=6, CLAUSE)?;
        let gap = CONFIGURED_GAPS.get(usize::from(index));
        Ok(Self(gap.map_or(Rule::None, |gap| Rule::Configured { gap: gap * TICKS_PER_MICROSECOND })))
    }

    /// T_ext before symbol `l` of the subframe.
    fn ticks(self, carrier: &Carrier, l: usize) -> u64 {
        let mu = carrier.spacing.numerology();
        let (useful, subframe) = (USEFUL_TC >> mu, carrier.symbols() << mu);
        let length = |l| TICKS_PER_TC * (useful + prefix_samples(carrier.cyclic_prefix, mu, useful, l)) as u64;
        let earlier = (0..subframe).rev().cycle().skip(subframe - l).map(length);
        let last = |symbols: usize| earlier.clone().take(symbols).sum::<u64>();
        let clamped = |symbols: usize, gap: u64| last(symbols).saturating_sub(gap).min(last(1));
        match self.0 {
            Rule::None => 0,
            Rule::Fixed { gap } => clamped(if mu < 2 { 1 } else { 2 }, gap),
            Rule::Advanced { gap, symbols: Some(symbols), .. } => clamped(symbols.into(), gap),
            Rule::Advanced { gap, symbols: None, .. } => {
                // Symbol lengths repeat every 0.5 ms, so only the gap modulo 0.5 ms matters.
                let gap = gap % (500 * TICKS_PER_MICROSECOND);
                let limit = gap + last(1);
                let sums = earlier.clone().scan(0, |sum, length| {
                    *sum += length;
                    Some(*sum)
                });
                sums.take_while(|&sum| sum < limit).last().unwrap_or(0).saturating_sub(gap)
            }
            Rule::Configured { gap } => last(1 << mu) - gap,
        }
    }
}

impl Modulator {
    /// The length of `extension` before `symbol` of `slot`, in samples: T_ext, rounded down.
    pub fn extension_samples(&self, slot: u16, symbol: u8, extension: PrefixExtension) -> Result<usize, Error> {
        let carrier = &self.subframe.carrier;
        if carrier.spacing == SubcarrierSpacing::Khz120 {
            return Err(Error::not_allowed(
                "carrier.scs_khz",
                120,
                "15, 30 or 60 for a cyclic prefix extension",
                CLAUSE,
            ));
        }
        if let Rule::Advanced { index, symbols: Some(symbols), .. } = extension.0 {
            let (field, least) = CONFIGURED_SYMBOLS[usize::from(index - 2)];
            check_range(field, symbols, least[carrier.spacing.numerology() as usize]..=MAX_SYMBOLS, RRC_CLAUSE)?;
        }
        carrier.check_slot(slot)?;
        check_range("symbol", symbol.into(), 0..=carrier.symbols() - 1, CLAUSE)?;
        let ticks = extension.ticks(carrier, self.subframe.first_symbol(slot) + usize::from(symbol));
        let useful_ticks = TICKS_PER_TC * (USEFUL_TC >> carrier.spacing.numerology()) as u64;
        Ok((ticks * self.fft_size() as u64 / useful_ticks) as usize)
    }

    /// Extends the CP of `symbol` in the `samples` that [`Modulator::modulate`] made for `slot`, over whatever
    /// lay before it. The extension continues that symbol's waveform, with its phase and gain. With windowing,
    /// the signal rises from silence at the extension's start.
    ///
    /// What falls before the slot goes to the end of `before`, and the call returns how many samples that is. `before`
    /// may be the previous slot or a lead-in of its own; [`Modulator::extension_samples`] is always long enough.
    ///
    /// ```
    /// use ulphy::Complex32;
    /// use ulphy::nr::{Carrier, Modulator, OfdmConfig, PrefixExtension, SubcarrierSpacing};
    ///
    /// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
    /// let mut modulator = Modulator::new(&carrier, &OfdmConfig::default())?;
    /// let mut samples = vec![Complex32::ZERO; modulator.slot_samples(0)?];
    /// modulator.modulate(0, &carrier.grid(1)?, &mut samples)?;
    ///
    /// let mut lead_in = [Complex32::ZERO; 2048];
    /// let early = modulator.extend_prefix(0, 0, PrefixExtension::configured_grant(0)?, &mut lead_in, &mut samples)?;
    /// assert_eq!(early, 1700); // Two symbols less 16 µs.
    /// # Ok::<(), ulphy::Error>(())
    /// ```
    pub fn extend_prefix<S: Sample>(
        &self,
        slot: u16,
        symbol: u8,
        extension: PrefixExtension,
        before: &mut [S],
        samples: &mut [S],
    ) -> Result<usize, Error> {
        let len = self.extension_samples(slot, symbol, extension)?;
        let start = self.samples_before(slot, symbol.into());
        let early = len.saturating_sub(start);
        check_len("samples", samples.len(), self.subframe.samples_in(slot))?;
        check_len("before", before.len().min(early), early)?;

        // The symbol's own ramp is written over, from the period that follows it.
        let taper = self.taper().filter(|_| len > 0);
        let (clean, first, unused) =
            (start + taper.map_or(0, Taper::len), start.saturating_sub(len), before.len() - early);
        let (earlier, later) = samples.split_at_mut(clean);
        let period = &later[..self.fft_size()];
        continue_backwards(period, 0, &mut earlier[first..]);
        continue_backwards(period, clean, &mut before[unused..]);
        if let Some(taper) = taper {
            taper.rise(0, &mut before[unused..]);
            taper.rise(early, &mut samples[first..]);
        }
        Ok(early)
    }
}

/// Fills `out`, which ends `distance` samples before `period` starts, with the same periodic signal.
fn continue_backwards<S: Copy>(period: &[S], distance: usize, out: &mut [S]) {
    let mut source = &period[..period.len() - distance % period.len()];
    let mut left = out.len();
    while left > 0 {
        let count = left.min(source.len());
        out[left - count..left].copy_from_slice(&source[source.len() - count..]);
        (left, source) = (left - count, period);
    }
}
