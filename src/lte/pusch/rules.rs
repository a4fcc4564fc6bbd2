//! The combinations that a grant may have.

use super::{Allocation, Grant, PartialMode, Timing};
use crate::error::{Error, check_range, require};
use crate::signal::Modulation;

const LAYERS: &str = "TS 36.211 §5.3.2A.2";

/// Refuses what the standard forbids, beyond the checks of the timing, the PRBs and the DM-RS themselves.
pub(super) fn check(grant: &Grant) -> Result<(), Error> {
    check_range("frame", grant.frame, 0..=1023, "TS 36.211 §4")?;
    check_range("subframe", grant.subframe, 0..=9, "TS 36.211 §4")?;
    if matches!(grant.timing, Timing::UpPts(_)) && ![1, 6].contains(&grant.subframe) {
        return Err(Error::not_allowed("subframe", grant.subframe, "1 or 6 for UpPTS", "TS 36.211 §4.2"));
    }
    check_allocation(grant)?;
    check_hopping(grant)?;
    check_codewords(grant)?;
    check_precoding(grant)?;
    check_uci(grant)
}

fn check_allocation(grant: &Grant) -> Result<(), Error> {
    const CLAUSE: &str = "TS 36.213 §8.1";
    match grant.allocation {
        Allocation::Interlaced { .. } => require(
            grant.timing.is_unlicensed(),
            "interlace",
            "needs LAA or autonomous uplink, which have no short TTI",
            CLAUSE,
        ),
        Allocation::Contiguous { second_hop, .. } => {
            require(
                !grant.timing.is_unlicensed(),
                "prb",
                "cannot be contiguous on an LAA cell; give interlaces",
                CLAUSE,
            )?;
            let may_hop = grant.timing == Timing::Subframe;
            require(may_hop || second_hop.is_none(), "prb.second_hop", "needs a whole subframe", "TS 36.213 §8.4")
        }
        Allocation::Clustered { .. } => require(
            matches!(grant.timing, Timing::Subframe | Timing::UpPts(_)),
            "clusters",
            "need DCI format 0 or 4: no slot, subslot or LAA cell",
            CLAUSE,
        ),
    }
}

fn check_hopping(grant: &Grant) -> Result<(), Error> {
    const CLAUSE: &str = "TS 36.213 §8.4";
    if grant.hopping.is_none() {
        return Ok(());
    }
    let Allocation::Contiguous { second_hop, .. } = grant.allocation else {
        return Err(Error::conflict("hopping", "needs contiguous PRBs", CLAUSE));
    };
    require(second_hop.is_none(), "prb.second_hop", "cannot be given with hopping, which determines it", CLAUSE)?;
    require(grant.timing == Timing::Subframe, "hopping", "needs a whole subframe", CLAUSE)
}

fn check_codewords(grant: &Grant) -> Result<(), Error> {
    const NO_BPSK: &str = "must be QPSK, 16QAM, 64QAM or 256QAM";
    let first = &grant.codeword;
    require(first.modulation != Modulation::Pi2Bpsk, "modulation", NO_BPSK, "TS 36.211 §5.3.2")?;
    match (first.layers, first.ulsch) {
        (1, _) | (2, Some(_)) => {}
        (4, Some(_)) if grant.timing.is_short() => {}
        (layers, None) => return Err(Error::not_allowed("layers", layers, "1 for UCI alone", "TS 36.213 §8.6.2")),
        (layers, _) => return Err(Error::not_allowed("layers", layers, "1 or 2, or 4 on a slot or subslot", LAYERS)),
    }
    let Some(second) = &grant.second_codeword else { return Ok(()) };
    require(!grant.timing.is_short(), "second_codeword", "needs a subframe, not a slot or a subslot", LAYERS)?;
    require(second.modulation != Modulation::Pi2Bpsk, "second_codeword.modulation", NO_BPSK, "TS 36.211 §5.3.2")?;
    check_range("second_codeword.layers", second.layers, first.layers..=2, LAYERS)?;
    let both_have_data = first.ulsch.is_some() && second.ulsch.is_some();
    require(both_have_data, "second_codeword", "needs a transport block in each codeword", "TS 36.212 §5.2.4")
}

fn check_precoding(grant: &Grant) -> Result<(), Error> {
    let Some(precoding) = grant.precoding else { return Ok(()) };
    precoding.columns(grant.codeword.layers + grant.second_codeword.map_or(0, |second| second.layers))?;
    if grant.codeword.layers > 1 && precoding.ports < 4 && !grant.timing.is_short() {
        let allowed = "4 for one codeword on two layers, except on a slot or subslot";
        return Err(Error::not_allowed("precoding.ports", precoding.ports, allowed, LAYERS));
    }
    Ok(())
}

fn check_uci(grant: &Grant) -> Result<(), Error> {
    const INTERLEAVER: &str = "TS 36.212 §5.2.2.8";
    let uci = &grant.uci;
    require(
        uci.ack_bits == 0 || !grant.timing.is_unlicensed(),
        "ack",
        "is never sent on an LAA cell",
        "TS 36.213 §10.1",
    )?;
    if let Timing::Autonomous(_) = grant.timing {
        require(uci.ri_bits == 0, "ri", "is never sent with autonomous uplink", INTERLEAVER)?;
        require(uci.cqi_bits == 0, "cqi", "is never sent with autonomous uplink", INTERLEAVER)?;
    }
    if let Some(bundled) = uci.ack_bundled {
        check_range("ack_bundled", bundled, 1..=u8::MAX, "TS 36.213 §7.3")?;
        require(uci.ack_bits <= 2, "ack_bundled", "needs 1 or 2 bits of HARQ-ACK", "TS 36.212 §5.2.2.6")?;
    }
    if grant.codeword.ulsch.is_none() {
        let needs_data = match grant.timing {
            Timing::Laa(laa) => laa.mode == PartialMode::Mode1,
            timing => matches!(timing, Timing::UpPts(_) | Timing::Autonomous(_)),
        };
        require(
            !needs_data,
            "data",
            "is needed in UpPTS, in partial mode 1 and in autonomous uplink",
            "TS 36.212 §5.2.4",
        )?;
        require(uci.cqi_bits > 0, "cqi", "is needed on a PUSCH without data", "TS 36.212 §5.2.4")?;
    }
    Ok(())
}

impl Timing {
    pub(super) fn is_unlicensed(&self) -> bool {
        matches!(self, Self::Laa(_) | Self::Autonomous(_))
    }

    pub(super) fn is_short(&self) -> bool {
        matches!(self, Self::Slot(_) | Self::Subslot(_))
    }
}
