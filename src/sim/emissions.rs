//! A UE's emissions outside its channel: the ACLR and the general emission mask.

use super::Spectrum;
use crate::lte::Cell;
use crate::nr::Carrier;

/// Each channel bandwidth in MHz, with N_RB at 15, 30 and 60 kHz or 0 (TS 38.101-1 Table 5.3.2-1).
#[rustfmt::skip]
const NR_FR1: [(u8, [u16; 3]); 17] = [
    (3, [15, 0, 0]), (5, [25, 11, 0]), (7, [35, 0, 0]), (10, [52, 24, 11]), (15, [79, 38, 18]), (20, [106, 51, 24]),
    (25, [133, 65, 31]), (30, [160, 78, 38]), (35, [188, 92, 44]), (40, [216, 106, 51]), (45, [242, 119, 58]),
    (50, [270, 133, 65]), (60, [0, 162, 79]), (70, [0, 189, 93]), (80, [0, 217, 107]), (90, [0, 245, 121]),
    (100, [0, 273, 135]),
];
/// Each N_RB, with its channel bandwidth in MHz and the mask's first limit in dBm (TS 36.101 Table 6.6.2.1.1-1).
const LTE: [(u16, f64, f64); 6] =
    [(6, 1.4, -10.0), (15, 3.0, -13.0), (25, 5.0, -15.0), (50, 10.0, -18.0), (75, 15.0, -20.0), (100, 20.0, -21.0)];
const MHZ: f64 = 1e6;

/// One of the standard channel bandwidths, which says where a carrier's emissions are measured and what they may be.
///
/// ```
/// use ulphy::nr::{Carrier, SubcarrierSpacing};
/// use ulphy::sim::ChannelBandwidth;
///
/// let channel = ChannelBandwidth::nr(&Carrier::new(1, SubcarrierSpacing::Khz30, 51));
/// assert_eq!(channel.map(|it| (it.hz(), it.measured_hz())), Some((20e6, 19.095e6)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChannelBandwidth {
    hz: f64,
    measured_hz: f64,
    /// The limit within 1 MHz of the channel's edge in dBm, and its measurement bandwidth.
    nearest: (f64, f64),
}

impl ChannelBandwidth {
    /// The FR1 channel that `carrier` fills (TS 38.101-1 §5.3.2), if there is one.
    pub fn nr(carrier: &Carrier) -> Option<Self> {
        let mu = carrier.spacing.numerology() as usize;
        let &(mhz, prbs) = NR_FR1.iter().find(|(_, prbs)| carrier.n_prb > 0 && prbs.get(mu) == Some(&carrier.n_prb))?;
        Some(Self::of_nr_row(mhz, prbs))
    }

    /// The FR1 channel that is `mhz` wide, if there is one.
    pub fn nr_mhz(mhz: f64) -> Option<Self> {
        NR_FR1.iter().find(|row| f64::from(row.0) == mhz).map(|&(mhz, prbs)| Self::of_nr_row(mhz, prbs))
    }

    fn of_nr_row(mhz: u8, prbs: [u16; 3]) -> Self {
        // TS 38.101-1 Tables 6.5.2.4.1-1 and 6.5.2.2-1.
        let (spacing_hz, prbs) = if mhz <= 50 { (15e3, prbs[0]) } else { (30e3, prbs[1]) };
        let hz = f64::from(mhz) * MHZ;
        let nearest = if mhz < 50 { (-13.0, hz / 100.0) } else { (-24.0, 30e3) };
        Self { hz, measured_hz: spacing_hz * f64::from(12 * prbs + 1), nearest }
    }

    /// The channel that `cell` fills (TS 36.101 §5.6), if there is one.
    pub fn lte(cell: &Cell) -> Option<Self> {
        let &(prbs, mhz, dbm) = LTE.iter().find(|(prbs, ..)| *prbs == cell.n_prb)?;
        Some(Self { hz: mhz * MHZ, measured_hz: 180e3 * f64::from(prbs), nearest: (dbm, 30e3) })
    }

    /// The LTE channel that is `mhz` wide, if there is one.
    pub fn lte_mhz(mhz: f64) -> Option<Self> {
        LTE.iter().find(|row| row.1 == mhz).and_then(|&(prbs, ..)| Self::lte(&Cell::new(0, prbs)))
    }

    /// The channel's width, which is also the distance to its neighbours.
    pub fn hz(&self) -> f64 {
        self.hz
    }

    /// The measurement bandwidth of the ACLR.
    pub fn measured_hz(&self) -> f64 {
        self.measured_hz
    }

