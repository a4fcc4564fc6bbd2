//! Restates a cell and a grant in the reference's terms.

use ulphy::CyclicPrefix;
use ulphy::lte::Cell;
use ulphy::lte::pusch::{
    Allocation, Autonomous, AutonomousStart, BlockSize, Codeword, Dmrs, Grant, Hopping, HoppingMode, Laa, Overflow,
    PartialMode, Plan, StartPosition, SubslotScheduling, Timing, Uci, Ulsch,
};
use ulphy_reference::common::Undefined;
use ulphy_reference::lte_pusch::interleaver::Scheduling;
use ulphy_reference::lte_pusch::{self as reference, AulUci, Blocks, Config, Control, Duration, Surplus, Transport};

use crate::fields::{among, within};

/// The largest transport block that the library takes.
const MAX_BLOCK_BITS: usize = 251_640;

/// The reference's configuration, unless a field lies outside its documented range.
///
/// The TBS tables have tests of their own, so a size that is given by its row comes from `plan`.
pub fn config(cell: &Cell, grant: &Grant, plan: Option<&Plan>) -> Result<Config, Undefined> {
    let codewords = [grant.codeword].into_iter().chain(grant.second_codeword).enumerate();
    let from_table = |q| plan.map_or(16, |plan| plan.block_bits(q));
    let frame = within(grant.frame, 0, 1023)?;
    Ok(Config {
        cell_id: within(cell.id, 0, 503)?,
        cell_prbs: within(cell.n_prb, 6, 110)?,
        extended_cp: cell.cyclic_prefix == CyclicPrefix::Extended,
        subframe: within(grant.subframe, 0, 9)?,
        rnti: grant.rnti.into(),
        blocks: blocks(grant.allocation),
        hopping: grant.hopping.map(|given| hopping(given, frame)).transpose()?,
        precoding: grant.precoding.map(|precoding| (precoding.ports.into(), precoding.tpmi.into())),
        duration: duration(grant.timing)?,
        srs: grant.srs,
        codewords: codewords.map(|(q, given)| codeword(given, from_table(q))).collect::<Result<_, _>>()?,
        dmrs: dmrs(grant.dmrs)?,
        control: control(grant.uci)?,
    })
}

fn blocks(allocation: Allocation) -> Blocks {
    match allocation {
        Allocation::Contiguous { start, count, second_hop, .. } => {
            Blocks::Contiguous { start: start.into(), count: count.into(), second_hop: second_hop.map(usize::from) }
        }
        Allocation::Clustered { clusters, .. } => {
            Blocks::Clusters(clusters.map(|set| set.start.into()..usize::from(set.start) + usize::from(set.count)))
        }
        Allocation::Interlaced { interlaces, .. } => {
            Blocks::Interlaces((0..16).filter(|i| interlaces >> i & 1 == 1).collect())
        }
        _ => unreachable!(),
    }
}

fn hopping(hopping: Hopping, frame: usize) -> Result<reference::Hopping, Undefined> {
    Ok(reference::Hopping {
        bits: hopping.dci_field.into(),
        intra: hopping.mode == HoppingMode::IntraAndInterSubframe,
        n_ho: within(hopping.offset, 0, 98)? as i64,
        n_sb: within(hopping.n_sb, 1, 4)? as i64,
        current_tx_nb: hopping.current_tx_nb.into(),
        tdd_frame: hopping.duplex.is_tdd().then_some(frame),
    })
}

fn duration(timing: Timing) -> Result<Duration, Undefined> {
    Ok(match timing {
        Timing::Subframe => Duration::Subframe,
        Timing::Slot(slot) => {
            Duration::Slot { number: within(slot.index, 0, 1)?, semi_persistent: slot.semi_persistent }
        }
        Timing::Subslot(subslot) => Duration::Subslot {
            number: within(subslot.index, 0, 5)?,
            pattern: within(subslot.dmrs_pattern, 0, 3)?,
            scheduling: match subslot.scheduling {
                SubslotScheduling::Dynamic => Scheduling::Dynamic,
                SubslotScheduling::SemiPersistent => Scheduling::SemiPersistent,
                SubslotScheduling::EverySubslot => Scheduling::EverySubslot,
                _ => unreachable!(),
            },
        },
        Timing::UpPts(up_pts) => {
            Duration::UpPts { symbols: within(up_pts.symbols, 1, 6)?, dmrs_less: up_pts.without_dmrs }
        }
        Timing::Laa(given) => laa(given)?,
        Timing::Autonomous(given) => Duration::Autonomous(aul_uci(given)?),
        _ => unreachable!(),
    })
}

