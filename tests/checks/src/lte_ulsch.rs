//! The LTE uplink shared channel, from a transport block to labels.

use ulphy::internals::lte::ulsch::{Coding, Encoder, Segmentation};
use ulphy::{Error, Isa, Modulation};
use ulphy_reference::lte_coding::{ulsch_encode, ulsch_sum_kr};

use crate::{Input, MODULATIONS, assert_same, from_bytes, to_labels, with_slack};

#[derive(Clone, Copy, Debug)]
struct Case {
    tbs: usize,
    rv: u8,
    modulation: Modulation,
    layers: u8,
    elements: usize,
}

impl Case {
    /// A transmission in QPSK that reads each whole buffer and a little more.
    fn new(tbs: usize, rv: u8) -> Self {
        Self { tbs, rv, modulation: Modulation::Qpsk, layers: 1, elements: tbs * 8 / 5 + 200 }
    }

    fn coding(&self) -> Result<Coding, Error> {
        Coding::new(Segmentation::new("data", self.tbs)?, self.rv, self.modulation, self.layers, self.elements)
    }

    fn compare(&self, data: &[u8]) {
        let coding = self.coding().unwrap();
        assert_eq!(coding.segmentation().sum_block_sizes(), ulsch_sum_kr(self.tbs), "{self:?}");
        let (qm, layers) = (self.modulation.bits_per_symbol(), usize::from(self.layers));
        let count = self.elements * layers;
        let coded = ulsch_encode(&from_bytes(data, self.tbs), self.rv.into(), qm, layers, count * qm);
        let expected = to_labels(&coded, qm);
        // An earlier transport block leaves its bits in every buffer, and none of them may show.
        let earlier = Self { modulation: Modulation::Qam256, elements: count, ..Self::new(6120, 3) }.coding().unwrap();
        for isa in Isa::available() {
            let (mut encoder, mut labels) = (Encoder::new(isa, count), with_slack(&vec![0; count]));
            encoder.encode(&earlier, &[0xc5; 6120 / 8], &mut labels);
            encoder.encode(&coding, data, &mut labels);
            assert_same(&labels[..count], &expected, (isa, self));
        }
    }
}

/// Compares one transmission of one transport block.
pub fn check(input: &mut Input) {
    let bytes = if input.one_in(2) { input.size(1..=800) } else { input.int(200..=4000) };
    let mut case = Case::new(8 * bytes, input.int(0..=3));
    (case.modulation, case.layers) = (input.pick(&MODULATIONS), input.int(1..=2));
    let most_bits = input.pick(&[200, 2 * case.tbs, 4 * case.tbs, 60_000]);
    case.elements = input.int(0..=most_bits) / case.modulation.bits_per_symbol() / usize::from(case.layers);
    case.compare(&input.bytes(bytes));
}

#[cfg(test)]
mod tests {
    use ulphy::internals::coding::turbo::BlockSize;

    use super::*;
    use crate::property;

    fn compare(case: Case) {
        let mut data = vec![0; case.tbs / 8];
        fastrand::Rng::with_seed(case.tbs as u64).fill(&mut data);
        case.compare(&data);
    }

    #[test]
    fn matches_the_reference() {
        property(150, check);
    }

    #[test]
    fn every_block_size_fills_its_buffer() {
        for (size, rv) in BlockSize::all().zip((0..4).cycle()) {
            compare(Case::new(size.bits() - 24, rv));
        }
    }

    #[test]
    fn every_length_through_the_first_wraps() {
        // K = 40, and one turn of the buffer has 132 bits.
        for (elements, rv) in (1..150).flat_map(|elements| (0..4).map(move |rv| (elements, rv))) {
            compare(Case { elements, ..Case::new(16, rv) });
        }
    }

    #[test]
    fn fillers_are_left_out_of_two_streams_only() {
        for tbs in [8, 496, 512, 1008, 1016, 1024].into_iter().chain((2032..2088).step_by(8)) {
            (0..4).for_each(|rv| compare(Case::new(tbs, rv)));
        }
    }

    #[test]
    fn smaller_blocks_come_first() {
        for tbs in [6128, 6136, 6200, 12_224, 12_296, 18_400] {
            compare(Case::new(tbs, 0));
        }
    }

    #[test]
    fn some_blocks_may_get_no_element() {
        for elements in 0..5 {
            compare(Case { elements, layers: 2, ..Case::new(12_960, 2) });
        }
    }

    #[test]
    fn the_greatest_block_is_encoded() {
        let case = Case::new(Segmentation::MAX_TBS, 0);
        compare(Case { modulation: Modulation::Qam256, layers: 2, elements: 110 * 144, ..case });
    }

    #[test]
    fn every_transport_block_divides_as_in_the_reference() {
        for tbs in (8..=Segmentation::MAX_TBS).step_by(8 * 7) {
            let segmentation = Segmentation::new("data", tbs).unwrap();
            assert_eq!(segmentation.sum_block_sizes(), ulsch_sum_kr(tbs), "{tbs}");
        }
    }

    #[test]
    fn refusals_name_their_field() {
        for tbs in [0, 12, Segmentation::MAX_TBS + 8, usize::MAX] {
            assert_eq!(Segmentation::new("second.data", tbs).unwrap_err().field(), "second.data");
        }
        assert_eq!(Case::new(16, 4).coding().unwrap_err().field(), "rv");
    }
}
