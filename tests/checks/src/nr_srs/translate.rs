//! Restates a valid carrier and any grant in the reference's terms.

use ulphy::nr::srs::Grant;
use ulphy::nr::{Carrier, SequenceHopping};
use ulphy_reference::common::Undefined;
use ulphy_reference::nr_srs::{Config, Hopping};

use crate::fields::{among, within};

/// The reference's configuration, unless a field lies outside its documented range.
pub fn config(carrier: &Carrier, grant: &Grant) -> Result<Config, Undefined> {
    let (bwp, comb, mapping) = (carrier.bandwidth_part(), grant.transmission_comb, grant.resource_mapping);
    let n_slot_frame = 10 * carrier.spacing.khz() as usize / 15;
    let n_symb = among(mapping.nrof_symbols, &[1, 2, 4, 8, 10, 12, 14])?;
    let period = grant.periodicity_and_offset.map(|slots| {
        let periods = [1, 2, 4, 5, 8, 10, 16, 20, 32, 40, 64, 80, 160, 320, 640, 1280, 2560];
        let t_srs =
            periods.into_iter().find(|&t_srs| t_srs == usize::from(slots.periodicity)).ok_or("no such period")?;
        Ok::<_, Undefined>((t_srs, within(slots.offset, 0, t_srs - 1)?))
    });
    Ok(Config {
        n_grid_start: carrier.start_crb.into(),
        n_grid_size: carrier.n_prb.into(),
        n_bwp_start: (carrier.start_crb + bwp.start).into(),
        n_bwp_size: bwp.count.into(),
        n_symb_slot: carrier.symbols(),
        n_slot_frame,
        n_f: within(grant.frame, 0, 1023)?,
        n_s: within(grant.slot, 0, n_slot_frame - 1)?,
        n_ap: among(grant.nrof_srs_ports, &[1, 2, 4])?,
        k_tc: comb.size.into(),
        k_tc_bar: comb.comb_offset.into(),
        n_cs: comb.cyclic_shift.into(),
        l_offset: mapping.start_position.map_or(n_symb - 1, usize::from),
        n_symb,
        r: mapping.repetition_factor.map_or(n_symb, usize::from),
        n_rrc: within(grant.freq_domain_position, 0, 67)?,
        n_shift: within(grant.freq_domain_shift, 0, 268)?,
        c_srs: within(grant.freq_hopping.c_srs, 0, 63)?,
        b_srs: within(grant.freq_hopping.b_srs, 0, 3)?,
        b_hop: within(grant.freq_hopping.b_hop, 0, 3)?,
        hopping: match grant.group_or_sequence_hopping {
            SequenceHopping::Neither => Hopping::Neither,
            SequenceHopping::Group => Hopping::Group,
            SequenceHopping::Sequence => Hopping::Sequence,
        },
        n_id: within(grant.sequence_id.unwrap_or(carrier.cell_id), 0, 1023)?,
        period: period.transpose()?,
    })
}
