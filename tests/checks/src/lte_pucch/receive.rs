//! The LTE PUCCH's receiver against the reference's signal, and against grids that hold none.

use num_complex::Complex64;
use ulphy::lte::pucch::{Format, Receiver, Reception};
use ulphy::{Isa, Verdict};

use super::{Sent, draw};
use crate::Input;
use crate::air::{assert_field, propagate, rubbish};

/// Receives up to four users of one cell, one at a time and all in one call, on each instruction set.
pub fn check(input: &mut Input) {
    let (cell, config, antennas) = (draw::cell(input), draw::config(input), input.int(1..=8u8));
    let mut users: Vec<Sent> = Vec::new();
    for _ in 0..input.int(1..=4) {
        let mut grant = draw::grant(input, &cell, config);
        grant.subframe = users.first().map_or(grant.subframe, |first| first.plan.grant().subframe);
        users.extend(Sent::new(&cell, &grant, input));
    }
    let Some(first) = users.first() else { return };
    let plans: Vec<_> = users.iter().map(|user| user.plan).collect();
    let clean = propagate(input, &first.values(Complex64::ZERO), 1, antennas.into());
    let noise = rubbish(input, clean.len());
    for isa in Isa::available() {
        let mut receiver = Receiver::with_isa(&cell, antennas, isa).unwrap();
        for (grid, is_clean) in [(&noise, false), (&clean, true)] {
            let mut receptions = vec![Reception::default(); plans.len()];
            receiver.receive_all(&plans, grid, &mut receptions).unwrap();
            for (at, (user, reception)) in users.iter().zip(&receptions).enumerate() {
                let label = format!("{isa:?} {:?} {:?} {reception:?}", user.plan, user.uci);
                let alone = receiver.receive(&user.plan, grid).unwrap();
                // The list changes a user's result only by the others of its PRB, with whom it is fitted.
                if plans.iter().filter(|plan| plan.prbs() == user.plan.prbs()).count() == 1 {
                    assert_eq!(&alone, reception, "{label}");
                }
                for reception in [reception, &alone] {
                    user.assert_received(reception, is_clean && at == 0, &label);
                }
            }
        }
    }
}

impl Sent {
    /// Asserts that every measurement is finite, and that the fields are those sent if it `must_decode`.
    pub(super) fn assert_received(&self, reception: &Reception, must_decode: bool, label: &str) {
        let (grant, seen) = (self.plan.grant(), reception.measurements());
        let numbers =
            [seen.signal_power, seen.noise_power, seen.timing_offset_s, seen.frequency_offset_hz.unwrap_or(0.0)];
        assert!(numbers.iter().all(|number| number.is_finite()), "{label}");
        assert_eq!(reception.verdict() != Verdict::Failed, seen.detected, "{label}");
        assert_field(grant.ack_bits.into(), &self.bytes[0], must_decode, |bytes| reception.ack(bytes).unwrap(), label);
        assert_field(grant.cqi_bits.into(), &self.bytes[1], must_decode, |bytes| reception.cqi(bytes).unwrap(), label);
        assert_eq!(reception.sr().is_ok(), grant.sr_occasion || grant.format == Format::One, "{label}");
        if must_decode {
            assert_eq!(reception.sr().unwrap_or(false), self.uci.sr, "{label}");
        }
    }
}
