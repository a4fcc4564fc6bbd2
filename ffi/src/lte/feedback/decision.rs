//! The format and resource for a mix of HARQ-ACK, SR and CSI.

use ulphy::lte::feedback::{self, Occasion};
use ulphy::lte::pucch::Format;

use super::assignment::read_assignments;
use crate::args::{call, read};
use crate::members::{flag, narrow};
use crate::*;

/// An uplink subframe in which LTE's UCI goes on the PUCCH, with what is due in it besides HARQ-ACK.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_feedback_occasion {
    /// The struct's size.
    pub size: u32,
    /// The subframe's number in its frame, 0..=9.
    pub subframe: u32,
    /// On an SR occasion, 1 for a positive SR and 0 for a negative one. Default `ULPHY_NONE`: no occasion.
    pub sr: u32,
    /// The bits of the periodic CSI report that is due, 0..=11; 0 if there is none.
    pub cqi_bits: u32,
    /// Flag: formats 1, 1a, 1b and 3 are shortened in this subframe, for the SRS.
    pub srs: u32,
}

growable!(ulphy_lte_feedback_occasion, ulphy_lte_feedback_occasion_init, last: srs, sr: ULPHY_NONE);

impl ulphy_lte_feedback_occasion {
    fn convert(&self) -> Outcome<Occasion> {
        let mut occasion = Occasion::new(int!(self.subframe));
        occasion.sr = (self.sr != ULPHY_NONE).then(|| flag("sr", self.sr)).transpose()?;
        occasion.cqi_bits = int!(self.cqi_bits);
        occasion.srs = flag!(self.srs);
        Ok(occasion)
    }
}

/// Whether an LTE UE sends a PUCCH, and the members of its payload but for the CSI report.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_feedback_decision {
    /// The struct's size.
    pub size: u32,
    /// Flag: there is a PUCCH to send.
    pub transmits: u32,
    /// Flag: the payload's `sr`.
    pub sr: u32,
    /// The bytes of `ack` in use.
    pub ack_len: u32,
    /// The payload's HARQ-ACK, packed MSB first.
    pub ack: [u8; 4],
}

growable!(ulphy_lte_feedback_decision, ulphy_lte_feedback_decision_init, last: ack);

/// Chooses the PUCCH of `occasion`. `assignments` are all that the UE detected in the subframes that it answers, in any
/// order. `grant` is written only if the `decision` is to transmit; its `cqi_bits` is 0 if the CSI report is dropped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_feedback_decide(
    cell: *const ulphy_lte_cell,
    ue: *const ulphy_lte_feedback_ue,
    occasion: *const ulphy_lte_feedback_occasion,
    assignments: *const ulphy_lte_assignment,
    assignments_len: usize,
    grant: *mut ulphy_lte_pucch_grant,
    decision: *mut ulphy_lte_feedback_decision,
) -> ulphy_status {
    call(|args| {
        let assignments = read_assignments(args, assignments, assignments_len)?;
        let (grant, decision) = (args.report("grant", grant)?, args.report("decision", decision)?);
        let (ue, occasion) = (read("ue", ue)?, read("occasion", occasion)?.convert()?);
        let mut told = ulphy_lte_feedback_decision::default();
        if let Some(sent) = ue.convert()?.decide(&read_cell(cell)?, &occasion, &assignments)? {
            let (from, payload) = (sent.grant, sent.payload(&[]));
            grant.write(ulphy_lte_pucch_grant {
                subframe: from.subframe.into(),
                format: format_code(from.format) as u32,
                resource: from.resource.into(),
                srs: from.srs.into(),
                ack_bits: from.ack_bits.into(),
                sr_occasion: from.sr_occasion.into(),
                cqi_bits: from.cqi_bits.into(),
                ..ue.common_members()
            });
            (told.transmits, told.sr, told.ack_len) = (1, payload.sr.into(), payload.ack.len() as u32);
            told.ack[..payload.ack.len()].copy_from_slice(payload.ack);
        }
        decision.write(told);
        Ok(())
    })
}

fn format_code(format: Format) -> ulphy_lte_pucch_format {
    match format {
        Format::One => ULPHY_PUCCH_FORMAT_1,
        Format::OneA => ULPHY_PUCCH_FORMAT_1A,
        Format::OneB => ULPHY_PUCCH_FORMAT_1B,
        Format::Two => ULPHY_PUCCH_FORMAT_2,
        Format::TwoA => ULPHY_PUCCH_FORMAT_2A,
        Format::TwoB => ULPHY_PUCCH_FORMAT_2B,
        _ => ULPHY_PUCCH_FORMAT_3,
    }
}

/// Gives b(0) and b(1) of TDD beside a positive SR or CSI, from the MSB down, for 0 to 9 `acks` (TS 36.213 Table
/// 7.3-1). The eNB compares the bits that it receives with those of the number of assignments that it sent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_ack_count_bits(acks: u32, bits: *mut u8) -> ulphy_status {
    call(|args| {
        args.result("bits", bits)?.write(feedback::ack_count_bits(narrow("acks", acks)?)?);
        Ok(())
    })
}
