//! The LTE SC-FDMA modulator against the sum that defines it.

use num_complex::{Complex, Complex32, Complex64};
use ulphy::lte::pusch::{
    Allocation, Autonomous, AutonomousStart, Codeword, Grant, Laa, PartialMode, Plan, StartPosition, Timing,
};
use ulphy::lte::{Cell, Modulator, OfdmConfig, Onset};
use ulphy::{CyclicPrefix, Isa, Modulation};
use ulphy_reference::lte_coding::sc_fdma;

use crate::ofdm::{draw_layer, quantised};
use crate::{Input, assert_close, assert_same, widen};

/// An onset, and the same as the specification gives it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Start {
    pub onset: Onset,
    symbol: usize,
    /// N_start^FS3, in units of T_s.
    n_start: Option<f64>,
}

impl Start {
    pub fn first_whole_symbol(self) -> usize {
        self.symbol + usize::from(self.n_start.is_some())
    }
}

const AT_ONCE: Start = Start { onset: Onset::SUBFRAME, symbol: 0, n_start: None };

/// Modulates a drawn subframe from a drawn onset to both sample formats.
pub fn check(input: &mut Input) {
    let (cell, config) = draw_settings(input);
    let start = draw_start(input, &cell);
    compare(&cell, &config, start, &draw_layer(input, cell.symbols(), cell.subcarriers()));
}

pub(crate) fn draw_settings(input: &mut Input) -> (Cell, OfdmConfig) {
    let mut cell = Cell::new(0, input.size(6..=25) as u16);
    if input.one_in(4) {
        cell.cyclic_prefix = CyclicPrefix::Extended;
    }
    let step = if cell.cyclic_prefix == CyclicPrefix::Extended { 4 } else { 128 };
    let mut config = OfdmConfig::default();
    config.fft_size = input.one_in(2).then(|| cell.subcarriers().next_multiple_of(step) + step * input.int(0..=4));
    config.gain = f32::from(input.int(-16..=32i8)) / 16.0;
    (cell, config)
}

pub(crate) fn draw_start(input: &mut Input, cell: &Cell) -> Start {
    if cell.cyclic_prefix == CyclicPrefix::Extended {
        return AT_ONCE;
    }
    let second_slot = input.one_in(2);
    match input.int(0..=4) {
        0 => scheduled(second_slot, StartPosition::FirstSymbol),
        1 => scheduled(second_slot, StartPosition::After25Us),
        2 => scheduled(second_slot, StartPosition::After25UsAndAdvance { timing_advance: input.int(0..=1440) }),
        3 => scheduled(second_slot, StartPosition::SecondSymbol),
        _ => autonomous(input.pick(&[16, 25, 34, 43, 52, 61])),
    }
}

fn scheduled(second_slot: bool, position: StartPosition) -> Start {
    let mut laa = Laa::default();
    (laa.mode, laa.start) = (if second_slot { PartialMode::Mode2 } else { PartialMode::Mode0 }, position);
    let n_start = match position {
        StartPosition::FirstSymbol => None,
        StartPosition::After25Us => Some(768.0),
        StartPosition::After25UsAndAdvance { timing_advance } => Some(768.0 + f64::from(timing_advance)),
        StartPosition::SecondSymbol => Some(160.0 + 2048.0),
    };
    Start { onset: onset_of(Timing::Laa(laa)), symbol: 7 * usize::from(second_slot), n_start }
}

fn autonomous(microseconds: u8) -> Start {
    let mut aul = Autonomous::default();
    aul.start = AutonomousStart::AfterUs(microseconds);
    // Rounded once, so that an onset that falls on a sample stays on it.
    let n_start = Some(f64::from(microseconds) * 3072.0 / 100.0);
    Start { onset: onset_of(Timing::Autonomous(aul)), symbol: 0, n_start }
}

fn onset_of(timing: Timing) -> Onset {
    let codeword = Codeword::with_block_bits(Modulation::Qpsk, 256);
    let mut grant = Grant::new(1, Allocation::interlaced(&[0]).unwrap(), codeword);
    grant.timing = timing;
    Plan::new(&Cell::new(0, 50), &grant).unwrap().onset()
}

/// The reference's samples, at the library's scale.
pub(crate) fn waveform(cell: &Cell, config: &OfdmConfig, start: Start, layer: &[Complex32]) -> Vec<Complex64> {
    let fft_size = Modulator::new(cell, config).unwrap().fft_size();
    let mut sent = widen(layer);
    sent[..start.symbol * cell.subcarriers()].fill(Complex64::ZERO);
    let extended = cell.cyclic_prefix == CyclicPrefix::Extended;
    let sum = sc_fdma(&sent, cell.subcarriers(), extended, fft_size, start.n_start.map(|n| (start.symbol, n)));
    let scale = f64::from(config.gain) / (fft_size as f64).sqrt();
    sum.iter().map(|sample| sample * scale).collect()
}

