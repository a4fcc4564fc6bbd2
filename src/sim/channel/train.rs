//! The Doppler shift of a high-speed train that passes one base station after another (TS 36.104 §B.3, TS 38.104 §G.3).

/// The track and the speed of a high-speed train. The maximum Doppler frequency is a setting of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias = "HST")]
pub enum TrainScenario {
    /// LTE's scenario 1: open space at 350 km/h, with 1340 Hz (TS 36.104 Table B.3-1).
    Lte1,
    /// LTE's scenario 3: a tunnel at 300 km/h, with 1150 Hz.
    Lte3,
    /// Scenario 1-LTE500a with 1944 Hz, or 1-LTE500b with 1750 Hz (TS 36.104 Table B.3-2).
    Lte1At500,
    /// Scenario 3-LTE500a or 3-LTE500b, likewise.
    Lte3At500,
    /// Scenario 1-NR350, with 1340 Hz at 15 kHz and 2334 Hz at 30 kHz (TS 38.104 Table G.3-1).
    Nr1At350,
    /// Scenario 3-NR350, likewise.
    Nr3At350,
    /// Scenario 1-NR500, with 1740 Hz at 15 kHz and 3334 Hz at 30 kHz (TS 38.104 Table G.3-2).
    Nr1At500,
    /// Scenario 3-NR500, likewise.
    Nr3At500,
}

impl TrainScenario {
    /// Each with the part of a profile's name that comes before the Doppler frequency.
    pub(super) const STEMS: [(Self, &str); 8] = [
        (Self::Lte1At500, "HST1-LTE500-"),
        (Self::Lte3At500, "HST3-LTE500-"),
        (Self::Nr1At350, "HST1-NR350-"),
        (Self::Nr3At350, "HST3-NR350-"),
        (Self::Nr1At500, "HST1-NR500-"),
        (Self::Nr3At500, "HST3-NR500-"),
        (Self::Lte1, "HST1-"),
        (Self::Lte3, "HST3-"),
    ];

    pub(super) fn stem(self) -> &'static str {
        Self::STEMS.iter().find(|(scenario, _)| *scenario == self).map_or("", |(_, stem)| stem)
    }

    pub(super) fn track(self) -> Track {
        let (spacing_m, clearance_m, speed_kmh) = match self {
            Self::Lte1 => (1000.0, 50.0, 350.0),
            Self::Lte3 => (300.0, 2.0, 300.0),
            Self::Lte1At500 => (1000.0, 50.0, 500.0),
            Self::Nr1At350 => (700.0, 150.0, 350.0),
            Self::Nr3At350 => (300.0, 2.0, 350.0),
            Self::Nr1At500 => (700.0, 150.0, 500.0),
            Self::Lte3At500 | Self::Nr3At500 => (300.0, 2.0, 500.0),
        };
        Track { spacing_m, clearance_m, speed: speed_kmh / 3.6 }
    }
}

/// D_s, D_min, and v in metres a second.
#[derive(Clone, Copy, Debug)]
pub(super) struct Track {
    spacing_m: f64,
    clearance_m: f64,
    speed: f64,
}

impl Track {
    /// The seconds after which the course repeats.
    pub(super) fn period_s(&self) -> f64 {
        2.0 * self.spacing_m / self.speed
    }

    /// cos θ(t), and its integral from 0 in seconds. The integral is 0 again at each half period.
    pub(super) fn course(&self, time_s: f64) -> (f64, f64) {
        let travelled = self.speed * (time_s % self.period_s());
        let (sign, travelled) =
            if travelled <= self.spacing_m { (1.0, travelled) } else { (-1.0, travelled - self.spacing_m) };
        let ahead = self.spacing_m / 2.0 - travelled;
        let [first, distance] = [self.spacing_m / 2.0, ahead].map(|along| along.hypot(self.clearance_m));
        (sign * ahead / distance, sign * (first - distance) / self.speed)
    }
}
