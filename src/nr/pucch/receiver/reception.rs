//! The fields of a PUCCH that has been received.

use super::Receiver;
use crate::coding::Verdict;
use crate::error::{Error, check_len, require};
use crate::nr::pucch::{Grant, Plan};
use crate::receive::Measurements;

/// One received PUCCH.
///
/// Each output is packed MSB first, in exactly the bytes that its size in the grant needs. If nothing was detected
/// (DTX), every field is [`Verdict::Failed`] and zeros. Asking for a field that the grant lacks is an error.
#[derive(Debug)]
pub struct Reception<'a> {
    pub(super) receiver: &'a mut Receiver,
    pub(super) plan: Plan,
    pub(super) measurements: Measurements,
    /// In formats 2 to 4, the probability that noise alone gives as strong a DM-RS; `None` if there are no LLRs.
    pub(super) dmrs_p_value: Option<f64>,
    pub(super) verdict: Verdict,
    pub(super) sr: bool,
}

impl Reception<'_> {
    /// The channel measurements. Whether the PUCCH counts as detected depends on its UCI as well as its DM-RS.
    pub fn measurements(&self) -> Measurements {
        self.measurements
    }

    /// The plan, with what [`set_csi2_bits`](Self::set_csi2_bits) changed.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The bits that [`Grant::uci_bits`] counts: HARQ-ACK in formats 0 and 1, and in the others HARQ-ACK, SR and CSI
    /// or its part 1.
    pub fn uci(&self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        check_field("uci", self.plan.grant.uci_bits, bytes)?;
        match self.verdict {
            Verdict::Failed => bytes.fill(0),
            _ => bytes.copy_from_slice(&self.receiver.uci[..bytes.len()]),
        }
        Ok(self.verdict)
    }

    /// Whether a positive scheduling request was detected in format 0 or 1, alone or on a [`Grant::sr_occasion`].
    pub fn sr(&self) -> Result<bool, Error> {
        let Grant { uci_bits, sr_occasion, .. } = self.plan.grant;
        check_sr(self.plan.parts.is_none() && (sr_occasion || uci_bits == 0)).map(|()| self.sr)
    }

    /// Decodes CSI part 2.
    pub fn csi2(&mut self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        let bits = self.plan.grant.csi2_bits;
        check_field("csi2", bits, bytes)?;
        bytes.fill(0);
        let Some((parts, coding)) = self.plan.parts.and_then(|parts| Some((parts, parts.second?))) else {
            return Ok(Verdict::Failed);
        };
        if !self.measurements.detected {
            return Ok(Verdict::Failed);
        }
        let verdict = self.receiver.decoder.second(&self.plan, &parts, &coding, bytes);
        // Padding may follow (TS 38.212 §6.3.1.1.2).
        bytes[bytes.len() - 1] &= 0xff << (bits.wrapping_neg() % 8);
        Ok(verdict)
    }

    /// Sets the size of CSI part 2, as the decoded part 1 tells it.
    ///
    /// Plan with any size beforehand, and with a [`Sizing`](crate::nr::pucch::Sizing) under which the PRBs do not
    /// depend on it. Part 1 depends on whether there is a part 2 at all, and is decoded again if that changes.
    pub fn set_csi2_bits(&mut self, bits: u16) -> Result<(), Error> {
        let amended = Plan::new(&self.plan.carrier, &Grant { csi2_bits: bits, ..self.plan.grant })?;
        let rule = "must leave the PRBs as they were received; plan with an assumed size";
        require(amended.prb_allocation == self.plan.prb_allocation, "csi2", rule, "TS 38.213 §9.2.5.2")?;
        let before = std::mem::replace(&mut self.plan, amended);
        if (bits == 0) != (before.grant.csi2_bits == 0) {
            self.decode_first();
        }
        Ok(())
    }

    /// Decodes the jointly coded bits of formats 2 to 4, which also settles whether anything was sent.
    fn decode_first(&mut self) {
        if let (Some(parts), Some(p_value)) = (&self.plan.parts, self.dmrs_p_value) {
            (self.verdict, self.measurements.detected) = self.receiver.decode_first(&self.plan, parts, p_value);
        }
    }
}

const ABSENT: &str = "is not part of this transmission";
const GRANT: &str = "the plan's grant";

pub(super) fn check_sr(has_sr: bool) -> Result<(), Error> {
    require(has_sr, "sr", ABSENT, GRANT)
}

pub(super) fn check_field(field: &'static str, bits: u16, bytes: &[u8]) -> Result<(), Error> {
    require(bits > 0, field, ABSENT, GRANT)?;
    check_len(field, bytes.len(), bits.div_ceil(8).into())
}