fn compare(cell: &Cell, config: &OfdmConfig, start: Start, layer: &[Complex32]) {
    let expected = waveform(cell, config, start, layer);
    let tolerance = 1e-6 * expected.iter().map(|sample| sample.norm()).fold(1.0, f64::max);

    for isa in Isa::available() {
        let case = (isa, cell, config, start);
        let mut modulator = Modulator::with_isa(cell, config, isa).unwrap();
        let mut floats = vec![Complex32::new(f32::NAN, f32::NAN); modulator.subframe_samples()];
        modulator.modulate_from(start.onset, layer, &mut floats).unwrap();
        assert_close(&floats, &expected, tolerance, case);
        let mut fixed = vec![Complex::new(0x5a5a, 0x5a5a); floats.len()];
        modulator.modulate_from(start.onset, layer, &mut fixed).unwrap();
        assert_same(&fixed, &quantised(&floats), case);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::property;

    fn sized(fft_size: usize) -> OfdmConfig {
        let mut config = OfdmConfig::default();
        config.fft_size = Some(fft_size);
        config
    }

    #[test]
    fn matches_the_reference() {
        property(64, check);
    }

    #[test]
    fn the_earliest_and_the_latest_onset_match_the_reference_at_the_widest_sizes() {
        let layer = Input::new(&[1; 8]).samples(14 * 72);
        let latest = scheduled(true, StartPosition::After25UsAndAdvance { timing_advance: 1440 });
        for (fft_size, start) in [(1536, autonomous(16)), (2048, latest)] {
            compare(&Cell::new(0, 6), &sized(fft_size), start, &layer);
        }
    }

    #[test]
    fn each_bandwidth_has_its_usual_sample_rate() {
        for (n_prb, khz) in
            [(6, 1920), (15, 3840), (25, 7680), (50, 15_360), (75, 23_040), (100, 30_720), (110, 30_720)]
        {
            for prefix in [CyclicPrefix::Normal, CyclicPrefix::Extended] {
                let mut cell = Cell::new(0, n_prb);
                cell.cyclic_prefix = prefix;
                let modulator = Modulator::new(&cell, &OfdmConfig::default()).unwrap();
                assert_eq!((modulator.subframe_samples(), modulator.sample_rate_hz()), (khz, 1e3 * khz as f64));
            }
        }
    }

    #[test]
    fn the_first_sample_is_the_first_that_is_not_before_the_onset() {
        let modulator = Modulator::new(&Cell::new(0, 100), &OfdmConfig::default()).unwrap();
        let late = scheduled(true, StartPosition::After25Us).onset;
        let onsets = [Onset::SUBFRAME, autonomous(16).onset, autonomous(25).onset, Onset::SECOND_SLOT, late];
        assert_eq!(onsets.map(|onset| modulator.first_sample(onset)), [0, 492, 768, 15_360, 16_128]);
    }

    #[test]
    fn a_start_in_the_second_slot_changes_none_of_its_samples() {
        let mut modulator = Modulator::new(&Cell::new(0, 6), &OfdmConfig::default()).unwrap();
        let layer = Input::new(&[1; 8]).samples(14 * 72);
        let [mut whole, mut late] = [[Complex32::I; 1920]; 2];
        modulator.modulate(&layer, &mut whole).unwrap();
        modulator.modulate_from(Onset::SECOND_SLOT, &layer, &mut late).unwrap();
        whole[..960].fill(Complex32::ZERO);
        assert_same(&late, &whole, "second slot");
    }

    #[test]
    fn bad_configurations_are_refused() {
        let refused = |n_prb, config| Modulator::new(&Cell::new(0, n_prb), &config).unwrap_err().field();
        for size in [0, 512, 1000, 1 << 17, usize::MAX] {
            assert_eq!(refused(50, sized(size)), "fft_size");
        }
        let mut config = OfdmConfig::default();
        assert_eq!(refused(5, config), "cell.n_prb");
        config.gain = f32::INFINITY;
        assert_eq!(refused(50, config), "gain");
    }

    #[test]
    fn bad_onsets_and_buffers_are_refused_with_the_output_untouched() {
        let mut cell = Cell::new(0, 6);
        cell.cyclic_prefix = CyclicPrefix::Extended;
        let mut modulator = Modulator::new(&cell, &OfdmConfig::default()).unwrap();
        for (onset, elements, len, field) in [
            (Onset::SECOND_SLOT, 12 * 72, 1920, "cell.cp"),
            (Onset::SUBFRAME, 14 * 72, 1920, "layer"),
            (Onset::SUBFRAME, 12 * 72, 1919, "samples"),
        ] {
            let mut samples = vec![Complex32::I; len];
            let error = modulator.modulate_from(onset, &vec![Complex32::ONE; elements], &mut samples).unwrap_err();
            assert_eq!(error.field(), field);
            assert_eq!(samples, vec![Complex32::I; len]);
        }
    }
}
