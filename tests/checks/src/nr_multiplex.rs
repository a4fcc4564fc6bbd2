//! NR data and control multiplexing, and its inverse, against the pseudo-code of TS 38.212 §6.2.7.

use std::fmt::Debug;

use ulphy::nr::pusch::multiplex::{Demand, Layout, Multiplexer, Streams, Symbol};
use ulphy_reference::nr_pusch::multiplex::{Load, Placement, Resources};

use crate::{Input, assert_same};

/// Places drawn UCI on drawn symbols, and moves items of two sizes there and back.
pub fn check(input: &mut Input) {
    let case = Case::draw(input);
    let Some((layout, placement)) = case.place() else { return };
    // Each item is unique, so none can stand in for another.
    case.compare(&layout, &placement, |stream, index| (4 * index + stream + 1) as u32);
    let noise = input.bytes(251);
    case.compare(&layout, &placement, |stream, index| noise[(4 * index + stream) % noise.len()]);
}

#[derive(Debug)]
struct Case {
    /// Whether each symbol carries DM-RS, and the REs it offers.
    symbols: Vec<(bool, u16)>,
    second_hop: Option<usize>,
    demand: Demand,
    width: usize,
}

impl Case {
    fn draw(input: &mut Input) -> Self {
        let count = input.int(1..=14);
        let second_hop = (count > 1 && input.one_in(2)).then(|| input.int(1..=count / 2));
        let control_only = input.one_in(4);
        let full = 12 * input.size(1..=if count < 4 { 275 } else { 24 }) as u16;
        let first_dmrs = input.int(0..=3.min(count / 4));
        let symbols = (0..count).map(|l| match l == first_dmrs || Some(l) == second_hop || input.one_in(6) {
            true if control_only => (true, 0),
            true => (true, input.pick(&[0, full / 3, full / 2])),
            false => (false, full - input.pick(&[0, 0, 1, full / 24])),
        });
        let symbols: Vec<_> = symbols.collect();
        let room = symbols.iter().filter(|(dmrs, _)| !dmrs).map(|&(_, elements)| usize::from(elements)).sum();
        Self { symbols, second_hop, demand: draw_demand(input, room, control_only), width: input.size(1..=32) }
    }

    /// Both placements, if both accept the case.
    fn place(&self) -> Option<(Layout, Placement)> {
        let symbol = |&(dmrs, elements)| if dmrs { Symbol::dmrs(elements) } else { Symbol::data(elements) };
        let layout = Layout::new(&self.symbols.iter().map(symbol).collect::<Vec<_>>(), self.second_hop, &self.demand);
        let resources = Resources {
            phi_ulsch: self.symbols.iter().map(|&(_, elements)| (0..elements.into()).collect()).collect(),
            is_dmrs: self.symbols.iter().map(|&(dmrs, _)| dmrs).collect(),
            first_hop_symbols: self.second_hop,
            bits_per_element: self.width,
            proposals: Default::default(),
        };
        let load = Load {
            ulsch: !self.demand.control_only,
            o_ack: if self.demand.reserved.is_some() { 2 } else { 3 },
            g_rvd: self.width * self.demand.reserved.unwrap_or(0),
            g_ack: self.width * self.demand.ack,
            g_csi1: self.width * self.demand.csi1,
            g_csi2: self.width * self.demand.csi2,
        };
        let placement = resources.place(&load).ok();
        assert_eq!(layout.is_ok(), placement.is_some(), "the kernel says {:?} to {self:?}", layout.err());
        layout.ok().zip(placement)
    }

    /// Compares both directions on the items that `item` makes from a stream's number and an index.
    fn compare<T: Copy + Default + PartialEq + Debug>(
        &self,
        layout: &Layout,
        placement: &Placement,
        item: impl Fn(usize, usize) -> T,
    ) {
        let Demand { ack, csi1, csi2, .. } = self.demand;
        // Without UL-SCH, the kernel still counts data under a HARQ-ACK that punctures nothing else.
        let overwritten = if self.demand.control_only && self.demand.reserved.is_some() && csi2 == 0 { ack } else { 0 };
        let data = placement.g_ulsch / self.width + overwritten;
        assert_eq!(layout.counts(), Streams::new(data, ack, csi1, csi2), "{self:?}");
        let lens = [data, ack, csi1, csi2].map(|count| self.width * count);
        let sent: [Vec<T>; 4] = std::array::from_fn(|stream| (0..lens[stream]).map(|i| item(stream, i)).collect());
        let [data, ack, csi1, csi2] = sent.each_ref().map(Vec::as_slice);

        let mut multiplexer = Multiplexer::new(self.width).unwrap();
        let mut codeword = vec![item(0, 1); self.width * layout.elements()];
        multiplexer.multiplex(layout, self.width, Streams::new(data, ack, csi1, csi2), &mut codeword).unwrap();
        assert_same(&codeword, &placement.multiplex([data, ack, csi1, csi2]), self);

        let mut expected = lens.map(|len| vec![T::default(); len]);
        for (&(stream, index), &value) in placement.sources.iter().zip(&codeword) {
            expected[stream as usize][index] = value;
        }
        let mut received = lens.map(|len| vec![item(0, 1); len]);
        let [data, ack, csi1, csi2] = received.each_mut().map(Vec::as_mut_slice);
        multiplexer.demultiplex(layout, self.width, &codeword, Streams::new(data, ack, csi1, csi2)).unwrap();
        for (received, expected) in received.iter().zip(&expected) {
            assert_same(received, expected, self);
        }
    }
}

