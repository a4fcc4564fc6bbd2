//! What the PRACHs of LTE and NR share.

use ulphy::lte::prach::{Reception, RestrictedSet};

pub use self::ulphy_restricted_set::*;
use crate::*;

/// Which cyclic shifts a cell's preambles use.
#[repr(u32)]
pub enum ulphy_restricted_set {
    /// Every multiple of N_CS.
    ULPHY_UNRESTRICTED = 0,
    /// Restricted set type A (LTE's `highSpeedFlag`).
    ULPHY_RESTRICTED_TYPE_A = 1,
    /// Restricted set type B.
    ULPHY_RESTRICTED_TYPE_B = 2,
}

pub(crate) fn restricted_set(value: u32) -> Outcome<RestrictedSet> {
    Ok(choose!("restricted_set", value,
        ULPHY_UNRESTRICTED => RestrictedSet::Unrestricted,
        ULPHY_RESTRICTED_TYPE_A => RestrictedSet::TypeA,
        ULPHY_RESTRICTED_TYPE_B => RestrictedSet::TypeB,
    ))
}

/// The preambles that were found, by rising index. Each array of 64 holds `count` of them, and then zeros.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_preambles {
    /// The struct's size.
    pub size: u32,
    /// How many were found.
    pub count: u32,
    /// The mean power of noise and interference in one of the PRACH's subcarriers on one antenna.
    pub noise_power: f32,
    /// The preamble's index.
    pub index: [u32; 64],
    /// The timing advance command for its random access response.
    pub timing_advance: [u32; 64],
    /// The delay of its strongest path in seconds, positive if it is late.
    pub timing_offset_s: [f32; 64],
    /// The mean power of one of its subcarriers on one antenna: 1 for what a transmitter with the same gain sends.
    pub power: [f32; 64],
    /// The power of all the preambles together, on each of the receiver's antennas.
    pub antenna_signal_power: [f32; 8],
    /// `noise_power` on each of them.
    pub antenna_noise_power: [f32; 8],
}

growable!(ulphy_preambles, ulphy_preambles_init, last: antenna_noise_power);

impl From<Reception<'_>> for ulphy_preambles {
    fn from(reception: Reception) -> Self {
        let mut all = Self { noise_power: reception.noise_power(), ..Default::default() };
        for (at, found) in reception.preambles().iter().enumerate() {
            (all.index[at], all.timing_advance[at]) = (found.index.into(), found.timing_advance.into());
            (all.timing_offset_s[at], all.power[at]) = (found.timing_offset_s, found.power);
            all.count += 1;
        }
        for (at, power) in reception.antennas().iter().enumerate() {
            (all.antenna_signal_power[at], all.antenna_noise_power[at]) = (power.signal, power.noise);
        }
        all
    }
}
