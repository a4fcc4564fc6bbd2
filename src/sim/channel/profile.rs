//! The propagation conditions and their names (TS 38.104 §G.2, TS 36.104 §B.2).

use std::fmt;
use std::str::FromStr;

use super::TrainScenario;
use crate::error::Error;

pub(super) const CLAUSE: &str = "TS 38.104 §G.2, TS 36.104 §B.2";

/// The delays and mean powers of a channel's taps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias = "TDL")]
pub enum DelayProfile {
    /// TDLA30 (TS 38.104 Table G.2.1.1-2).
    TdlA30,
    /// TDLB100 (TS 38.104 Table G.2.1.1-3).
    TdlB100,
    /// TDLC300 (TS 38.104 Table G.2.1.1-4).
    TdlC300,
    /// Extended Pedestrian A (TS 36.104 Table B.2-1).
    Epa,
    /// Extended Vehicular A (TS 36.104 Table B.2-2).
    Eva,
    /// Extended Typical Urban (TS 36.104 Table B.2-3).
    Etu,
}

impl DelayProfile {
    const ALL: [Self; 6] = [Self::TdlA30, Self::TdlB100, Self::TdlC300, Self::Epa, Self::Eva, Self::Etu];

    /// The part of a profile's name that comes before the Doppler frequency.
    fn stem(self) -> &'static str {
        match self {
            Self::TdlA30 => "TDLA30-",
            Self::TdlB100 => "TDLB100-",
            Self::TdlC300 => "TDLC300-",
            Self::Epa => "EPA",
            Self::Eva => "EVA",
            Self::Etu => "ETU",
        }
    }

    /// The taps' delays in nanoseconds, and their relative powers in decibels.
    pub(super) fn taps(self) -> (&'static [u16], &'static [f32]) {
        match self {
            Self::TdlA30 => (
                &[0, 10, 15, 20, 25, 50, 65, 75, 105, 135, 150, 290],
                &[-15.5, 0.0, -5.1, -5.1, -9.6, -8.2, -13.1, -11.5, -11.0, -16.2, -16.6, -26.2],
            ),
            Self::TdlB100 => (
                &[0, 10, 20, 30, 35, 45, 55, 120, 170, 245, 330, 480],
                &[0.0, -2.2, -0.6, -0.6, -0.3, -1.2, -5.9, -2.2, -0.8, -6.3, -7.5, -7.1],
            ),
            Self::TdlC300 => (
                &[0, 65, 70, 190, 195, 200, 240, 325, 520, 1045, 1510, 2595],
                &[-6.9, 0.0, -7.7, -2.5, -2.4, -9.9, -8.0, -6.6, -7.1, -13.0, -14.2, -16.0],
            ),
            Self::Epa => (&[0, 30, 70, 90, 110, 190, 410], &[0.0, -1.0, -2.0, -3.0, -8.0, -17.2, -20.8]),
            Self::Eva => (
                &[0, 30, 150, 310, 370, 710, 1090, 1730, 2510],
                &[0.0, -1.5, -1.4, -3.6, -0.6, -9.1, -7.0, -12.0, -16.9],
            ),
            Self::Etu => {
                (&[0, 50, 120, 200, 230, 500, 1600, 2300, 5000], &[-1.0, -1.0, -1.0, 0.0, 0.0, 0.0, -3.0, -5.0, -7.0])
            }
        }
    }
}

/// A propagation condition. It prints and parses as the specifications name it: `AWGN`, `TDLC300-100`, `EVA70`. A
/// high-speed train is `HST`, its scenario and its Doppler frequency: `HST1-1340`, `HST3-NR500-3334`.
///
/// Parsing ignores case, and also takes the form `EVA 70Hz`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// No fading. One layer reaches every antenna unchanged. Layer l of v reaches antenna a of n with the gain
    /// e^(j2πal / max(n, v)) / √v, which keeps the layers orthogonal where there are enough antennas.
    #[default]
    Awgn,
    /// Rayleigh taps with the classical Doppler spectrum. Every pair of layer and antenna fades on its own, which is
    /// the specifications' low correlation.
    Fading {
        /// The taps.
        delays: DelayProfile,
        /// The maximum Doppler frequency.
        doppler_hz: u16,
    },
    /// The gains of [`Profile::Awgn`], under a Doppler shift that swings as a train passes the base stations. Each
    /// realisation starts at a random place of the course.
    Train {
        /// The track and the speed.
        scenario: TrainScenario,
        /// The maximum Doppler frequency.
        doppler_hz: u16,
    },
}

impl Profile {
    /// As [`DelayProfile::taps`].
    pub(super) fn taps(self) -> (&'static [u16], &'static [f32]) {
        match self {
            Self::Awgn | Self::Train { .. } => (&[0], &[0.0]),
            Self::Fading { delays, .. } => delays.taps(),
        }
    }

    /// The delay of the strongest tap in seconds, or the mean of several that are equally strong.
    #[cfg(feature = "job")]
    pub(crate) fn strongest_delay_s(self) -> f64 {
        let (delays_ns, powers_db) = self.taps();
        let most = powers_db.iter().copied().fold(f32::MIN, f32::max);
        let strongest = delays_ns.iter().zip(powers_db).filter(|&(_, &power)| power == most);
        1e-9 * strongest.clone().map(|(&ns, _)| f64::from(ns)).sum::<f64>() / strongest.count() as f64
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Awgn => formatter.pad("AWGN"),
            Self::Fading { delays, doppler_hz } => formatter.pad(&format!("{}{doppler_hz}", delays.stem())),
            Self::Train { scenario, doppler_hz } => formatter.pad(&format!("{}{doppler_hz}", scenario.stem())),
        }
    }
}

impl FromStr for Profile {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        const RULE: &str = "must be AWGN, or TDLA30-, TDLB100-, TDLC300-, EPA, EVA, ETU or a train and then a Doppler \
                            frequency of 0 to 65535 Hz, as in TDLC300-100 or EVA70. A train is HST1- or HST3-, perhaps \
                            with LTE500-, NR350- or NR500-";
        let name = name.to_ascii_uppercase();
        if name == "AWGN" {
            return Ok(Self::Awgn);
        }
        let doppler_after = |stem: &str| {
            let doppler = name.strip_prefix(stem)?;
            doppler.strip_suffix("HZ").unwrap_or(doppler).trim_matches(' ').parse().ok()
        };
        let fading = |delays: DelayProfile| Some(Self::Fading { delays, doppler_hz: doppler_after(delays.stem())? });
        let train = |(scenario, stem)| Some(Self::Train { scenario, doppler_hz: doppler_after(stem)? });
        let found = DelayProfile::ALL.into_iter().find_map(fading);
        found
            .or_else(|| TrainScenario::STEMS.into_iter().find_map(train))
            .ok_or(Error::conflict("profile", RULE, CLAUSE))
    }
}
