//! The format and resource for a mix of HARQ-ACK, SR and CSI (TS 36.213 §7.2.2, §7.3, §10.1.1).

use super::codebook::Acks;
use super::window::Window;
use super::{Assignment, Candidates, Mode, Ue};
use crate::error::{Error, check_range};
use crate::lte::Cell;
use crate::lte::pucch::{Format, Grant, Payload};
use crate::signal::CyclicPrefix;

/// An uplink subframe in which UCI goes on the PUCCH, with what is due in it besides HARQ-ACK.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occasion {
    /// The subframe's number in its frame, 0..=9.
    pub subframe: u8,
    /// On an SR occasion, whether the SR is positive; else `None`.
    pub sr: Option<bool>,
    /// The bits of the periodic CSI report that is due, 0..=11; 0 if there is none.
    pub cqi_bits: u8,
    /// Formats 1, 1a, 1b and 3 are shortened in this subframe, for the SRS.
    pub srs: bool,
}

impl Occasion {
    /// `subframe`, without SR, CSI or SRS.
    pub const fn new(subframe: u8) -> Self {
        Self { subframe, sr: None, cqi_bits: 0, srs: false }
    }
}

/// The PUCCH that a UE sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transmission {
    /// Its format, resource and sizes. `cqi_bits` is 0 if the CSI report was dropped.
    pub grant: Grant,
    acks: Acks,
    sr: bool,
}

impl Transmission {
    /// The payload for the grant, with the CSI report `cqi` unless that was dropped.
    pub fn payload<'a>(&'a self, cqi: &'a [u8]) -> Payload<'a> {
        let ack = &self.acks.bytes[..self.acks.len.div_ceil(8).into()];
        Payload::default().with_ack(ack).with_sr(self.sr).with_cqi(if self.grant.cqi_bits > 0 { cqi } else { &[] })
    }
}

/// b(0) and b(1) of TDD beside a positive SR or CSI, from the MSB down (TS 36.213 Table 7.3-1).
///
/// `acks`, 0..=9, counts the ACKs after spatial bundling, and is 0 if an assignment was missed. The bits repeat with
/// every third count, so the eNB compares them with those of the number of assignments that it sent.
pub fn ack_count_bits(acks: u8) -> Result<u8, Error> {
    check_range("acks", acks, 0..=9, "TS 36.213 Table 7.3-1")?;
    Ok(if acks == 0 { 0 } else { (3 - (acks - 1) % 3) << 6 })
}

impl Ue {
    /// The PUCCH of `occasion`, or `None` if nothing is sent.
    ///
    /// `assignments` are all that the UE detected in the subframes of the [association set](super::association_set),
    /// in any order. A CSI report that the result does not carry is dropped.
    pub fn decide(
        &self,
        cell: &Cell,
        occasion: &Occasion,
        assignments: &[Assignment],
    ) -> Result<Option<Transmission>, Error> {
        let window = Window::new(cell, self, occasion.subframe, assignments)?;
        check_range("cqi_bits", occasion.cqi_bits, 0..=11, "TS 36.213 §7.2.2")?;
        let sr_resource = self.sr_resource.ok_or(Error::conflict("sr", "needs sr_resource", "TS 36.213 §10.1.5"));
        let sr_resource = occasion.sr.map(|_| sr_resource).transpose()?.filter(|_| occasion.sr == Some(true));
        let missing = Error::conflict("cqi_bits", "needs cqi_resource", "TS 36.213 §7.2.2");
        let cqi_resource = (occasion.cqi_bits > 0).then_some(self.cqi_resource.ok_or(missing)).transpose()?;

        let joining_bits = if self.simultaneous_ack_nack_and_cqi_format3 { occasion.cqi_bits } else { 0 };
        if let Some(codebook) = window.codebook(occasion.sr.is_some(), joining_bits)? {
            let mut sent = self.transmission(occasion, Format::Three, codebook.resource, codebook.acks);
            (sent.grant.sr_occasion, sent.grant.cqi_bits) = (occasion.sr.is_some(), codebook.cqi_bits);
            return Ok(Some(sent));
        }
        let candidates = Candidates::of(&window)?;
        if let Some(resource) = sr_resource {
            return Ok(Some(self.on_format_1(occasion, resource, window.acks_beside_sr()?)));
        }
        if let (Some(resource), Some(acks)) = (cqi_resource, window.acks_beside_csi()?) {
            let format = match (cell.cyclic_prefix, acks.len) {
                (CyclicPrefix::Normal, 1) => Format::TwoA,
                (CyclicPrefix::Normal, 2) => Format::TwoB,
                _ => Format::Two,
            };
            let mut sent = self.transmission(occasion, format, resource, acks);
            (sent.grant.srs, sent.grant.cqi_bits) = (false, occasion.cqi_bits);
            return Ok(Some(sent));
        }
        let alone = match candidates {
            Some(candidates) => candidates.select()?.map(|(resource, bits)| (resource, Acks::pair(bits))),
            None => window.acks_on_one_resource(),
        };
        Ok(alone.map(|(resource, acks)| self.on_format_1(occasion, resource, acks)))
    }

    fn on_format_1(&self, occasion: &Occasion, resource: u16, acks: Acks) -> Transmission {
        self.transmission(occasion, [Format::One, Format::OneA, Format::OneB][usize::from(acks.len)], resource, acks)
    }

    fn transmission(&self, occasion: &Occasion, format: Format, resource: u16, acks: Acks) -> Transmission {
        let mut grant = Grant::new(self.rnti, format, resource);
        (grant.subframe, grant.config, grant.srs) = (occasion.subframe, self.config, occasion.srs);
        grant.ack_bits = acks.len;
        Transmission { grant, acks, sr: occasion.sr == Some(true) && matches!(format, Format::One | Format::Three) }
    }
}

impl Window<'_> {
    fn acks_beside_sr(&self) -> Result<Acks, Error> {
        Ok(match self.ue.mode {
            _ if self.entries.is_empty() => Acks::default(),
            _ if self.ue.duplex.is_tdd() => self.ack_count()?,
            Mode::ChannelSelection => self.acks_by_cell(),
            _ => self.acks_by_codeword(),
        })
    }

    /// `None` if the CSI has to yield to HARQ-ACK.
    fn acks_beside_csi(&self) -> Result<Option<Acks>, Error> {
        Ok(match self.entries.len() {
            0 => Some(Acks::default()),
            _ if !self.ue.simultaneous_ack_nack_and_cqi || !self.is_primary_only() => None,
            _ if self.ue.duplex.is_tdd() && self.ue.mode != Mode::Format3 => Some(self.ack_count()?),
            1 => Some(self.acks_by_codeword()),
            _ => None,
        })
    }

    /// Format 1a or 1b on the resource of the last PDCCH, or else of SPS. Bundling is silent after a miss (§10.2).
    fn acks_on_one_resource(&self) -> Option<(u16, Acks)> {
        let resource = self.pdcchs(0).last().or(self.entries.first())?.resource?;
        (self.ue.mode != Mode::Bundling || !self.has_missed()).then(|| (resource, self.acks_by_codeword()))
    }

    fn ack_count(&self) -> Result<Acks, Error> {
        let acks = self.entries.iter().filter(|entry| entry.assignment.bundled_ack()).count();
        ack_count_bits(if self.has_missed() { 0 } else { acks as u8 }).map(Acks::pair)
    }
}
