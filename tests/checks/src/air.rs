//! A noiseless channel for the receivers' round trips, and grids that hold no signal at all.

use num_complex::{Complex32, Complex64};
use ulphy::Verdict;

use crate::Input;

/// Mixes the `layers` of `grid` onto as many `antennas` or more, at any gain: a DFT matrix with a phase on each layer
/// and antenna.
pub fn propagate(input: &mut Input, grid: &[Complex64], layers: usize, antennas: usize) -> Vec<Complex32> {
    let gain = 10f64.powi(input.int(-3..=3));
    let turns: [f64; 8] = std::array::from_fn(|_| f64::from(input.int(0..=255u8)) / 256.0);
    let weight = |antenna: usize, layer: usize| {
        let turn = (antenna * layer) as f64 / antennas as f64 + turns[antenna] + turns[4 + layer];
        Complex64::from_polar(gain, std::f64::consts::TAU * turn)
    };
    let (plane, mut received) = (grid.len() / layers, Vec::new());
    for antenna in 0..antennas {
        let weights: Vec<_> = (0..layers).map(|layer| weight(antenna, layer)).collect();
        let sums = (0..plane).map(|at| (0..layers).map(|layer| weights[layer] * grid[layer * plane + at]).sum());
        received.extend(sums.map(|sum: Complex64| Complex32::new(sum.re as f32, sum.im as f32)));
    }
    received
}

/// `len` REs of silence, noise, or noise with values that are no numbers.
pub fn rubbish(input: &mut Input, len: usize) -> Vec<Complex32> {
    let mut rng = fastrand::Rng::with_seed(input.int(0..=u32::MAX).into());
    let scale = input.pick(&[0.0, 1.0, 1.0, 1e-30, 1e30, f32::NAN, f32::INFINITY]);
    let mut grid: Vec<_> = (0..len).map(|_| Complex32::new(rng.f32() - 0.5, rng.f32() - 0.5) * scale).collect();
    for _ in 0..input.pick(&[0, 0, 1, 50]) {
        grid[rng.usize(..len)] = rng.choice([f32::NAN, f32::INFINITY, f32::MIN]).unwrap().into();
    }
    grid
}

/// Asserts that a field of `bits` bits came out as `sent` if it `must_decode`, and is never verified otherwise.
pub fn assert_field(
    bits: usize,
    sent: &[u8],
    must_decode: bool,
    decode: impl FnOnce(&mut [u8]) -> Verdict,
    label: &str,
) {
    if bits == 0 {
        return;
    }
    let (mut sent, mut bytes) = (sent.to_vec(), vec![0xa5; sent.len()]);
    *sent.last_mut().unwrap() &= 0xff << (bits.wrapping_neg() % 8);
    let verdict = decode(&mut bytes);
    if must_decode {
        assert!(verdict.is_reliable(), "{verdict:?} for {label}");
        assert_eq!(bytes, sent, "{label}");
    } else if verdict == Verdict::Failed {
        assert!(bytes.iter().all(|&byte| byte == 0), "a failed field is not zeros in {label}");
    }
}
