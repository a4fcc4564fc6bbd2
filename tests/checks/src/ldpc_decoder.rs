//! The LDPC decoder, against its scalar model and on the reference's codewords.

use fastrand::Rng;
use ulphy::Isa;
use ulphy::internals::bits::SLACK;
use ulphy::internals::coding::ldpc::{BaseGraph, Code, Decoder, Ending, Lifting, Stop};
use ulphy_reference::nr_coding::{LdpcModel, NULL, ldpc_encode};

use crate::{Input, assert_same, to_bytes};

/// What becomes of coded bits on their way to a decoder.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    /// The LLR of a 0 without noise.
    pub mean: f32,
    /// The standard deviation of the Gaussian noise.
    pub deviation: f32,
    /// The fraction of bits that are lost.
    pub erased: f32,
}

impl Link {
    /// True log-likelihood ratios of QPSK at a signal to noise ratio in decibels.
    pub fn at(snr_db: f32) -> Self {
        let nats = 2.0 * 10f32.powf(snr_db / 10.0);
        Self { mean: 4.0 * nats, deviation: 4.0 * (2.0 * nats).sqrt(), erased: 0.0 }
    }

    /// Mostly a true link; else any mix of signal and noise, from silence to the ends of the range.
    pub fn draw(input: &mut Input) -> Self {
        let link = match input.one_in(4) {
            false => Self::at(input.int(-6..=12i8).into()),
            true => Self { mean: input.size(0..=200) as f32, deviation: input.size(0..=200) as f32, erased: 0.0 },
        };
        Self { erased: input.pick(&[0.0, 0.0, 0.0, 0.02, 0.4]), ..link }
    }

    pub fn carry(self, bits: &[u8], rng: &mut Rng) -> Vec<i8> {
        let llrs = |&bit: &u8| {
            let noise = (-2.0 * (1.0 - rng.f32()).ln()).sqrt() * (std::f32::consts::TAU * rng.f32()).cos();
            let value = self.mean * (1.0 - 2.0 * f32::from(bit)) + self.deviation * noise;
            if rng.f32() < self.erased { 0 } else { value.round() as i8 }
        };
        bits.iter().map(llrs).collect()
    }
}

/// `llrs` and then slack that holds rubbish.
pub(crate) fn soft_with_slack(llrs: &[i8]) -> Vec<i8> {
    [llrs, &[-77; SLACK]].concat()
}

fn graph_number(code: Code) -> u8 {
    if code.graph == BaseGraph::One { 1 } else { 2 }
}

/// The coded bits of `message`, without the fillers.
fn encode(code: Code, message: &[u8]) -> Vec<u8> {
    let mut filled = message.to_vec();
    filled.resize(code.graph.message_columns() * code.lifting.size(), NULL);
    ldpc_encode(&filled, graph_number(code), code.lifting.size()).into_iter().filter(|&bit| bit != NULL).collect()
}

/// A message as the decoder writes it.
fn padded(message: &[u8]) -> Vec<u8> {
    to_bytes(&[&vec![0; message.len().wrapping_neg() % 8], message].concat())
}

/// Compares every message on the way to `sent`, and the ending, which it returns.
fn compare(code: Code, llrs: &[i8], stop: Stop, sent: &[u8]) -> Ending {
    let (z, Stop { max_iterations, confirm }) = (code.lifting.size(), stop);
    let mut d: Vec<_> = (0..code.coded_bits()).map(|k| Some(llrs.get(k).copied().unwrap_or(0))).collect();
    let (systematic, fillers) = (code.message_bits - 2 * z, code.graph.message_columns() * z - code.message_bits);
    d.splice(systematic..systematic, vec![None; fillers]);
    let mut expected = Vec::new();
    let model = LdpcModel { base_graph: graph_number(code), z, max_iterations, confirm };
    let (last, accepted, iterations) = model.decode(&d, |message| {
        expected.extend(padded(message));
        message == sent
    });
    expected.extend(padded(&last));

    let (sent, ending) = (padded(sent), Ending { accepted, iterations });
    let earlier = Code { graph: BaseGraph::Two, lifting: Lifting::at_least(60), message_bits: 599 };
    for isa in Isa::available() {
        // An earlier code block leaves its beliefs and messages behind, and none of them may show.
        let (mut decoder, once) = (Decoder::new(isa), Stop { max_iterations: 1, confirm });
        decoder.decode(earlier, &soft_with_slack(&[-9; 900]), 900, once, &mut [0; 75], |_| false);

        let (mut seen, mut message) = (Vec::new(), vec![0xa5; sent.len()]);
        let got = decoder.decode(code, &soft_with_slack(llrs), llrs.len(), stop, &mut message, |message| {
            seen.extend_from_slice(message);
            message == sent
        });
        seen.extend(message);
        assert_eq!(got, ending, "{isa} {code:?} {stop:?}");
        assert_same(&seen, &expected, (isa, code, stop));
    }
    ending
}

