//! LTE's choice of a PUCCH for HARQ-ACK, SR and CSI against the reference, and the eNB's reading of it.

mod draw;
#[cfg(test)]
mod tests;

use ulphy::CyclicPrefix;
use ulphy::lte::feedback::{Assignment, Mode, Occasion, Scheduling, Selection, Transmission, Ue};
use ulphy::lte::pucch::{Format, Plan};
use ulphy::lte::{Cell, Duplex};
use ulphy_reference::lte_feedback::{self as reference, Config, Pdcch, Pdsch, Pucch};

use self::draw::Case;
use crate::{Input, from_bytes};

/// Decides a drawn subframe, reads it as the eNB, and then spoils its input.
pub fn check(input: &mut Input) {
    let case = draw::case(input);
    let (cell, ue) = (cell(&case.config), ue(&case.config));
    let mut occasion = Occasion::new(case.subframe.n as u8);
    (occasion.sr, occasion.cqi_bits, occasion.srs) = (case.subframe.sr, case.subframe.csi_bits as u8, input.one_in(2));
    let mut received = assignments(&case, &case.subframe.received);
    let sent = ue.decide(&cell, &occasion, &received).unwrap_or_else(|error| panic!("{error}: {ue:?} {received:?}"));
    let expected = reference::pucch(&case.config, &case.subframe);
    assert_eq!(sent.as_ref().map(described), expected, "{ue:?} {occasion:?} {received:?}");
    if let Some(Transmission { grant, .. }) = sent {
        let is_shortened = occasion.srs && !grant.format.to_string().starts_with('2');
        assert_eq!((grant.subframe, grant.rnti, grant.srs), (occasion.subframe, ue.rnti, is_shortened));
        // A drawn resource may lie outside the cell.
        let mut lowest = grant;
        lowest.resource = 0;
        assert_eq!(Plan::new(&cell, &lowest).err(), None);
    }
    read_as_enb(&cell, &ue, occasion.subframe, &assignments(&case, &case.scheduled), &received);

    let mut ue = ue;
    spoil(input, &mut ue, &mut occasion, &mut received);
    if let Ok(Some(sent)) = ue.decide(&cell, &occasion, &received) {
        assert!(sent.grant.ack_bits + u8::from(sent.grant.sr_occasion) + sent.grant.cqi_bits <= 22);
    }
    if let Ok(Some(candidates)) = ue.candidates(&cell, occasion.subframe, &received) {
        let _ = candidates.interpret(Selection { index: input.int(0..=4), bits: input.int(0..=255) });
    }
}

fn described(sent: &Transmission) -> Pucch {
    let (grant, payload) = (sent.grant, sent.payload(&[0; 2]));
    assert_eq!(payload.cqi.is_empty(), grant.cqi_bits == 0);
    assert_eq!(payload.ack.len(), usize::from(grant.ack_bits.div_ceil(8)));
    assert!(grant.sr_occasion || payload.sr == (grant.format == Format::One));
    Pucch {
        format: ["1", "1a", "1b", "2", "2a", "2b", "3"].into_iter().find(|&it| it == grant.format.to_string()).unwrap(),
        resource: grant.resource.into(),
        ack: from_bytes(payload.ack, grant.ack_bits.into()),
        sr: grant.sr_occasion.then_some(payload.sr),
        csi_bits: grant.cqi_bits.into(),
    }
}

/// The eNB listens on the UE's resource, takes no failure for an ACK, and rules out no assignment that was decoded.
fn read_as_enb(cell: &Cell, ue: &Ue, subframe: u8, scheduled: &[Assignment], received: &[Assignment]) {
    let candidates = |assignments| ue.candidates(cell, subframe, assignments).unwrap();
    let sent = ue.decide(cell, &Occasion::new(subframe), received).unwrap();
    let (Some(candidates), Some(_), Some(sent)) = (candidates(scheduled), candidates(received), sent) else { return };
    let (mut decoded, mut whole) = (0, 0);
    for (i, assignment) in scheduled.iter().enumerate().filter(|(_, assignment)| received.contains(assignment)) {
        let blocks = (u16::from(assignment.ack) | u16::from(assignment.second_ack == Some(true)) << 1) << (2 * i);
        decoded |= blocks;
        whole |= if assignment.ack && assignment.second_ack != Some(false) { blocks } else { 0 };
    }
    // Drawn resources may coincide.
    let indices = (0..4).filter(|&index| candidates.resources()[usize::from(index)] == Some(sent.grant.resource));
    let bits = sent.payload(&[]).ack[0];
    let mut readings = indices.filter_map(|index| candidates.interpret(Selection { index, bits }).unwrap());
    let is_sound = readings.any(|reading| reading.acked & !decoded == 0 && whole & !reading.maybe_acked == 0);
    assert!(is_sound, "{ue:?} {scheduled:?} {received:?}");
}

