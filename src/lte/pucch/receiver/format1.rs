//! Formats 1, 1a and 1b: their users' signals as cyclic shifts, OCCs and points, for the detector that NR shares.

use crate::lte::pucch::Plan;
use crate::lte::pucch::covers;
use crate::lte::pucch::grant::Family;
use crate::lte::pucch::plan::SlotSymbols;
use crate::lte::pucch::resource::{format1_codes, format1_data_code};
use crate::receive::pucch::multiplex::{Covers, Place, User};
use crate::signal::CyclicPrefix;
use crate::signal::prb_vector::SHIFTS;

/// The OCCs of a whole slot, and of a shortened one.
pub(super) fn covers(prefix: CyclicPrefix) -> [Covers; 2] {
    [false, true].map(|is_shortened| {
        let (SlotSymbols { data, len, .. }, codes) =
            (SlotSymbols::new(Family::One, prefix, is_shortened), format1_codes(prefix));
        // The data's OCCs in the order of their users, and then those that none has.
        let used = Vec::from_iter((0..codes as u8).map(|code| format1_data_code(prefix, code)));
        let order = Vec::from_iter(used.iter().copied().chain((0..data.len()).filter(|code| !used.contains(code))));
        Covers::new(len, data, codes, |is_data, len, code, at| {
            covers::format1(len, if is_data { order[code] } else { code })[at]
        })
    })
}

/// The plan's user, whose signals are in the order of its HARQ-ACK. Its CFO is expected to be `step`.
#[inline]
pub(super) fn user(plan: &Plan, step: f32) -> User {
    let bits = plan.grant.ack_bits;
    let signal = |ack| {
        plan.resource.slots.map(|own| Place {
            shift: own.shift,
            code: own.code,
            turns: (covers::ack_turns(bits, ack) + u8::from(own.is_rotated)) % 4,
        })
    };
    User { signals: (0..1 << bits).map(signal).collect(), step }
}

/// A bit for each cyclic shift of the plan's PRB that formats 2 to 2b have. A guard lies on either side of them.
#[inline]
pub(super) fn foreign_shifts(plan: &Plan) -> u16 {
    if plan.resource.is_mixed { (1 << (SHIFTS - 1)) - (2 << plan.grant.config.n_cs_an) } else { 0 }
}
