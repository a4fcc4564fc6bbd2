//! The widths of a DCI's fields (TS 38.212 §7.3.1.0, §7.3.1.1; TS 38.213 §12).

use super::request::Request;
use super::{Dci, Format, ResourceAllocation, Rnti, SearchSpace, Ue};
use crate::error::{Error, check_range};
use crate::nr::Carrier;

/// The bits of each field of [`Dci`] whose width can vary. I_MCS always has 5, the NDI 1 and the RV 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Widths {
    /// The frequency domain resource assignment. In format 0_0 that is before any truncation to the size of format 1_0.
    pub frequency_assignment: u8,
    /// Y: how many of those bits choose RB sets, with interlaces.
    pub rb_sets: u8,
    /// The time domain resource assignment.
    pub time_assignment: u8,
    /// The frequency hopping flag.
    pub hopping: u8,
    /// The SRS resource indicator.
    pub sri: u8,
    /// The precoding information and number of layers.
    pub precoding: u8,
    /// The antenna ports.
    pub antenna_ports: u8,
    /// The CBG transmission information.
    pub cbgti: u8,
    /// The PTRS-DMRS association.
    pub ptrs_association: u8,
    /// The beta_offset indicator.
    pub beta_offset: u8,
    /// The DM-RS sequence initialization.
    pub dmrs_sequence: u8,
    /// The UL-SCH indicator.
    pub ulsch: u8,
}

/// ⌈log2 `choices`⌉.
pub(super) fn bits_for(choices: usize) -> u8 {
    choices.next_power_of_two().ilog2() as u8
}

/// The lowest `bits` bits of `value`.
pub(super) fn lsbs(value: u32, bits: u8) -> u32 {
    value & !u32::MAX.unbounded_shl(bits.into())
}

impl Widths {
    /// The widths of `format` in `search_space`, on the carrier's active bandwidth part.
    pub fn new(carrier: &Carrier, ue: &Ue, format: Format, search_space: SearchSpace) -> Result<Self, Error> {
        let dci = Dci { search_space, ..Dci::new(format, 0, 0, false) };
        Self::of(&Request::new(carrier, ue, dci)?)
    }

    pub(super) fn of(request: &Request) -> Result<Self, Error> {
        let (frequency_assignment, rb_sets) = request.frequency_bits()?;
        let fallback = Self { frequency_assignment, rb_sets, time_assignment: 4, hopping: 1, ..Self::default() };
        if request.dci.format == Format::F0_0 {
            return Ok(fallback);
        }
        let (ue, precoded) = (request.ue, request.transform_precoding());
        let has_type_1 = !request.carrier.interlaced && ue.resource_allocation != ResourceAllocation::Type0;
        let has_ptrs = ue.dmrs_a.ptrs.is_some() || ue.dmrs_b.ptrs.is_some();
        Ok(Self {
            time_assignment: request.configured_time_allocations().map_or(4, |rows| bits_for(rows.len())),
            hopping: u8::from(has_type_1 && ue.frequency_hopping.is_some()),
            sri: ue.mimo.sri_bits(),
            precoding: ue.mimo.precoding_bits(precoded),
            antenna_ports: ue.dmrs_a.antenna_port_bits(precoded).max(ue.dmrs_b.antenna_port_bits(precoded)),
            cbgti: ue.cbg_max.unwrap_or(0),
            ptrs_association: if has_ptrs && !precoded && ue.mimo.max_rank > 1 { 2 } else { 0 },
            beta_offset: if ue.dynamic_beta_offsets { 2 } else { 0 },
            dmrs_sequence: u8::from(!precoded),
            ulsch: 1,
            ..fallback
        })
    }

    /// Refuses a field that does not fit.
    pub(super) fn check(&self, dci: &Dci) -> Result<(), Error> {
        let fields = [
            ("frequency_assignment", dci.frequency_assignment, self.frequency_assignment),
            ("time_assignment", dci.time_assignment.into(), self.time_assignment),
            ("hopping", dci.hopping.into(), self.hopping),
            ("mcs_index", dci.mcs_index.into(), 5),
            // The activation of semi-persistent CSI has RV 0 (TS 38.214 Table 5.2.1.5.2-1).
            ("rv", dci.rv.into(), if dci.rnti == Rnti::SpCsi { 0 } else { 2 }),
            ("sri", dci.sri.into(), self.sri),
            ("precoding", dci.precoding.into(), self.precoding),
            ("antenna_ports", dci.antenna_ports.into(), self.antenna_ports),
            ("cbgti", dci.cbgti.into(), self.cbgti),
            ("ptrs_association", dci.ptrs_association.into(), self.ptrs_association),
            ("beta_offset", dci.beta_offset.into(), self.beta_offset),
            ("dmrs_sequence", dci.dmrs_sequence.into(), self.dmrs_sequence),
        ];
        for (field, value, bits) in fields {
            check_range(field, value, 0..=lsbs(u32::MAX, bits), dci.format.clause())?;
        }
        Ok(())
    }
}

impl Dci {
    /// The DCI as the bandwidth part that it indicates reads it, where that is not the active one (TS 38.213 §12).
    ///
    /// The fields were read with the `active` part's widths. Each keeps its LSBs, or gains zeros on top, until it has
    /// the `indicated` part's width. With interlaces, the bits of the interlaces and of the RB sets do so separately.
    #[must_use]
    pub fn switch_bwp(&self, active: &Widths, indicated: &Widths) -> Self {
        let fit = |value: u8, bits: u8| lsbs(value.into(), bits) as u8;
        let rb_sets = lsbs(self.frequency_assignment, active.rb_sets.min(indicated.rb_sets));
        let above = self.frequency_assignment.unbounded_shr(active.rb_sets.into());
        Self {
            frequency_assignment: lsbs(
                above.unbounded_shl(indicated.rb_sets.into()) | rb_sets,
                indicated.frequency_assignment,
            ),
            time_assignment: fit(self.time_assignment, indicated.time_assignment),
            hopping: self.hopping && indicated.hopping > 0,
            sri: fit(self.sri, indicated.sri),
            precoding: fit(self.precoding, indicated.precoding),
            antenna_ports: fit(self.antenna_ports, indicated.antenna_ports),
            cbgti: fit(self.cbgti, indicated.cbgti),
            ptrs_association: fit(self.ptrs_association, indicated.ptrs_association),
            beta_offset: fit(self.beta_offset, indicated.beta_offset),
            dmrs_sequence: fit(self.dmrs_sequence, indicated.dmrs_sequence),
            ..*self
        }
    }
}