/// Compares the decoding of one codeword that is cut short, noisy and erased in places.
pub fn check(input: &mut Input) {
    let graph = input.pick(&[BaseGraph::One, BaseGraph::Two]);
    let lifting = Lifting::at_least(input.size(2..=Lifting::MAX));
    let filled = graph.message_columns() * lifting.size();
    let code = Code { graph, lifting, message_bits: filled - input.size(0..=filled - 2 * lifting.size()) };
    let message = input.bits(code.message_bits);
    let coded = encode(code, &message);
    let mut llrs = Link::draw(input).carry(&coded, &mut Rng::with_seed(input.int(0..=255)));
    llrs.truncate(coded.len() - input.int(0..=coded.len()) * input.int(0..=4) / 4);
    let gap = input.int(0..=llrs.len());
    let gap_len = input.size(0..=llrs.len() - gap);
    llrs[gap..][..gap_len].fill(0);
    compare(code, &llrs, Stop { max_iterations: input.size(1..=30) as u8, confirm: input.one_in(2) }, &message);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::property;

    const STOP: Stop = Stop { max_iterations: 25, confirm: true };

    fn send(graph: BaseGraph, size: usize, columns: usize, link: Link) -> Ending {
        let code = Code { graph, lifting: Lifting::at_least(size), message_bits: graph.message_columns() * size - 3 };
        let mut rng = Rng::with_seed(size as u64);
        let message: Vec<u8> = (0..code.message_bits).map(|_| rng.u8(0..=1)).collect();
        compare(code, &link.carry(&encode(code, &message)[..columns * size], &mut rng), STOP, &message)
    }

    #[test]
    fn agrees_with_the_model() {
        property(60, check);
    }

    #[test]
    fn both_graphs_mend_errors_and_erasures_at_all_51_lifting_sizes() {
        for size in (2..=Lifting::MAX).filter(|&size| Lifting::at_least(size).size() == size) {
            for (graph, columns) in [(BaseGraph::One, 32), (BaseGraph::Two, 18)] {
                assert!(
                    send(graph, size, columns, Link { erased: 0.03, ..Link::at(7.0) }).accepted,
                    "{graph:?} {size}"
                );
            }
        }
    }

    #[test]
    fn a_code_block_that_stops_converging_is_given_up() {
        let ending = send(BaseGraph::One, 208, 24, Link::at(3.0));
        assert!(!ending.accepted && ending.iterations < 10, "{ending:?}");
    }

    #[test]
    fn confirming_refuses_a_message_that_breaks_the_core() {
        let code = Code { graph: BaseGraph::Two, lifting: Lifting::at_least(10), message_bits: 60 };
        let noise = Link { mean: 0.0, deviation: 100.0, erased: 0.0 }.carry(&[0; 400], &mut Rng::with_seed(1));
        for (isa, confirm) in Isa::available().flat_map(|isa| [(isa, false), (isa, true)]) {
            let stop = Stop { confirm, ..STOP };
            let ending = Decoder::new(isa).decode(code, &soft_with_slack(&noise), 400, stop, &mut [0; 8], |_| true);
            assert_eq!(ending.accepted, !confirm, "{isa}");
        }
    }

    #[test]
    fn saturated_llrs_decode() {
        for mean in [63.0, 127.0, 200.0] {
            // Signs alone: a third erased, or one in fifty wrong.
            assert!(send(BaseGraph::One, 72, 44, Link { mean, deviation: 0.0, erased: 0.35 }).accepted);
            let flipping = Link { mean: 100.0 * mean, deviation: 49.0 * mean, erased: 0.0 };
            assert!(send(BaseGraph::One, 72, 44, flipping).accepted);
        }
    }
}
