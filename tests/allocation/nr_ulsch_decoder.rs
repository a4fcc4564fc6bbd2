//! Decoding NR's shared channel, alone and into a HARQ buffer.

use ulphy::internals::bits::SLACK;
use ulphy::internals::nr::ulsch::{Coding, Decoder, Segmentation};
use ulphy::internals::receive::transport_block::Decoding;
use ulphy::nr::pusch::CodeRate;
use ulphy::{HarqBuffer, Isa, Modulation};

use crate::without_heap;

#[test]
fn failing_combining_and_passing() {
    let segmentation = Segmentation::new(8440, CodeRate::from_x1024(900.0).unwrap(), None).unwrap();
    let coding = Coding::new(segmentation, 0, None, Modulation::Qam64, 1, 1600).unwrap();
    let (silence, zeros, mut block) = ([0; 9600 + SLACK], [63; 9600 + SLACK], [0; 8440 / 8]);
    let ones = [-63; 9600 + SLACK];
    for isa in Isa::available() {
        let (mut decoder, mut harq) = (Decoder::with_isa(isa), HarqBuffer::new(8440).unwrap());
        without_heap(|| {
            assert!(decoder.decode(&coding, &zeros, 2, None, &mut block).unwrap().passed);
            assert!(!decoder.decode(&coding, &silence, 2, Some(&mut harq), &mut block).unwrap().passed);
            assert!(!decoder.decode(&coding, &ones, 2, Some(&mut harq), &mut block).unwrap().passed);
            assert!(decoder.decode(&coding, &zeros, 2, Some(&mut harq), &mut block).unwrap().passed);
        });
    }
}
