//! The fields of a PUCCH that has been received.

use crate::coding::Verdict;
use crate::error::{Error, check_len};
use crate::lte::pucch::codeword::Uci;
use crate::lte::pucch::{Format, Plan};
use crate::receive::Measurements;

/// One received PUCCH. The default has no fields, and serves to make room for [`receive_all`].
///
/// Each output is packed MSB first, in exactly the bytes that its size in the grant needs. No field has a CRC, and all
/// share one verdict: [`Verdict::Failed`] with zeros if nothing was detected (DTX), [`Verdict::Doubtful`] if two
/// messages are equally likely, and else [`Verdict::Detected`]. Asking for a field that the grant lacks is an error.
///
/// [`receive_all`]: super::Receiver::receive_all
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reception {
    measurements: Measurements,
    uci: Uci,
    is_tied: bool,
    ack_bits: u8,
    has_sr: bool,
    cqi_bits: u8,
}

impl Reception {
    /// Keeps `uci` only if the `measurements` say that it was detected.
    pub(super) fn new(plan: &Plan, uci: Uci, is_tied: bool, measurements: Measurements) -> Self {
        let (grant, uci) = (&plan.grant, if measurements.detected { uci } else { Uci::default() });
        let has_sr = grant.sr_occasion || grant.format == Format::One;
        Self { measurements, uci, is_tied, ack_bits: grant.ack_bits, has_sr, cqi_bits: grant.cqi_bits }
    }

    pub(super) fn silent(plan: &Plan) -> Self {
        Self::new(plan, Uci::default(), false, Measurements::default())
    }

    /// Whether it is still the default. Every plan has a field.
    pub(super) fn is_blank(&self) -> bool {
        self.ack_bits == 0 && !self.has_sr && self.cqi_bits == 0
    }

    /// The channel measurements. Whether the PUCCH counts as detected depends on its UCI as well as its DM-RS.
    pub fn measurements(&self) -> Measurements {
        self.measurements
    }

    /// The verdict that all its fields share.
    pub fn verdict(&self) -> Verdict {
        match (self.measurements.detected, self.is_tied) {
            (false, _) => Verdict::Failed,
            (true, true) => Verdict::Doubtful,
            (true, false) => Verdict::Detected,
        }
    }

    /// The HARQ-ACK.
    pub fn ack(&self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        self.field("ack", self.uci.ack, self.ack_bits, bytes)
    }

    /// Whether a positive SR was detected, in format 1 or on an SR occasion of format 3.
    pub fn sr(&self) -> Result<bool, Error> {
        if self.has_sr { Ok(self.uci.sr) } else { Err(Error::absent("sr")) }
    }

    /// The CSI report.
    pub fn cqi(&self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        self.field("cqi", self.uci.cqi, self.cqi_bits, bytes)
    }

    fn field(&self, name: &'static str, value: u32, bits: u8, bytes: &mut [u8]) -> Result<Verdict, Error> {
        if bits == 0 {
            return Err(Error::absent(name));
        }
        check_len(name, bytes.len(), bits.div_ceil(8).into())?;
        bytes.copy_from_slice(&value.reverse_bits().to_be_bytes()[..bytes.len()]);
        Ok(self.verdict())
    }
}