/// UCI for `room` REs. Without UL-SCH it fills them, as TS 38.212 §6.3.2.4 sees to.
fn draw_demand(input: &mut Input, room: usize, control_only: bool) -> Demand {
    let mut up_to = |most: usize| if input.one_in(2) { input.int(0..=most) } else { input.size(0..=most) };
    let mut demand = Demand::default();
    let for_ack = up_to(2 * room / 3);
    demand.ack = up_to(for_ack);
    demand.csi1 = up_to(room - for_ack);
    demand.csi2 = up_to(room - demand.csi1);
    demand.reserved = input.one_in(2).then_some(for_ack);
    demand.control_only = control_only && room > 0;
    if demand.control_only {
        let inserted_ack = if demand.reserved.is_some() { 0 } else { demand.ack };
        demand.csi1 = demand.csi1.max(1);
        demand.csi2 = room - inserted_ack - demand.csi1;
        if demand.csi2 == 0 || input.one_in(3) {
            (demand.ack, demand.csi1, demand.csi2) = (for_ack, room - for_ack, 0);
        }
    }
    demand
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::property;

    const DMRS: (bool, u16) = (true, 0);
    const DATA: (bool, u16) = (false, 12);

    #[test]
    fn matches_the_reference() {
        property(600, check);
    }

    #[test]
    fn most_drawn_cases_are_accepted() {
        let (drawn, accepted) = (Cell::new(0), Cell::new(0));
        property(200, |input| {
            drawn.update(|count| count + 1);
            accepted.update(|count| count + usize::from(Case::draw(input).place().is_some()));
        });
        assert!(2 * accepted.get() > drawn.get(), "{accepted:?} of {drawn:?}");
    }

    /// The codeword with a letter for each RE, on which the kernel and the reference agree at several widths.
    fn picture(symbols: &[(bool, u16)], reserved: Option<usize>, counts: [usize; 3]) -> String {
        hopping_picture(symbols, None, reserved, counts)
    }

    fn hopping_picture(
        symbols: &[(bool, u16)],
        second_hop: Option<usize>,
        reserved: Option<usize>,
        [ack, csi1, csi2]: [usize; 3],
    ) -> String {
        let mut demand = Demand::default();
        (demand.reserved, demand.ack, demand.csi1, demand.csi2) = (reserved, ack, csi1, csi2);
        let pictures = [1, 2, 6, 32].map(|width| {
            let case = Case { symbols: symbols.to_vec(), second_hop, demand, width };
            let (layout, placement) = case.place().unwrap();
            case.compare(&layout, &placement, |stream, index| 4 * index + stream + 1);
            placement.sources.iter().step_by(width).map(|&(stream, _)| ['.', 'A', '1', '2'][stream as usize]).collect()
        });
        assert!(pictures.iter().all(|picture: &String| *picture == pictures[0]), "{pictures:?}");
        pictures[0].clone()
    }

    #[test]
    fn six_reserved_res_of_a_prb_lie_on_its_even_subcarriers() {
        assert_eq!(picture(&[DMRS, DATA], Some(6), [0, 6, 0]), ".1.1.1.1.1.1");
        assert_eq!(picture(&[DMRS, DATA], Some(6), [4, 0, 0]), "A.A.A.A.....");
    }

    #[test]
    fn a_short_ack_steps_through_the_reserved_elements_not_their_bits() {
        assert_eq!(picture(&[DMRS, DATA], Some(6), [3, 0, 0]), "A...A...A...");
    }

    #[test]
    fn csi_part_1_starts_before_the_ack_symbol() {
        assert_eq!(picture(&[DATA, DMRS, DATA], None, [2, 3, 0]), ["1...1...1...", "A.....A....."].concat());
    }

    #[test]
    fn csi_part_2_takes_reserved_elements_and_is_punctured() {
        assert_eq!(picture(&[DMRS, DATA], Some(6), [2, 6, 6]), "A12121A12121");
    }

    #[test]
    fn symbols_that_are_all_dmrs_are_passed_over() {
        assert_eq!(picture(&[DMRS, DMRS, DATA], None, [1, 1, 1]), "A12.........");
    }

    #[test]
    fn the_second_hop_takes_what_uci_carried_over_from_the_first_leaves() {
        assert_eq!(hopping_picture(&[DMRS, DMRS, DATA], Some(1), None, [4, 0, 0]), "AA....AA....");
        assert_eq!(hopping_picture(&[DMRS, DMRS, DATA], Some(1), None, [2, 3, 2]), "AA1122.1....");
    }

    #[test]
    fn spilt_csi_flows_around_the_second_hops_reservation() {
        let picture = hopping_picture(&[DMRS, DATA, DMRS, DATA, DATA], Some(2), Some(4), [2, 24, 0]);
        assert_eq!(picture, ["A11111.11111", "A11111.11111", "1..1..1..1.."].concat());
    }

    #[test]
    fn a_reservation_runs_on_into_the_second_hop_and_overlaps_its_own() {
        // The first hop reserves REs 0, 4 and 8, and the second 0, 3, 6 and 9.
        let picture = |counts| hopping_picture(&[DMRS, DMRS, DATA], Some(1), Some(7), counts);
        assert_eq!(picture([0, 6, 0]), ".11..1.1..11");
        // Among those six, the first hop punctures the 1st and 4th, and the second the 1st, 3rd and 5th.
        assert_eq!(picture([5, 0, 0]), "A...A.A.A...");
    }

    #[test]
    fn free_res_of_a_dmrs_symbol_carry_no_uci() {
        assert_eq!(picture(&[(true, 6), DATA], None, [0, 12, 0]), ["......", "111111111111"].concat());
    }
}
