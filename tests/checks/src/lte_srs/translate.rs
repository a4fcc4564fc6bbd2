//! The library's fields under the reference's names.

use ulphy::lte::srs::{Grant, UpPts};
use ulphy::lte::{Cell, Duplex};
use ulphy_reference::common::Undefined;
use ulphy_reference::lte_srs::{Config, Frame};

use crate::fields::{among, within};

pub fn frame(frame: u16, subframe: u8, duplex: Duplex, uppts: UpPts) -> Result<Frame, Undefined> {
    if !duplex.is_tdd() && uppts != UpPts::default() {
        return Err("FDD has no UpPTS");
    }
    within(uppts.n_ra, 0, 6)?;
    Ok(Frame {
        n_f: within(frame, 0, 1023)?,
        subframe: within(subframe, 0, 9)?,
        tdd: duplex.tdd_config().map(usize::from),
        uppts: within(uppts.symbols, 1, 2)?,
        x: among(uppts.additional_symbols, &[0, 2, 4])?,
    })
}

pub fn config(cell: &Cell, grant: &Grant) -> Result<Config, Undefined> {
    Ok(Config {
        n_rb: cell.n_prb.into(),
        symbols: cell.symbols(),
        n_id: within(grant.n_id.unwrap_or(cell.id), 0, 503)?,
        frame: frame(grant.frame, grant.subframe, grant.duplex, grant.uppts)?,
        i_srs: grant.config_index.map(usize::from),
        i_srs_1: grant.config_index_ap.map(usize::from),
        n_ap: among(grant.nrof_srs_ports, &[1, 2, 4])?,
        n_rrc: within(grant.freq_domain_position, 0, 23)?,
        c_srs: within(grant.freq_hopping.c_srs, 0, 7)?,
        b_srs: within(grant.freq_hopping.b_srs, 0, 3)?,
        b_hop: within(grant.freq_hopping.b_hop, 0, 3)?,
        k_tc: among(grant.transmission_comb.size, &[2, 4])?,
        k_tc_bar: grant.transmission_comb.comb_offset.into(),
        n_cs: grant.transmission_comb.cyclic_shift.into(),
        group_hopping: grant.group_hopping,
        sequence_hopping: grant.sequence_hopping,
        delta_ss: within(grant.delta_ss, 0, 29)?,
        max_up_pts: grant.uppts.max_up_pts,
        n_ra: grant.uppts.n_ra.into(),
    })
}
