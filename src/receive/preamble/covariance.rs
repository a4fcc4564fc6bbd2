//! The covariance across the antennas of what no path explains, and the ways to mix the antennas that follow from it.

use num_complex::{Complex32, Complex64};

use crate::receive::MAX_ANTENNAS;

/// An antenna with less energy than this, against a largest part of 1, is left out.
pub(super) const SILENCE: f32 = 1e-20;
/// An interferer is rejected by 50 dB at most. That keeps the covariance invertible where antennas are copies of each other.
const DEPTH: f32 = 1e-5;
const MAX_TRUST_STEPS: usize = 8;

/// A number for each antenna.
pub(super) type PerAntenna<T> = [T; MAX_ANTENNAS];
/// A path's amplitude on each antenna.
pub(super) type Amplitudes = PerAntenna<Complex32>;
/// A bit for each antenna.
pub(super) type Antennas = u32;

/// A square matrix. Each row makes one beam from the antennas.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mixer {
    size: usize,
    rows: PerAntenna<Amplitudes>,
}

impl Mixer {
    /// Those that are not all zeros.
    pub fn rows(&self) -> impl Iterator<Item = &[Complex32]> {
        let rows = self.rows[..self.size].iter().map(|row| &row[..self.size]);
        rows.filter(|row| row.iter().any(|&weight| weight != Complex32::ZERO))
    }

    /// The amplitudes on the beams.
    pub fn mix(&self, amplitudes: &Amplitudes) -> Amplitudes {
        let mut mixed = Amplitudes::default();
        for (mixed, row) in mixed.iter_mut().zip(&self.rows[..self.size]) {
            *mixed = row[..self.size].iter().zip(amplitudes).map(|(weight, amplitude)| weight * amplitude).sum();
        }
        mixed
    }

    /// The sum of the squared amplitudes on the beams.
    pub fn power(&self, amplitudes: &Amplitudes) -> f32 {
        self.mix(amplitudes)[..self.size].iter().map(Complex32::norm_sqr).sum()
    }

    /// The sum of the squares of the weights that the beams give to `antenna`.
    fn gain(&self, antenna: usize) -> f32 {
        self.rows[..self.size].iter().map(|row| row[antenna].norm_sqr()).sum()
    }

    /// The same over all antennas.
    pub fn total_gain(&self) -> f32 {
        (0..self.size).map(|antenna| self.gain(antenna)).sum()
    }

    fn scaled(mut self, factor: f32) -> Self {
        for row in &mut self.rows[..self.size] {
            row[..self.size].iter_mut().for_each(|weight| *weight *= factor);
        }
        self
    }

    /// Its conjugate transpose times itself.
    fn squared(&self) -> Self {
        let mut square = Self { size: self.size, ..Self::default() };
        for row in self.rows() {
            for (to, left) in square.rows.iter_mut().zip(row) {
                to.iter_mut().zip(row).for_each(|(to, right)| *to += left.conj() * right);
            }
        }
        square
    }
}

/// The sums of x_i · conj(x_j) over all the elements of antennas i and j.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Covariance {
    size: usize,
    /// How many elements each sum has.
    terms: f32,
    /// The lower triangle.
    sums: PerAntenna<Amplitudes>,
}

impl Covariance {
    /// For `size` antennas with so many `terms` each. `sum` is called with i no less than j.
    pub fn new(size: usize, terms: usize, sum: impl Fn(usize, usize) -> Complex32) -> Self {
        let mut sums = PerAntenna::<Amplitudes>::default();
        for (i, row) in sums[..size].iter_mut().enumerate() {
            (0..=i).for_each(|j| row[j] = sum(i, j));
        }
        Self { size, terms: terms as f32, sums }
    }

    pub fn terms(&self) -> f32 {
        self.terms
    }

    /// Each antenna's energy.
    pub fn energies(&self) -> impl Iterator<Item = f32> + Clone {
        (0..self.size).map(|antenna| self.sums[antenna][antenna].re)
    }

