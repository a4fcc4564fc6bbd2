//! The kernel of codebook precoding against the matrix product, written out.

use num_complex::{Complex32, Complex64};
use ulphy::Isa;
use ulphy::internals::signal::PrbAllocation;
use ulphy::internals::signal::codebook::Matrix;

use crate::{Input, assert_close, widen};

const UNTOUCHED: Complex32 = Complex32::new(7.0, -7.0);

/// Precodes a symbol with a drawn matrix, on contiguous or scattered PRBs. Nothing else may change.
pub fn check(input: &mut Input) {
    let (ports, layers, n_prb) = (input.int(1..=4), input.int(1..=4), input.size(1..=275));
    let axes: [Complex32; 4] = std::array::from_fn(|_| input.pick(&[Complex32::ONE, Complex32::I]));
    let zeros = input.pick(&[1, 2, 4]);
    let columns: Vec<[Complex32; 4]> = (0..layers)
        .map(|_| {
            axes.map(|axis| if input.one_in(zeros) { axis * f32::from(input.int(-2..=2i8)) } else { Complex32::ZERO })
        })
        .collect();
    let (allocation, hop) = (allocation(input, n_prb), input.int(0..=1));
    let (len, stride) = (allocation.subcarriers(), 12 * n_prb + input.int(0..=9));
    let x = input.samples(layers * len);

    let mut expected = vec![UNTOUCHED; ports * stride];
    let subcarriers = allocation.prbs(hop).into_iter().flat_map(|prb| 12 * prb..12 * prb + 12);
    for (i, k) in subcarriers.enumerate() {
        for port in 0..ports {
            expected[port * stride + k] =
                (0..layers).map(|layer| 0.5 * columns[layer][port] * x[layer * len + i]).sum();
        }
    }
    let (matrix, expected): (_, Vec<Complex64>) = (Matrix::new(ports, &columns, 0.5), widen(&expected));
    for isa in Isa::available() {
        let mut got = vec![UNTOUCHED; ports * stride];
        matrix.apply(isa, &x, (&allocation, hop), &mut got, stride);
        assert_close(&got, &expected, 1e-6, (isa, &matrix, allocation, hop));
    }
}

fn allocation(input: &mut Input, n_prb: usize) -> PrbAllocation {
    let count = input.int(1..=n_prb);
    let starts = [(); 2].map(|()| input.int(0..=n_prb - count));
    if input.one_in(2) {
        return PrbAllocation::contiguous(starts.map(|start| start as u16), count as u16);
    }
    let gaps = input.bytes(n_prb);
    let rarity = input.pick(&[128, 32, 4]);
    PrbAllocation::scattered((0..n_prb).filter(|&prb| prb == starts[0] || gaps[prb] >= rarity).collect())
}

#[test]
fn matches_the_product() {
    crate::property(256, check);
}