fn spoil(input: &mut Input, ue: &mut Ue, occasion: &mut Occasion, assignments: &mut Vec<Assignment>) {
    for _ in 0..input.int(1..=3) {
        let (value, at) = (input.size(0..=255) as u8, input.int(0..=assignments.len()));
        match (input.int(0..=11), assignments.get_mut(at)) {
            (0, _) => ue.serving_cells = value,
            (1, _) => ue.duplex = Duplex::tdd(value).unwrap_or_default(),
            (2, _) => {
                ue.mode = input.pick(&[Mode::Bundling, Mode::Multiplexing, Mode::ChannelSelection, Mode::Format3])
            }
            (3, _) => ue.short_dwpts ^= true,
            (4, _) => occasion.subframe = value,
            (5, Some(assignment)) => assignment.serving_cell = value,
            (6, Some(assignment)) => assignment.subframe = value,
            (7, Some(assignment)) => assignment.dai = value % 5,
            (8, Some(assignment)) => assignment.tpc = value % 5,
            (9, Some(assignment)) => assignment.scheduling = Scheduling::Pdcch { cce: input.size(0..=65535) as u16 },
            (10, Some(assignment)) => assignment.scheduling = Scheduling::SemiPersistent { resource: value.into() },
            _ => assignments.push(Assignment::new(value % 10, Scheduling::Pdcch { cce: 0 }, true)),
        }
    }
}

fn cell(config: &Config) -> Cell {
    let mut cell = Cell::new(1, config.n_rb as u16);
    cell.cyclic_prefix = if config.extended_cp { CyclicPrefix::Extended } else { CyclicPrefix::Normal };
    cell
}

fn ue(config: &Config) -> Ue {
    let mut ue = Ue::new(70);
    ue.duplex = config.tdd.map_or(Duplex::FDD, |configuration| Duplex::tdd(configuration as u8).unwrap());
    ue.short_dwpts = config.excludes_special;
    ue.mode = match config.mode {
        reference::Mode::Bundling => Mode::Bundling,
        reference::Mode::Multiplexing => Mode::Multiplexing,
        reference::Mode::ChannelSelection => Mode::ChannelSelection,
        reference::Mode::Format3 => Mode::Format3,
    };
    ue.serving_cells = config.blocks.len() as u8;
    ue.two_transport_blocks = std::array::from_fn(|c| config.blocks.get(c) == Some(&2));
    ue.n1_pucch_an = config.n1_pucch_an as u16;
    ue.n1_pucch_an_cs = config.cs_lists.map(|list| list.map(|resource| resource as u16));
    ue.n3_pucch_an = config.n3_list.map(|resource| resource as u16);
    (ue.sr_resource, ue.cqi_resource) = (Some(config.sr_resource as u16), Some(config.csi_resource as u16));
    ue.simultaneous_ack_nack_and_cqi = config.simultaneous;
    ue.simultaneous_ack_nack_and_cqi_format3 = config.simultaneous_format3;
    ue
}

fn assignments(case: &Case, list: &[Pdsch]) -> Vec<Assignment> {
    let assignment = |pdsch: &Pdsch| {
        let scheduling = match pdsch.pdcch {
            Some(Pdcch { n_cce: Some(cce), .. }) => Scheduling::Pdcch { cce: cce as u16 },
            Some(_) => Scheduling::SecondaryPdcch,
            None => Scheduling::SemiPersistent { resource: case.config.sps_resource as u16 },
        };
        let subframe = (20 + case.subframe.n - case.set[pdsch.m]) % 10;
        let mut assignment = Assignment::new(subframe as u8, scheduling, pdsch.acks[0] == 1);
        (assignment.serving_cell, assignment.second_ack) = (pdsch.c as u8, pdsch.acks.get(1).map(|&ack| ack == 1));
        (assignment.dai, assignment.tpc) = pdsch.pdcch.map_or((0, 0), |pdcch| (pdcch.dai as u8 - 1, pdcch.tpc as u8));
        assignment
    };
    list.iter().map(assignment).collect()
}
