//! What a slot carries when its transmissions overlap (TS 38.213 §9, §9.2.5, §9.2.6; TS 38.214 §5.2.5).
//!
//! [`decide`] turns a slot's [`Candidates`] into grants for the transmitters, and gives each candidate a [`Fate`].
//!
//! ```
//! use ulphy::nr::overlap::{Ack, Bits, Buffer, Candidate, Candidates, Channel, Config, Fate, Indicator};
//! use ulphy::nr::overlap::{Pusch, Reason, ResourceSet, Scheduling, decide};
//! use ulphy::nr::pucch::{Format, Format1, Resource};
//! use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange, pusch};
//!
//! let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
//! let format = Format::One(Format1::new(0, 0));
//! let resources = [Resource::new(Allocation::contiguous(0, 1), SymbolRange::new(0, 14), format)];
//! let sets = [ResourceSet::new(&resources)];
//! let config = Config::new(carrier, 0x4601, &sets);
//!
//! // Two bits of HARQ-ACK are due while a PUSCH is on the air.
//! let grant = pusch::Grant::new(0x4601, Allocation::contiguous(4, 20), pusch::McsTable::Qam64.mcs(10)?);
//! let puschs = [Pusch::new(&carrier, grant, Scheduling::Dynamic)];
//! let mut candidates = Candidates::new(3);
//! candidates.ack = Some(Ack::indicated(Bits::new(&[0b1000_0000], 2), Indicator::new(0)));
//! candidates.puschs = &puschs;
//!
//! let decision = decide(&config, &candidates)?;
//! let moved = Fate::Moved { channel: Channel::Pusch(0), reason: Reason::OverlapsPusch };
//! assert_eq!(decision.fate(Candidate::Ack), Some(moved));
//!
//! let (output, mut buffer) = (&decision.puschs()[0], Buffer::new());
//! let plan = pusch::Plan::new(&carrier, output.grant())?;
//! let (data, mut grid) = (vec![0; plan.block_bits() / 8], carrier.grid(1)?);
//! pusch::Transmitter::new(&carrier, 1)?.transmit(&plan, &output.payload(&data, &mut buffer)?, &mut grid)?;
//! # Ok::<(), ulphy::Error>(())
//! ```

mod bits;
mod candidates;
mod conclude;
mod config;
mod csi;
mod decision;
mod merge;
mod output;
mod pucch_payload;
mod puschs;
mod repetition;
mod resource;
mod selection;
mod state;
mod timeline;
mod timing;
mod validate;

pub use super::beta_offsets::BetaOffsets;
pub use bits::Bits;
pub use candidates::{Ack, Candidates, Pusch, Repeated, RepeatedUci, Request, Scheduling};
pub use config::{Config, Indicator, ResourceSet};
pub use csi::{CsiPriority, Report, Reporting};
pub use decision::{Candidate, Channel, Decision, Fate, Reason};
pub use output::{Buffer, PucchOutput, PuschOutput};
pub use timing::{Acknowledged, CsiTiming, Deadline, DownlinkEnd, Pdsch, PdschDmrs, PuschTiming, Violation};

use crate::Error;

/// Decides what goes out in one slot of one PUCCH group. It keeps no state and allocates nothing.
///
/// Every grant in the result plans without error. The order of the candidates in their lists changes nothing but
/// their indices.
pub fn decide<'a>(config: &Config, candidates: &Candidates<'a>) -> Result<Decision<'a>, Error> {
    validate::validate(config, candidates)?;
    let mut state = state::State::new(config, candidates)?;
    if config.proposals.priorities_before_merging {
        state.yield_to_requests();
        state.rank_puschs()?;
        state.rank_reports_against_puschs();
    }
    // TS 38.213 §9 settles the PUCCHs among themselves before any of them meets a PUSCH.
    state.resolve_repetitions();
    state.merge_pucchs()?;
    // A merged PUCCH may have moved onto a repetition that none of its parts touched.
    state.resolve_repetitions();
    state.yield_to_requests();
    state.rank_puschs()?;
    state.yield_to_repetitions();
    state.yield_to_ack();
    state.conclude()
}
