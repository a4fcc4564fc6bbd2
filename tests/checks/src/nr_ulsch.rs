//! The uplink shared channel, from a transport block to labels.

use ulphy::internals::nr::ulsch::{Coding, Encoder, Segmentation};
use ulphy::nr::pusch::{CodeBlockGroups, CodeRate};
use ulphy::{Error, Isa, Modulation};
use ulphy_reference::nr_coding::{Ulsch, ulsch_encode, ulsch_sum_kr};

use crate::{Input, MODULATIONS, assert_same, from_bytes, to_labels, with_slack};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Case {
    pub block_bits: usize,
    pub rate_x2048: u16,
    pub groups: Option<CodeBlockGroups>,
    pub rv: u8,
    pub limited_buffer_bits: Option<u32>,
    pub modulation: Modulation,
    pub layers: u8,
    pub elements: usize,
}

impl Case {
    /// A first transmission in QPSK that reads the whole buffer and a little more.
    pub fn new(block_bits: usize, rate_x2048: u16) -> Self {
        Self {
            block_bits,
            rate_x2048,
            groups: None,
            rv: 0,
            limited_buffer_bits: None,
            modulation: Modulation::Qpsk,
            layers: 1,
            elements: 3 * block_bits + 200,
        }
    }

    /// A transmission of a transport block of at least `bytes`. Now and then it is one that must be refused.
    pub fn draw(input: &mut Input, bytes: usize) -> Self {
        let mut case = Self::new(8 * bytes, input.int(1..=2047));
        while case.segmentation().is_err() && !input.one_in(32) {
            case.block_bits += 8;
        }
        if input.one_in(3) {
            let max = input.pick(&[2, 4, 6, 8]);
            case.groups = Some(CodeBlockGroups { max, transmitted: input.int(0..=u8::MAX >> (8 - max)) });
        }
        case.rv = input.int(0..=3);
        if input.one_in(3) {
            // From a bit or two a code block, through the systematic bits and the fillers, to more than the whole codeword.
            let most = input.pick(&[100, case.block_bits, 4 * case.block_bits]);
            case.limited_buffer_bits = Some((1 + case.block_bits / 3000 + input.int(0..=most)) as u32);
        }
        (case.modulation, case.layers) = (input.pick(&MODULATIONS), input.int(1..=4));
        let most_bits = input.pick(&[200, 2 * case.block_bits, 6 * case.block_bits, 60_000]);
        case.elements = input.int(0..=most_bits) / case.modulation.bits_per_symbol() / usize::from(case.layers);
        case
    }

    pub fn segmentation(&self) -> Result<Segmentation, Error> {
        Segmentation::new(self.block_bits, CodeRate::from_x1024(f64::from(self.rate_x2048) / 2.0)?, self.groups)
    }

    pub fn coding(&self) -> Result<Coding, Error> {
        let Self { rv, limited_buffer_bits, modulation, layers, elements, .. } = *self;
        Coding::new(self.segmentation()?, rv, limited_buffer_bits, modulation, layers, elements)
    }

    pub fn reference(&self) -> Ulsch {
        let bits = |groups: CodeBlockGroups| (0..groups.max).rev().map(|bit| groups.transmitted >> bit & 1).collect();
        Ulsch {
            rate_x2048: self.rate_x2048.into(),
            qm: self.modulation.bits_per_symbol(),
            layers: self.layers.into(),
            rv: self.rv.into(),
            tbs_lbrm: self.limited_buffer_bits.map(|bits| bits as usize),
            cbg: self.groups.map(|groups| (groups.max.into(), bits(groups))),
        }
    }

    fn compare(&self, data: &[u8]) {
        let reference = self.reference();
        let sum = ulsch_sum_kr(self.block_bits, &reference).filter(|&sum| sum > 0);
        assert_eq!(self.segmentation().ok().map(|blocks| blocks.sum_block_sizes()), sum, "{self:?}");
        if sum.is_none() {
            return;
        }
        let (coding, count) = (self.coding().unwrap(), self.elements * reference.layers);
        let coded = ulsch_encode(&from_bytes(data, self.block_bits), &reference, count * reference.qm);
        let expected = to_labels(&coded, reference.qm);
        // An earlier transport block leaves its bits in every buffer, and none of them may show.
        let earlier = Self { rv: 3, elements: count, ..Self::new(33_672, 1024) }.coding().unwrap();
        for isa in Isa::available() {
            let (mut encoder, mut labels) = (Encoder::new(isa, count), with_slack(&vec![0; count]));
            encoder.encode(&earlier, &[0xc5; 33_672 / 8], &mut labels);
            encoder.encode(&coding, data, &mut labels);
            assert_same(&labels[..count], &expected, (isa, self));
        }
    }
}

