//! Checks a grant and does the specification's arithmetic for it.

use super::parts::Parts;
use super::shape::Shape;
use super::{Format, Grant, Resource, Sizing};
use crate::error::{Error, check_range, require};
use crate::nr::{Carrier, uci};
use crate::signal::{PrbAllocation, SymbolSet};

const FORMATS: &str = "TS 38.211 §6.3.2.1";

/// A grant that has been checked, with every size and position worked out. Making one allocates nothing.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub(super) carrier: Carrier,
    pub(super) grant: Grant,
    pub(super) shape: Shape,
    /// Those of the resource's PRBs that are sent.
    pub(super) prb_allocation: PrbAllocation,
    /// For formats 2 to 4.
    pub(super) parts: Option<Parts>,
}

impl Plan {
    /// Plans `grant` on `carrier`, or names the field at fault.
    pub fn new(carrier: &Carrier, grant: &Grant) -> Result<Self, Error> {
        carrier.validate()?;
        carrier.check_slot(grant.slot)?;
        check_range("n_id", grant.n_id.unwrap_or(0), 0..=1023, "TS 38.211 §6.3.2.5.1")?;
        check_range("hopping_id", grant.hopping_id.unwrap_or(0), 0..=1023, "TS 38.211 §6.3.2.2")?;
        check_range("proposals.shift_step", grant.proposals.shift_step.unwrap_or(0), 0..=11, "a proposal")?;
        check_range("proposals.block_offset", grant.proposals.block_offset.unwrap_or(0), 0..=11, "a proposal")?;
        let shape = Shape::new(carrier, &grant.resource_in_slot(carrier)?)?;
        require(grant.csi2_bits == 0 || shape.is_precoded, "csi2", "needs format 3 or 4", "TS 38.212 §6.3.1.6")?;

        let (prb_allocation, parts) = match grant.resource.format {
            Format::Zero(format) => (check_sequence(grant, format.initial_cyclic_shift, &shape)?, None),
            Format::One(format) => {
                let codes = time_occ_count(&shape);
                check_range("occ.index", format.occ_index.into(), 0..=codes - 1, "TS 38.211 §6.3.2.4.1")?;
                (check_sequence(grant, format.initial_cyclic_shift, &shape)?, None)
            }
            _ => {
                let (first, second) = (usize::from(grant.uci_bits), usize::from(grant.csi2_bits));
                check_range("uci", first, 3..=uci::MAX_BITS, FORMATS)?;
                check_range("csi2", second, 0..=uci::MAX_BITS, FORMATS)?;
                // TS 38.213 §9.2.5.2 counts the reports' own bits; TS 38.212 §6.3.1.1.2 then pads part 2 with zeros.
                let fewest = |second| shape.prbs_for(first + uci::crc_bits(first) + second + uci::crc_bits(second));
                let prb_allocation = match grant.sizing {
                    Sizing::Payload => fewest(second),
                    Sizing::AssumedCsi2(bits) => fewest(bits.into()),
                    Sizing::Whole => shape.all_prbs(),
                };
                let second = if second > 0 { second.max(3) } else { 0 };
                (prb_allocation, Some(Parts::new(&shape, prb_allocation.count(), first, second)?))
            }
        };
        Ok(Self { carrier: *carrier, grant: *grant, shape, prb_allocation, parts })
    }

    /// The carrier that was planned for.
    pub fn carrier(&self) -> &Carrier {
        &self.carrier
    }

    /// The grant that was planned.
    pub fn grant(&self) -> &Grant {
        &self.grant
    }

    /// The resource in this slot: the grant's, after any hopping between the slots of a repetition.
    pub fn resource(&self) -> Resource {
        self.grant.resource_in_slot(&self.carrier).unwrap_or(self.grant.resource)
    }

    /// The REs of the grid that a transmitter takes for this plan.
    pub fn grid_len(&self) -> usize {
        self.carrier.symbols() * self.carrier.subcarriers()
    }

    /// The PRBs that are sent in each symbol, after any adaptation to the payload.
    pub fn prbs(&self) -> u16 {
        self.prb_allocation.count()
    }

    /// E_tot, the coded bits of formats 2 to 4; 0 in formats 0 and 1.
    pub fn codeword_bits(&self) -> usize {
        self.parts.map_or(0, |_| self.shape.coded_bits(self.prbs()))
    }

    /// Those of the coded bits that are CSI part 2's.
    pub fn csi2_coded_bits(&self) -> usize {
        self.parts.and_then(|parts| parts.second).map_or(0, |coding| coding.coded_bits())
    }

    /// The modulation symbols of the codeword, before any spreading.
    pub(super) fn modulation_symbols(&self) -> usize {
        self.parts.map_or(0, |parts| parts.per_symbol * self.shape.uci_symbols.len())
    }

    /// n_IRB of a PRB that is counted from the carrier's first.
    pub(super) fn irb_index(&self, prb: usize) -> usize {
        (prb - usize::from(self.carrier.bandwidth_part().start)) / self.shape.spacing
    }
}

/// The members of `symbols` in each hop.
pub(super) fn by_hop(symbols: SymbolSet, shape: &Shape) -> [SymbolSet; 2] {
    symbols.split_at(shape.second_hop)
}

/// The number of OCCs that format 1 can use: the fewest UCI or DM-RS symbols in any hop.
fn time_occ_count(shape: &Shape) -> usize {
    let runs = [shape.uci_symbols, shape.dmrs].into_iter().flat_map(|kind| by_hop(kind, shape));
    runs.map(SymbolSet::len).filter(|&len| len > 0).min().unwrap_or(1)
}

fn check_sequence(grant: &Grant, initial_cyclic_shift: u8, shape: &Shape) -> Result<PrbAllocation, Error> {
    check_range("initial_cyclic_shift", initial_cyclic_shift, 0..=11, "TS 38.211 §6.3.2.2.2")?;
    check_range("ack", grant.uci_bits, 0..=2, FORMATS)?;
    Ok(shape.prb_allocation)
}