fn laa(laa: Laa) -> Result<Duration, Undefined> {
    if let StartPosition::After25UsAndAdvance { timing_advance } = laa.start {
        within(timing_advance, 0, 1440)?;
    }
    let partial_mode = match laa.mode {
        PartialMode::Mode0 => 0,
        PartialMode::Mode1 => 1,
        PartialMode::Mode2 => 2,
        PartialMode::Mode3 => 3,
    };
    Ok(Duration::Laa { partial_mode, late_start: laa.start != StartPosition::FirstSymbol, early_end: laa.ends_early })
}

fn aul_uci(autonomous: Autonomous) -> Result<AulUci, Undefined> {
    if let AutonomousStart::AfterUs(microseconds) = autonomous.start {
        among(microseconds, &[16, 25, 34, 43, 52, 61])?;
    }
    Ok(AulUci {
        harq_process: within(autonomous.harq_process, 0, 15)?,
        new_data: autonomous.new_data,
        late_start: autonomous.start != AutonomousStart::FirstSymbol,
        early_end: autonomous.ends_early,
        cot_sharing: autonomous.cot_sharing,
    })
}

fn codeword(codeword: Codeword, from_table: usize) -> Result<reference::Codeword, Undefined> {
    Ok(reference::Codeword {
        qm: among(codeword.modulation.bits_per_symbol() as u8, &[2, 4, 6, 8])?,
        layers: codeword.layers.into(),
        block: codeword.ulsch.map(|ulsch| transport(ulsch, from_table)).transpose()?,
    })
}

fn transport(ulsch: Ulsch, from_table: usize) -> Result<Transport, Undefined> {
    let initial = ulsch.initial.map(|initial| -> Result<_, Undefined> {
        Ok((12 * within(initial.prbs, 1, 110)?, within(initial.symbols, 1, 12)?))
    });
    Ok(Transport {
        bits: match ulsch.size {
            BlockSize::Bits(bits) if bits.is_multiple_of(8) => within(bits, 8, MAX_BLOCK_BITS)?,
            BlockSize::Bits(_) => return Err("a block is whole bytes"),
            _ => from_table,
        },
        rv: within(ulsch.rv, 0, 3)?,
        i_mcs: ulsch.mcs_index.into(),
        initial: initial.transpose()?,
    })
}

fn dmrs(dmrs: Dmrs) -> Result<reference::Dmrs, Undefined> {
    Ok(reference::Dmrs {
        cyclic_shift: within(dmrs.cyclic_shift, 0, 7)?,
        field: within(dmrs.dci_cyclic_shift, 0, 7)?,
        delta_ss: within(dmrs.delta_ss, 0, 29)?,
        group_hopping: dmrs.group_hopping,
        sequence_hopping: dmrs.sequence_hopping,
        occ: dmrs.cover_code,
        delta: dmrs.ifdma.into(),
        n_id: dmrs.n_id.map(|id| within(id, 0, 509)).transpose()?,
        csh_id: dmrs.shift_n_id.map(|id| within(id, 0, 509)).transpose()?,
    })
}

fn control(uci: Uci) -> Result<Control, Undefined> {
    Ok(Control {
        bits: [within(uci.ack_bits, 0, 1024)?, within(uci.ri_bits, 0, 1024)?, within(uci.cqi_bits, 0, 8192)?],
        beta_index: [uci.beta_index.ack, uci.beta_index.ri, uci.beta_index.cqi, uci.beta_index.aul].map(usize::from),
        bundled: uci.ack_bundled.map(|n| within(n, 1, 255)).transpose()?,
        o_cqi_min: uci.cqi_min_bits.map(|bits| within(bits, 1, 8200)).transpose()?,
        surplus: match uci.overflow {
            Overflow::Cap => Surplus::Cap,
            Overflow::Drop => Surplus::Drop,
            Overflow::Refuse => Surplus::Refuse,
            _ => unreachable!(),
        },
    })
}