/// Compares one transmission of one transport block, or the refusal of it.
pub fn check(input: &mut Input) {
    let bytes = if input.one_in(2) { input.size(1..=1100) } else { input.int(400..=6000) };
    let case = Case::draw(input, bytes);
    case.compare(&input.bytes(case.block_bits / 8));
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::property;

    fn compare(case: Case) {
        assert!(case.coding().is_ok(), "{case:?}");
        case.compare(&Input::new(&[0, 1]).bytes(case.block_bits / 8));
    }

    fn shape(block_bits: usize, rate_x2048: u16) -> (u8, usize, usize) {
        let blocks = Case::new(block_bits, rate_x2048).segmentation().unwrap();
        (blocks.base_graph(), blocks.lifting_size(), blocks.code_blocks())
    }

    #[test]
    fn agrees_with_the_reference() {
        property(300, check);
    }

    #[test]
    fn the_graph_changes_at_each_threshold() {
        let pairs = [((288, 2047), (296, 2047)), ((3824, 1372), (3824, 1373)), ((3824, 513), (3832, 513))];
        for (second, first) in pairs.into_iter().chain([((7992, 512), (7992, 513))]) {
            assert_eq!((shape(first.0, first.1).0, shape(second.0, second.1).0), (1, 2), "{first:?}");
        }
    }

    #[test]
    fn k_b_chooses_the_lifting_size_but_graph_2_keeps_ten_columns() {
        for (block_bits, size) in [(176, 32), (184, 26), (544, 72), (552, 64), (624, 72), (632, 72), (704, 72)] {
            let case = Case::new(block_bits, 600);
            assert_eq!(shape(block_bits, 600), (2, size, 1));
            assert_eq!(case.segmentation().unwrap().sum_block_sizes(), 10 * size);
            compare(case);
        }
    }

    #[test]
    fn blocks_without_filler_bits() {
        for (block_bits, rate, blocks, size) in [(8424, 1800, 1, 8448), (3824, 600, 1, 3840), (16_824, 1800, 2, 8448)] {
            let case = Case::new(block_bits, rate);
            assert_eq!(case.segmentation().unwrap().sum_block_sizes(), blocks * size);
            compare(case);
        }
    }

    #[test]
    fn every_version_starts_on_a_node_wherever_a_limited_buffer_ends() {
        // Z = 7: systematic bits up to 26, fillers up to 56, parity up to 350.
        for (limit, rv) in (1..240).flat_map(|limit| (0..4).map(move |rv| (limit, rv))) {
            compare(Case { rv, limited_buffer_bits: Some(limit), ..Case::new(24, 600) });
        }
    }

    #[test]
    fn every_length_through_the_first_wraps() {
        // Z = 7, and one turn of the buffer has 320 bits.
        for (elements, rv) in (1..700).flat_map(|elements| (0..4).map(move |rv| (elements, rv))) {
            compare(Case { rv, modulation: Modulation::Pi2Bpsk, elements, ..Case::new(24, 600) });
        }
    }

    #[test]
    fn output_far_longer_than_the_buffer_repeats_it() {
        for (block_bits, rv) in [(8, 0), (24, 1), (304, 2), (3824, 3)] {
            compare(Case { rv, modulation: Modulation::Qam64, elements: 20_001, ..Case::new(block_bits, 60) });
        }
    }

    #[test]
    fn blocks_that_end_inside_a_byte() {
        for (block_bits, rate, blocks) in [(8432, 1800, 2), (26_000, 1800, 4), (27_008, 400, 8)] {
            assert_eq!(shape(block_bits, rate).2, blocks);
            assert_ne!((block_bits + 24) / blocks % 8, 0);
            compare(Case::new(block_bits, rate));
        }
    }

    #[test]
    fn every_choice_of_groups_and_fewer_res_than_code_blocks() {
        for (transmitted, elements) in (1..16).zip([0, 1, 3, 2500].into_iter().cycle()) {
            let groups = Some(CodeBlockGroups { max: 4, transmitted });
            compare(Case { groups, elements, layers: 2, ..Case::new(21_000, 400) });
        }
    }

    #[test]
    fn the_greatest_transport_block() {
        let case = Case { modulation: Modulation::Qam256, layers: 4, ..Case::new(Segmentation::MAX_BLOCK_BITS, 2047) };
        compare(Case { elements: 275 * 156, ..case });
    }

    #[test]
    fn bad_values_are_refused_by_name() {
        let good = Case::new(16_824, 1800);
        let groups = |max, transmitted| Case { groups: Some(CodeBlockGroups { max, transmitted }), ..good };
        let cases = [
            (Case { block_bits: 0, ..good }, "data"),
            (Case { block_bits: 12, ..good }, "data"),
            (Case { block_bits: 16_832, ..good }, "data"),
            (Case { block_bits: Segmentation::MAX_BLOCK_BITS + 8, ..good }, "data"),
            (groups(0, 1), "cbg.max"),
            (groups(3, 1), "cbg.max"),
            (groups(4, 0), "cbg.transmitted"),
            (groups(4, 0b0011), "cbg.transmitted"),
            (groups(4, 0b1_1000), "cbg.transmitted"),
            (Case { rv: 4, ..good }, "rv"),
            (Case { limited_buffer_bits: Some(1), ..good }, "limited_buffer_bits"),
        ];
        for (case, field) in cases {
            assert_eq!(case.coding().map_err(|error| error.field()), Err(field), "{case:?}");
        }
        compare(groups(4, 0b0111));
        compare(Case { limited_buffer_bits: Some(2), ..good });
        compare(Case { limited_buffer_bits: Some(u32::MAX), ..good });
    }
}