    /// The antennas that are not silent.
    pub fn live(&self) -> Antennas {
        self.energies().enumerate().map(|(antenna, energy)| Antennas::from(energy > SILENCE) << antenna).sum()
    }

    /// Adds noise to each antenna until the part of its energy that the others do not predict reaches its floor.
    pub fn raise(&mut self, floors: &PerAntenna<f32>) {
        let (whitener, live) = (self.whitener(0.0), self.live());
        for (antenna, floor) in floors[..self.size].iter().enumerate() {
            let own = if live >> antenna & 1 == 1 { self.terms.powi(2) / whitener.gain(antenna) } else { 0.0 };
            self.sums[antenna][antenna].re += (floor - own).max(0.0);
        }
    }

    /// Makes beams that are independent, as if each antenna had `load` more energy of noise.
    ///
    /// Without a load, the noise gives a path a squared amplitude of 1 on each beam. Their sum is the path's level.
    pub fn whitener(&self, load: f32) -> Mixer {
        let (size, used) = (self.size, self.live());
        let mut mixer = Mixer { size, ..Mixer::default() };
        // Cholesky's factor L by rows, and its inverse.
        let mut factor = [[Complex64::ZERO; MAX_ANTENNAS]; MAX_ANTENNAS];
        let mut inverse = factor;
        let up_to = |end: usize| (0..end).filter(move |antenna| used >> antenna & 1 == 1);
        for i in up_to(size) {
            let energy = f64::from(self.sums[i][i].re);
            let (least, mut left) = (f64::from(DEPTH) * energy + f64::from(load), energy);
            inverse[i][i] = Complex64::ONE;
            for j in up_to(i) {
                let known: Complex64 = (0..j).map(|k| factor[i][k] * factor[j][k].conj()).sum();
                let entry =
                    (Complex64::new(self.sums[i][j].re.into(), self.sums[i][j].im.into()) - known) * inverse[j][j].re;
                (factor[i][j], left) = (entry, left - entry.norm_sqr());
                (0..=j).for_each(|k| inverse[i][k] -= entry * inverse[j][k]);
            }
            let scale = (left.max(0.0) + least).sqrt().recip();
            for (weight, to) in inverse[i][..=i].iter_mut().zip(&mut mixer.rows[i]) {
                *weight *= scale;
                *to = Complex32::new(weight.re as f32, weight.im as f32) * self.terms;
            }
        }
        mixer
    }

    /// The energy of noise on an antenna that would make white noise as harmful as what `whitener` undoes.
    pub fn equivalent_energy(&self, whitener: &Mixer) -> f32 {
        self.live().count_ones() as f32 * self.terms.powi(2) / whitener.total_gain()
    }

    /// Weighs the antennas alike, but for the directions in which noise or an interferer would falsify these
    /// `amplitudes`. A path from a random direction keeps its power.
    ///
    /// A direction counts half where its noise is `distrust` times below the power of the amplitudes.
    pub fn metric(&self, amplitudes: &Amplitudes, distrust: f32) -> Mixer {
        let (antennas, noise_to_energy) = (self.live().count_ones() as f32, self.terms.powi(2) / distrust);
        let mut power: f32 = amplitudes.iter().map(Complex32::norm_sqr).sum();
        let mut metric = Mixer::default();
        // What noise adds to the power makes us trust too much, so come down to it in steps.
        for _ in 0..MAX_TRUST_STEPS {
            let whitener = self.whitener(power * noise_to_energy);
            let inverse = whitener.scaled(whitener.total_gain().max(f32::MIN_POSITIVE).sqrt().recip()).squared();
            metric = inverse.scaled((antennas / inverse.total_gain().max(f32::MIN_POSITIVE)).sqrt());
            let before = std::mem::replace(&mut power, metric.power(amplitudes));
            if power > 0.9 * before {
                break;
            }
        }
        metric
    }
}
