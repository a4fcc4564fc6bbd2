use super::*;

/// A CP of 36 samples, so the default advance is 9.
const LINKS: [Link; 2] = {
    let nr = Link { is_lte: false, cyclic_prefix: CyclicPrefix::Normal, fft_size: 512 };
    [nr, Link { is_lte: true, ..nr }]
};
const ONE: Complex32 = Complex32::ONE;

/// Adds Gaussian noise at this SNR of an RE.
fn with_noise(mut samples: Vec<Complex32>, snr_db: f32, rng: &mut Rng) -> Vec<Complex32> {
    let level = GAIN * 10f32.powf(-snr_db / 20.0);
    for sample in &mut samples {
        *sample += Complex32::from_polar(level * (-(1.0 - rng.f32()).ln()).sqrt(), std::f32::consts::TAU * rng.f32());
    }
    samples
}

/// The advances in a few slots of each standard, whose antennas receive what `air` makes of a layer.
fn advances(slots: usize, air: impl Fn(Link, Vec<Complex32>, &mut Rng) -> Vec<Vec<Complex32>>) -> Vec<isize> {
    let mut rng = Rng::with_seed(1);
    let advance = |&link: &Link| {
        let antennas = air(link, link.layer(&mut rng), &mut rng);
        link.follow(Isa::best(), &antennas, &mut vec![ONE; antennas.len() * 14 * SUBCARRIERS]).unwrap()
    };
    LINKS.iter().cycle().take(2 * slots).map(advance).collect()
}

#[track_caller]
fn assert_within(advances: Vec<isize>, allowed: std::ops::RangeInclusive<isize>) {
    assert!(advances.iter().all(|advance| allowed.contains(advance)), "{advances:?}");
}

#[test]
fn gives_the_undisturbed_grid() {
    crate::property(24, check);
}

#[test]
fn a_clean_signal_on_time_noise_and_silence_keep_the_default() {
    assert_within(advances(1, |link, layer, _| vec![link.modulate(&layer)]), 9..=9);
    assert_within(advances(1, |_, _, _| vec![vec![Complex32::ZERO; 7680]]), 9..=9);
    let noise = |rng: &mut Rng| with_noise(vec![Complex32::ZERO; 7680], 0.0, rng);
    assert_within(advances(10, |_, _, rng| vec![noise(rng), noise(rng)]), 9..=9);
}

#[test]
fn an_early_signal_is_followed_through_noise_and_a_cfo() {
    for (snr_db, turns) in [(15.0, 0.0), (30.0, 0.1), (30.0, -0.25)] {
        let air = |link: Link, layer: Vec<_>, rng: &mut Rng| {
            let turn = |(n, sample): (usize, Complex32)| {
                sample * Complex32::cis(std::f32::consts::TAU * turns * n as f32 / 512.0)
            };
            let early = echo(&link.modulate(&layer), &[(-18, ONE)]);
            vec![with_noise(early.into_iter().enumerate().map(turn).collect(), snr_db, rng)]
        };
        assert_within(advances(3, air), 18..=36);
    }
}

#[test]
fn a_weak_path_beyond_the_prefix_draws_the_window_to_the_first_path() {
    for first in [-18, 0, 18] {
        let paths = [(first, ONE), (first + 20, 0.3 * ONE), (first + 40, 0.1 * ONE)];
        let air = |link: Link, layer: Vec<_>, rng: &mut Rng| {
            vec![with_noise(echo(&link.modulate(&layer), &paths), 40.0, rng)]
        };
        assert_within(advances(2, air), -first..=2 - first);
    }
}

#[test]
fn antennas_that_are_noisy_dead_or_not_finite_do_no_harm() {
    let air = |link: Link, layer: Vec<_>, rng: &mut Rng| {
        let early = echo(&link.modulate(&layer), &[(-18, ONE)]);
        let [noisy, good] = [-20.0, 25.0].map(|snr_db| with_noise(early.clone(), snr_db, rng));
        vec![noisy, vec![Complex32::ZERO; 7680], good, vec![f32::NAN * ONE; 7680]]
    };
    assert_within(advances(2, air), 18..=36);
}

#[test]
fn a_short_transmission_is_followed_even_in_the_last_symbol() {
    for symbols in [5..7, 13..14] {
        let air = |link: Link, mut layer: Vec<Complex32>, rng: &mut Rng| {
            layer[..symbols.start * SUBCARRIERS].fill(Complex32::ZERO);
            layer[symbols.end * SUBCARRIERS..].fill(Complex32::ZERO);
            let early = echo(&link.modulate(&layer), &[(-18, ONE)]);
            vec![with_noise(early.clone(), 35.0, rng), with_noise(early, 35.0, rng)]
        };
        assert_within(advances(3, air), 18..=36);
    }
}

#[test]
fn the_window_suits_an_early_ue_and_a_weaker_late_one() {
    let air = |link: Link, layer: Vec<_>, rng: &mut Rng| {
        let late = echo(&link.modulate(&link.layer(rng)), &[(16, 0.3 * ONE)]);
        let both = echo(&link.modulate(&layer), &[(-14, ONE)]).iter().zip(late).map(|(a, b)| a + b).collect();
        vec![with_noise(both, 35.0, rng)]
    };
    assert_within(advances(2, air), 14..=20);
}

#[test]
fn a_tone_stronger_than_the_signal_does_not_mislead() {
    for subcarrier in [0.0, 3.25, 7.4, 9.5] {
        let air = |link: Link, layer: Vec<_>, rng: &mut Rng| {
            let tone = |n: usize| Complex32::from_polar(GAIN, std::f32::consts::TAU * subcarrier * n as f32 / 512.0);
            let sum = link.modulate(&layer).iter().enumerate().map(|(n, sample)| sample + tone(n)).collect();
            vec![with_noise(sum, 30.0, rng)]
        };
        assert_within(advances(2, air), 0..=36);
    }
}

#[test]
fn bad_buffers_are_refused_with_the_grid_untouched() {
    for link in LINKS {
        let mut grid = vec![Complex32::I; 9 * 14 * SUBCARRIERS];
        for (lens, planes, field) in
            [(&[][..], 0, "antennas"), (&[7680; 9], 9, "antennas"), (&[7680, 7679], 2, "samples"), (&[7680], 2, "grid")]
        {
            let antennas: Vec<_> = lens.iter().map(|&len| vec![ONE; len]).collect();
            let error = link.follow(Isa::best(), &antennas, &mut grid[..planes * 14 * SUBCARRIERS]).unwrap_err();
            assert_eq!(error.field(), field);
        }
        assert!(grid.iter().all(|&element| element == Complex32::I));
    }
}
