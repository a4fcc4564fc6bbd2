//! The NR PUCCH's receiver on the literal reference's grids, and on grids that hold no signal.

#[cfg(test)]
mod repetition_tests;
#[cfg(test)]
mod tests;

use num_complex::Complex32;
use ulphy::nr::Carrier;
use ulphy::nr::pucch::{Combiner, Format, Grant, Plan, Receiver, Reception};
use ulphy::{Isa, Verdict};

use crate::nr_pucch::{draw, reference};
use crate::{Input, to_bytes};

/// Receives two grants with one receiver on each instruction set: through a channel without noise, then spoilt,
/// and then both as repetitions.
pub fn check(input: &mut Input) {
    let (carrier, antennas) = (draw::carrier(input), input.int(1..=8));
    let mut receivers: Vec<_> =
        Isa::available().map(|isa| (isa, Receiver::with_isa(&carrier, antennas, isa).unwrap())).collect();
    let mut combiner = Combiner::new();
    for _ in 0..2 {
        let mut grant = draw::grant(input, &carrier);
        grant.sr_occasion = input.one_in(2) && grant.repetition.slots == 1;
        let Some(sent) = Sent::new(&carrier, &grant, input) else { continue };
        let mut grid = vec![Complex32::ZERO; usize::from(antennas) * carrier.symbols() * carrier.subcarriers()];
        let gain = 2_f32.powi(input.int(-100..=100));
        let fading: Vec<_> = input.bytes(64).iter().map(|&byte| fade(byte) * gain).collect();
        sent.add_to(&mut grid, |antenna, _, subcarrier| fading[(subcarrier / 12 + 17 * antenna) % fading.len()]);
        for (isa, receiver) in &mut receivers {
            sent.assert_received(&mut receiver.receive(&sent.plan, &grid).unwrap(), isa);
        }

        let clean = grid.clone();
        let is_hopeless = spoil(&sent, &mut grid, input);
        for (isa, receiver) in &mut receivers {
            let mut reception = receiver.receive(&sent.plan, &grid).unwrap();
            let (seen, fields) = (reception.measurements(), read(&mut reception));
            let numbers =
                [seen.signal_power, seen.noise_power, seen.timing_offset_s, seen.frequency_offset_hz.unwrap_or(0.0)];
            assert!(numbers.iter().all(|number| number.is_finite()), "{seen:?} on {isa:?} for {grant:?}");
            assert!(!(is_hopeless && seen.detected), "{seen:?} on {isa:?} for {grant:?}");
            for (verdict, bytes) in fields.into_iter().flatten() {
                assert!(seen.detected || verdict == Verdict::Failed, "{isa:?} {grant:?}");
                assert!(verdict != Verdict::Failed || bytes.iter().all(|&byte| byte == 0), "{isa:?} {grant:?}");
            }
            assert!(seen.detected || reception.sr() != Ok(true), "{isa:?} {grant:?}");

            combiner.clear();
            receiver.add_repetition(&sent.plan, &clean, &mut combiner).unwrap();
            let mut reception = receiver.receive_repetition(&sent.plan, &grid, &mut combiner).unwrap();
            assert!(reception.measurements().snr_db().is_finite(), "{isa:?} {grant:?}");
            if is_hopeless {
                sent.assert_received(&mut reception, (*isa, "combined"));
            }
        }
    }
}

fn fade(byte: u8) -> Complex32 {
    Complex32::from_polar(0.5 + f32::from(byte % 8) / 8.0, byte.into())
}

/// Returns whether nothing may be detected any more.
fn spoil(sent: &Sent, grid: &mut [Complex32], input: &mut Input) -> bool {
    let somewhere = sent.elements[input.int(0..=sent.elements.len() - 1)].0;
    let kind = input.int(0..=3u8);
    match kind {
        0 => grid.fill(Complex32::ZERO),
        1 => grid[somewhere].im = input.pick(&[f32::NAN, f32::INFINITY, f32::NEG_INFINITY]),
        2 => grid[somewhere].re = input.pick(&[f32::MAX, f32::MIN, 1e20, f32::MIN_POSITIVE]),
        _ => {
            let words = input.bytes(4 * sent.elements.len());
            for (&(at, _), &word) in sent.elements.iter().zip(words.as_chunks().0) {
                grid[at] = f32::from_bits(u32::from_le_bytes(word) & !(1 << 23)).into();
            }
        }
    }
    kind < 2
}

