//! Reads the fields of an `lte-srs` job into a grant. The planner checks their ranges.

use super::Srs;
use super::fields::SEQUENCE;
use crate::job::JobError;
use crate::job::channel::Channel;
use crate::job::lte::carrier::LteCarrier;
use crate::job::lte::fields::read_duplex;
use crate::job::node::Node;
use crate::job::sounding;
use crate::lte::srs::{Grant, Plan, UpPts};
use crate::receive::sounding::check_shift_spacing;

pub(super) fn read(job: &Node) -> Result<Box<dyn Channel>, JobError> {
    let duplex = read_duplex(job)?;
    let carrier = LteCarrier::read(job, duplex.is_tdd())?;
    let uppts = job.child("uppts");
    let grant = Grant {
        frame: carrier.frame,
        subframe: carrier.subframe,
        config_index: job.get("config_index")?,
        config_index_ap: job.get("config_index_ap")?,
        nrof_srs_ports: job.get("nrof_srs_ports")?,
        freq_domain_position: job.get("freq_domain_position")?,
        freq_hopping: sounding::read_freq_hopping(job)?,
        transmission_comb: sounding::read_transmission_comb(job)?,
        group_hopping: job.get("group_hopping")?,
        sequence_hopping: job.get("sequence_hopping")?,
        delta_ss: job.get("delta_ss")?,
        n_id: job.get("n_id")?,
        duplex,
        uppts: UpPts {
            symbols: uppts.get("symbols")?,
            additional_symbols: uppts.get("additional_symbols")?,
            max_up_pts: uppts.get("max_up_pts")?,
            n_ra: uppts.get("n_ra")?,
        },
    };
    let shift_spacing = check_shift_spacing(job.get("shift_spacing")?, SEQUENCE)?;
    Ok(Box::new(Srs { plan: Plan::new(&carrier.cell, &grant)?, shift_spacing, carrier }))
}
