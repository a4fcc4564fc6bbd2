//! The PUSCH receivers from samples, through a radio's impairments, of which they are told nothing.

mod link;
#[cfg(test)]
mod stage_tests;
#[cfg(test)]
mod tests;

use ulphy::sim::{Impairments, Tone};
use ulphy::{Hints, Isa, Modulation, lte, nr};

pub use self::link::{Air, Pusch, Rx, Slot};
use crate::Input;

/// Any mix of impairments gives finite measurements, and never a wrong transport block. A robust grant at a high SNR
/// passes through any one of them.
pub fn check(input: &mut Input) {
    let (prbs, modulation) = (input.pick(&[4, 5, 6, 8]), input.pick(&[Modulation::Qpsk, Modulation::Qam256]));
    let pusch = if input.one_in(2) {
        let mut grant = Pusch::lte_grant(prbs, modulation, 0.3);
        if input.one_in(3) {
            grant.allocation = lte::pusch::Allocation::hopping(0, prbs, 15 - prbs);
        }
        Pusch::lte(&grant)
    } else {
        let mut grant = Pusch::nr_grant(prbs, modulation, 0.3);
        (grant.dmrs.additional_position, grant.transform_precoding) = (input.int(0..=3), input.one_in(4));
        if !grant.transform_precoding {
            grant.dmrs.config_type = input.pick(&[nr::pusch::DmrsType::Type1, nr::pusch::DmrsType::Type2]);
            grant.dmrs.cdm_groups_without_data = input.int(1..=2);
        }
        Pusch::nr(&grant)
    };
    let mut air = Air { antennas: input.pick(&[2, 3, 4, 8]), ..Air::new(input.pick(&[30.0, 30.0, 0.0, 90.0])) };
    let (first, is_mixed) = (input.int(0..=4), input.one_in(2));
    for kind in (0..=4).filter(|&kind| kind == first || is_mixed) {
        let amount = f64::from(input.int(-100..=100i8)) / 100.0;
        match kind {
            0 => air.cfo_hz = 0.25 * amount * pusch.spacing_hz(),
            1 => air.impairments.antenna_noise_db[0] = 40.0 * amount.abs() as f32,
            2 => air.impairments.tone = Some(Tone::new((60.0 * amount).round() * pusch.spacing_hz(), 0.0)),
            3 => air.impairments = Impairments::NONE,
            _ => air.interferer_db = Some(-10.0 - 10.0 * amount.abs() as f32),
        }
    }
    let slot = pusch.send(&air, input.int(0..=u32::MAX).into());
    let isa = input.pick(&Isa::available().collect::<Vec<_>>());
    let (passed, found) = pusch.receiver(air.antennas, isa).receive(&slot, &Hints::default());
    let powers = found.antennas.iter().flat_map(|power| [power.signal, power.noise]);
    let mut numbers = powers.chain([found.frequency_offset_hz, found.evm, found.equalized_sinr].into_iter().flatten());
    assert!(numbers.all(f32::is_finite), "{found:?} in {air:?}");
    let must_pass = !is_mixed && modulation == Modulation::Qpsk && air.snr_db > 0.0;
    assert!(passed || !must_pass, "{found:?} on {isa} for {pusch:?} in {air:?}");
}