    /// The ACLR of a carrier at the centre of `spectrum`, whose sample rate must be about three times the channel's
    /// width (TS 38.101-1 §6.5.2.4.1, TS 36.101 §6.6.2.3.1). A UE of power class 3 needs 30 dB.
    pub fn aclr_db(&self, spectrum: &Spectrum) -> Option<f64> {
        spectrum.aclr_db(self.hz, self.measured_hz)
    }

    /// The same for the neighbour below and that above, of a carrier `offset_hz` from the centre. A side has none if the
    /// sample rate does not hold it, or for silence.
    pub fn aclr_each_side_db(&self, spectrum: &Spectrum, offset_hz: f64) -> [Option<f64>; 2] {
        let power = |step: f64| spectrum.band_power(offset_hz + step * self.hz, self.measured_hz);
        [-1.0, 1.0].map(|step| Some(10.0 * (power(0.0)? / power(step)?).log10()).filter(|db| db.is_finite()))
    }

    /// The least sample rate that holds both those neighbours.
    pub fn aclr_sample_rate_hz(&self, offset_hz: f64) -> f64 {
        2.0 * (offset_hz.abs() + self.hz) + self.measured_hz
    }

    /// The least margin to the general emission mask in decibels, if the power in the channel is `power_dbm`
    /// (TS 38.101-1 §6.5.2.2, TS 36.101 §6.6.2.1.1). A negative margin breaks the mask.
    ///
    /// The bins should be well under 30 kHz wide. `None` for silence, or if the sample rate does not hold the mask,
    /// which ends a channel's width and 5 MHz beyond each edge.
    pub fn mask_margin_db(&self, spectrum: &Spectrum, power_dbm: f64) -> Option<f64> {
        let (own, mut least) = (spectrum.band_power(0.0, self.hz)?, f64::INFINITY);
        let mut start = 0.0;
        for (end, limit_dbm, band) in self.mask() {
            // A part narrower than its measurement bandwidth is measured once, at its start.
            let travel = (end - start - band).max(0.0);
            let steps = (4.0 * travel / band).ceil().max(1.0) as u32;
            for step in (0..=steps).filter(|_| end > start) {
                let offset = (self.hz + band) / 2.0 + start + travel * f64::from(step) / f64::from(steps);
                let power = spectrum.band_power(-offset, band)?.max(spectrum.band_power(offset, band)?);
                least = least.min(limit_dbm - power_dbm - 10.0 * (power / own).log10());
            }
            start = end;
        }
        least.is_finite().then_some(least)
    }

    /// The mask's parts from the channel's edge outwards: where each ends, its limit in dBm and its measurement bandwidth.
    fn mask(&self) -> [(f64, f64, f64); 4] {
        let ends = match self.hz / MHZ {
            ..2.0 => [2.5, 2.5, 2.8],
            ..4.0 => [5.0, 5.0, 6.0],
            mhz => [5.0, mhz.max(6.0), mhz + 5.0],
        };
        let [near, middle, far] = ends.map(|mhz| mhz * MHZ);
        [(MHZ, self.nearest.0, self.nearest.1), (near, -10.0, MHZ), (middle, -13.0, MHZ), (far, -25.0, MHZ)]
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use num_complex::Complex32;

    use super::*;
    use crate::nr::SubcarrierSpacing;
    use crate::sim::SpectrumAnalyzer;

    #[test]
    fn a_spur_meets_the_limit_of_its_place_in_the_mask() {
        let nr = |n_prb| ChannelBandwidth::nr(&Carrier::new(0, SubcarrierSpacing::Khz30, n_prb));
        let lte = |n_prb| ChannelBandwidth::lte(&Cell::new(0, n_prb));
        assert_eq!((nr(50), lte(7)), (None, None));
        for (channel, spur_mhz, limit_dbm) in [
            (nr(51), 10.5, -13.0),
            (nr(51), -12.0, -10.0),
            (nr(51), 25.0, -13.0),
            (nr(51), -33.0, -25.0),
            (nr(11), 8.0, -13.0),
            (lte(25), -3.0, -15.0),
            (lte(15), 7.0, -25.0),
        ] {
            let channel = channel.unwrap();
            let rate = 5.0 * channel.hz() + 10e6;
            let spur =
                |n: u32| Complex32::from_polar(0.01, (TAU * (spur_mhz * MHZ / rate * f64::from(n)).fract()) as f32);
            let mut analyzer = SpectrumAnalyzer::new(rate, 1 << 14).unwrap();
            analyzer.push(&(0..1 << 14).map(|n| spur(n) + 1.0).collect::<Vec<_>>());
            let margin = channel.mask_margin_db(&analyzer.spectrum().unwrap(), 23.0).unwrap();
            assert!((margin - (limit_dbm + 17.0)).abs() < 0.01, "{spur_mhz}: {margin}");
        }
    }
}
