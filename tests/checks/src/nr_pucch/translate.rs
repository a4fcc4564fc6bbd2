//! Restates a carrier and a grant in the reference's terms.

use ulphy::CyclicPrefix;
use ulphy::nr::pucch::{Format, Grant, MaxCodeRate, Occ};
use ulphy::nr::{Allocation, Carrier, SequenceHopping};
use ulphy_reference::nr_pucch::{Config, GroupHopping, Proposals, Undefined};

/// The reference's configuration, unless a field lies outside its documented range.
pub fn config(carrier: &Carrier, grant: &Grant) -> Result<Config, Undefined> {
    let cell_id = within(carrier.cell_id, 0, 1007)?;
    let carrier_start = within(carrier.start_crb, 0, 2199)?;
    let carrier_prbs = within(carrier.n_prb, 1, 275)?;
    let bwp_start = within(carrier.bandwidth_part().start, 0, carrier_prbs - 1)?;
    let bwp_prbs = within(carrier.bandwidth_part().count, 1, carrier_prbs - bwp_start)?;
    let mu = (carrier.spacing.khz() / 15).ilog2() as usize;
    let identity = |id: Option<u16>, greatest| id.map_or(Ok(cell_id), |id| within(id, 0, greatest));
    let twelfths = |value: Option<u8>| value.map(|value| within(value, 0, 11)).transpose();
    let mut config = Config {
        mu,
        carrier_start,
        carrier_prbs,
        bwp_start: carrier_start + bwp_start,
        slot_symbols: match (carrier.cyclic_prefix, mu) {
            (CyclicPrefix::Normal, _) => 14,
            (CyclicPrefix::Extended, 2) => 12,
            (CyclicPrefix::Extended, _) => return Err("the extended prefix needs 60 kHz"),
        },
        slot: within(grant.slot, 0, (10 << mu) - 1)?,
        start_symbol: grant.resource.symbols.start.into(),
        symbols: grant.resource.symbols.count.into(),
        group_hopping: match grant.hopping {
            SequenceHopping::Neither => GroupHopping::Neither,
            SequenceHopping::Group => GroupHopping::Enable,
            SequenceHopping::Sequence => GroupHopping::Disable,
        },
        hopping_id: identity(grant.hopping_id, 1023)?,
        n_sf: 1,
        rnti: grant.rnti.into(),
        n_id: identity(grant.n_id, 1023)?,
        n_id_0: identity(grant.dmrs_n_id, 65535)?,
        uci_bits: [within(grant.uci_bits, 0, 1706)?, within(grant.csi2_bits, 0, 1706)?],
        proposals: Proposals {
            shift_step: twelfths(grant.proposals.shift_step)?,
            sr_in_step: grant.proposals.sr_in_step,
            block_offset: twelfths(grant.proposals.block_offset)?,
            without_occ_cycling: grant.proposals.without_occ_cycling,
        },
        ..Config::default()
    };
    set_allocation(&mut config, grant.resource.allocation, bwp_prbs)?;
    set_format(&mut config, grant.resource.format)?;
    set_repetition(&mut config, grant)?;
    if config.interlace0.is_some() == carrier.interlaced { Ok(config) } else { Err("a cell cannot mix the two kinds") }
}

fn set_repetition(config: &mut Config, grant: &Grant) -> Result<(), Undefined> {
    let repetition = grant.repetition;
    let interval = within(repetition.hopping_interval, 1, if repetition.inter_slot_hopping { 10 } else { 1 })?;
    config.inter_slot = repetition.inter_slot_hopping.then_some((repetition.age.into(), interval));
    match repetition.slots {
        1 if repetition.age == 0 && !repetition.inter_slot_hopping => Ok(()),
        2 | 4 | 8 if grant.sr_occasion && grant.uci_bits > 0 => Err("a repeated PUCCH has one type of UCI"),
        2 | 4 | 8 => Ok(()),
        _ => Err("there is no such repetition"),
    }
}

fn set_allocation(config: &mut Config, allocation: Allocation, bwp_prbs: usize) -> Result<(), Undefined> {
    let (start, count, second_hop) = match allocation {
        Allocation::Contiguous { start, count, second_hop, .. } => (start, count, second_hop),
        Allocation::Interlaced { interlaces, span, .. } if interlaces.mask().is_power_of_two() => {
            config.interlace0 = Some(interlaces.mask().ilog2() as usize);
            (span.start, span.count, None)
        }
        _ => return Err("`interlace0` is one interlace"),
    };
    config.prbs = within(count, 1, bwp_prbs)?;
    config.rb_start = within(start, 0, bwp_prbs - config.prbs)?;
    config.second_hop = second_hop.map(|start| within(start, 0, bwp_prbs - config.prbs)).transpose()?;
    Ok(())
}

fn set_format(config: &mut Config, format: Format) -> Result<(), Undefined> {
    match format {
        Format::Zero(zero) => config.m_0 = within(zero.initial_cyclic_shift, 0, 11)?,
        Format::One(one) => {
            config.format = 1;
            (config.m_0, config.occ_index) = (within(one.initial_cyclic_shift, 0, 11)?, one.occ_index.into());
        }
        Format::Two(two) => {
            (config.format, config.interlace1) = (2, two.second_interlace.map(usize::from));
            set_coding(config, two.max_code_rate, two.occ, false)?;
        }
        Format::Three(three) => {
            (config.format, config.interlace1) = (3, three.second_interlace.map(usize::from));
            (config.additional_dmrs, config.dmrs_transform_precoding) = (three.additional_dmrs, three.low_papr_dmrs);
            set_coding(config, three.max_code_rate, three.occ, three.pi2_bpsk)?;
        }
        Format::Four(four) => {
            (config.format, config.additional_dmrs) = (4, four.additional_dmrs);
            config.dmrs_transform_precoding = four.low_papr_dmrs;
            set_coding(config, four.max_code_rate, Some(four.occ), four.pi2_bpsk)?;
        }
        _ => unreachable!(),
    }
    Ok(())
}

fn set_coding(config: &mut Config, rate: Option<MaxCodeRate>, occ: Option<Occ>, bpsk: bool) -> Result<(), Undefined> {
    // TS 38.213 Table 9.2.5.2-1.
    config.rate_percent = rate.map(|rate| [8, 15, 25, 35, 45, 60, 80][rate as usize]);
    config.qm = if bpsk { 1 } else { 2 };
    if let Some(occ) = occ {
        (config.n_sf, config.occ_index) = (occ.length.into(), occ.index.into());
    }
    if matches!(config.n_sf, 1 | 2 | 4) { Ok(()) } else { Err("no cover code has that length") }
}

fn within(value: impl Into<usize>, least: usize, greatest: usize) -> Result<usize, Undefined> {
    Some(value.into()).filter(|value| (least..=greatest).contains(value)).ok_or("a field is out of range")
}
