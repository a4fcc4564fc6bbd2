//! The PRACH receiver, on the reference's samples.

use num_complex::Complex64;
use ulphy::Isa;
use ulphy::lte::prach::{Detection, Plan, Receiver};
use ulphy_reference::lte_prach::{self as reference, T_CP_AND_T_SEQ};

use super::{SETS, config, draw_cell, draw_grant, preambles, signal};
use crate::Input;
use crate::air::{propagate, rubbish};
use crate::preambles::{self, Arrival};

/// The sum of `arrivals` on the occasion of `plan`.
pub(super) fn samples(plan: &Plan, fft_size: usize, arrivals: &[Arrival]) -> Vec<Complex64> {
    let (_, all) = preambles(plan.grant()).unwrap();
    preambles::superpose(arrivals, 15e3 * fft_size as f64, |arrival| {
        let (u, c_v) = all[usize::from(arrival.index)];
        signal(plan, fft_size).samples(&reference::sequence(plan.sequence_len(), u, c_v), 30.72 * arrival.delay_us)
    })
}

/// Asserts that just the `arrivals` were `found`, with their delays and their powers times `scale`.
#[track_caller]
pub(super) fn assert_found(found: &[Detection], arrivals: &[Arrival], scale: f64, case: impl std::fmt::Debug) {
    preambles::assert_found(found, arrivals, scale, 16.0 / 30.72, case);
}

/// Receives one preamble with a drawn delay, frequency offset and gain on each antenna; and then rubbish.
pub fn check(input: &mut Input) {
    let (cell, fft_size) = draw_cell(input, 640);
    let (grant, antennas) = (draw_grant(input, &cell), input.int(1..=8u8));
    let plan = Plan::new(&cell, &grant).unwrap();
    // From a little early to the end of the zone or of the CP, and as fast as the set is meant for.
    let zone_us = 0.953 * f64::from(if plan.n_cs() == 0 { 839 } else { plan.n_cs() });
    let prefix_us = T_CP_AND_T_SEQ[usize::from(grant.format.number())].0 as f64 / 30.72;
    let latest = (0.93 * zone_us - 0.5).min(prefix_us);
    let fastest = [500.0, 1400.0, 2400.0][SETS.iter().position(|&set| set == grant.restricted_set).unwrap()];
    let mut part = |least: i8| f64::from(input.int(least..=100)) / 100.0;
    let (delay_us, offset_hz) = ((latest + 0.1) * part(0) - 0.1, fastest * part(-100));
    let arrival = Arrival { offset_hz, ..Arrival::new(grant.preamble, delay_us, 0.0) };

    let sent = samples(&plan, fft_size, &[arrival]);
    let received = propagate(input, &sent, 1, antennas.into());
    let energy: f64 = received.iter().map(|sample| f64::from(sample.norm_sqr())).sum();
    let scale = energy / sent.iter().map(Complex64::norm_sqr).sum::<f64>() / f64::from(antennas);
    let noise = rubbish(input, received.len());
    for isa in Isa::available() {
        let mut receiver = Receiver::with_isa(&cell, &config(fft_size, 1.0), antennas, isa).unwrap();
        receiver.set_false_alarm_rate(1e-12).unwrap();
        preambles::assert_finite(receiver.receive(&plan, &noise).unwrap());
        assert_found(receiver.receive(&plan, &received).unwrap().preambles(), &[arrival], scale, (isa, plan, fft_size));
    }
}
