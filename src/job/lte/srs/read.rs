//! Reads the fields of an `lte-srs` job into a grant. The planner checks their ranges.

use super::Srs;
use crate::job::JobError;
use crate::job::channel::Channel;
use crate::job::lte::carrier::LteCarrier;
use crate::job::lte::fields::read_duplex;
use crate::job::node::Node;
use crate::lte::srs::{FreqHopping, Grant, Plan, Receiver, TransmissionComb, UpPts};

pub(super) fn read(job: &Node) -> Result<Box<dyn Channel>, JobError> {
    let duplex = read_duplex(job)?;
    let carrier = LteCarrier::read(job, duplex.is_tdd())?;
    let [hopping, comb, uppts] = ["freq_hopping", "transmission_comb", "uppts"].map(|name| job.child(name));
    let grant = Grant {
        frame: carrier.frame,
        subframe: carrier.subframe,
        config_index: job.get("config_index")?,
        config_index_ap: job.get("config_index_ap")?,
        nrof_srs_ports: job.get("nrof_srs_ports")?,
        freq_domain_position: job.get("freq_domain_position")?,
        freq_hopping: FreqHopping {
            c_srs: hopping.get("c_srs")?,
            b_srs: hopping.get("b_srs")?,
            b_hop: hopping.get("b_hop")?,
        },
        transmission_comb: TransmissionComb {
            size: comb.get("size")?,
            comb_offset: comb.get("comb_offset")?,
            cyclic_shift: comb.get("cyclic_shift")?,
        },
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
    let shift_spacing = job.get("shift_spacing")?;
    Receiver::check_shift_spacing(shift_spacing)?;
    Ok(Box::new(Srs { plan: Plan::new(&carrier.cell, &grant)?, shift_spacing, carrier }))
}
