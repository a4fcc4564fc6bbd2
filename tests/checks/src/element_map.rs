//! A plan's map of REs against the reference's placement.

use std::fmt::Debug;

use ulphy::{Element, ElementMap};
use ulphy_reference::common::Carried;

use crate::assert_same;

#[track_caller]
pub fn assert_same_map(map: &ElementMap, expected: &[Option<Carried>], case: impl Debug) {
    let rows = (0..map.layers()).flat_map(|layer| (0..map.symbols()).map(move |symbol| map.symbol(layer, symbol)));
    let expected: Vec<_> = expected.iter().map(|carried| carried.map(element)).collect();
    assert_same(&rows.collect::<Vec<_>>().concat(), &expected, case);
}

fn element(carried: Carried) -> Element {
    match carried {
        Carried::Ulsch { reserved: false } => Element::Data,
        Carried::Ulsch { reserved: true } => Element::ReservedData,
        Carried::Dmrs => Element::Dmrs,
        Carried::Ptrs => Element::Ptrs,
        Carried::Ack => Element::Ack,
        Carried::CgUci { with_ack: false } => Element::CgUci,
        Carried::CgUci { with_ack: true } => Element::CgUciAndAck,
        Carried::Uci => Element::Uci,
        Carried::Csi1 => Element::Csi1,
        Carried::Csi2 { reserved: false } => Element::Csi2,
        Carried::Csi2 { reserved: true } => Element::ReservedCsi2,
        Carried::Ri => Element::Ri,
        Carried::Cqi => Element::Cqi,
        Carried::AulUci => Element::AulUci,
        Carried::Nothing => Element::Empty,
        Carried::Unsent => Element::Unsent,
    }
}