/// The jointly coded bits and CSI part 2, where the grant has them.
fn read(reception: &mut Reception) -> [Option<(Verdict, Vec<u8>)>; 2] {
    let grant = *reception.plan().grant();
    let [mut uci, mut csi2] = [grant.uci_bits, grant.csi2_bits].map(|bits| vec![0xa5; bits.div_ceil(8).into()]);
    let verdicts = (reception.uci(&mut uci).ok(), reception.csi2(&mut csi2).ok());
    [verdicts.0.map(|verdict| (verdict, uci)), verdicts.1.map(|verdict| (verdict, csi2))]
}

/// A transmission as the reference makes it.
struct Sent {
    plan: Plan,
    /// The jointly coded bits and CSI part 2, a byte each.
    bits: [Vec<u8>; 2],
    sr: bool,
    /// With their places in one antenna's grid.
    elements: Vec<(usize, Complex32)>,
}

impl Sent {
    fn new(carrier: &Carrier, grant: &Grant, input: &mut Input) -> Option<Self> {
        let (plan, pucch) = (Plan::new(carrier, grant).ok()?, reference(carrier, grant).ok()?);
        let bits = [grant.uci_bits, grant.csi2_bits].map(|size| input.bits(size.into()));
        let is_format1 = matches!(grant.resource.format, Format::One(_));
        let sr = grant.uci_bits == 0 || grant.uci_bits <= 2 && grant.sr_occasion && (is_format1 || input.one_in(2));
        let grid = pucch.grid([&bits[0], &bits[1]], sr).into_iter().enumerate();
        let elements = grid.filter_map(|(at, value)| Some((at, Complex32::new(value?.re as f32, value?.im as f32))));
        Some(Self { plan, bits, sr, elements: elements.collect() })
    }

    /// Adds it through a `channel` by antenna, symbol and subcarrier.
    fn add_to(&self, grid: &mut [Complex32], channel: impl Fn(usize, usize, usize) -> Complex32) {
        let (symbols, width) = (self.plan.carrier().symbols(), self.plan.carrier().subcarriers());
        for (antenna, grid) in grid.chunks_mut(symbols * width).enumerate() {
            for &(at, value) in &self.elements {
                grid[at] += value * channel(antenna, at / width, at % width);
            }
        }
    }

    #[track_caller]
    fn assert_received(&self, reception: &mut Reception, label: impl std::fmt::Debug) {
        let (carrier, grant) = (self.plan.carrier(), self.plan.grant());
        let label = (label, carrier, grant, reception.measurements());
        assert!(reception.measurements().detected, "{label:?}");
        assert_eq!(reception.sr().unwrap_or(false), self.sr, "{label:?}");
        let second = self.plan.csi2_coded_bits();
        let coded_bits = [self.plan.codeword_bits() - second, second];
        for (part, field) in read(reception).into_iter().enumerate() {
            assert_eq!(field.is_some(), !self.bits[part].is_empty(), "{label:?}");
            let Some((verdict, bytes)) = field else { continue };
            if (1..32).contains(&coded_bits[part]) && self.bits[part].len() <= 11 {
                // A punctured Reed-Muller code may give several payloads one codeword.
                let decoded: Vec<_> = (0..self.bits[part].len()).map(|i| bytes[i / 8] >> (7 - i % 8) & 1).collect();
                let (pucch, sent) = (reference(carrier, grant).unwrap(), [&self.bits[0][..], &self.bits[1][..]]);
                let received = if part == 0 { [&decoded, sent[1]] } else { [sent[0], &decoded] };
                assert_eq!(pucch.codeword(received), pucch.codeword(sent), "part {part} of {label:?}");
            } else {
                assert!(verdict.is_reliable(), "part {part} is {verdict:?} in {label:?}");
                assert_eq!(bytes, to_bytes(&self.bits[part]), "part {part} of {label:?}");
            }
        }
    }
}
