//! The transmission instances of an SRS (TS 36.213 §8.2).

use crate::common::{Undefined, ensure};

/// TS 36.211 Table 4.2-2.
const CONFIGURATIONS: [&str; 7] =
    ["DSUUUDSUUU", "DSUUDDSUUD", "DSUDDDSUDD", "DSUUUDDDDD", "DSUUDDDDDD", "DSUDDDDDDD", "DSUUUDSUUD"];

/// One subframe of a frame structure.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// n_f.
    pub n_f: usize,
    /// The subframe index n.
    pub subframe: usize,
    /// The uplink-downlink configuration of frame structure type 2.
    pub tdd: Option<usize>,
    /// The symbols of UpPTS where X is 0.
    pub uppts: usize,
    /// X.
    pub x: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Downlink,
    Special,
    Uplink,
}

pub(super) struct Instance {
    /// 1 for the subframe's last symbol.
    pub from_end: usize,
    pub n_srs: usize,
}

impl Frame {
    pub(super) fn kind(&self) -> Kind {
        match self.tdd.map(|configuration| &CONFIGURATIONS[configuration][self.subframe..][..1]) {
            Some("D") => Kind::Downlink,
            Some("S") => Kind::Special,
            _ => Kind::Uplink,
        }
    }

    /// N_SP.
    pub(super) fn n_sp(&self) -> usize {
        self.tdd.map_or(0, |configuration| CONFIGURATIONS[configuration].matches('S').count())
    }

    /// k_SRS of each symbol of UpPTS from its first, or of the last symbol (Tables 8.2-3 and 8.2-6).
    fn k_srs(&self) -> Vec<usize> {
        match (self.kind(), self.subframe, self.x, self.uppts) {
            (Kind::Uplink, n, 0, _) => vec![n],
            (Kind::Special, 1, 0, 2) => vec![0, 1],
            (Kind::Special, 6, 0, 2) => vec![5, 6],
            (Kind::Special, 1, 0, 1) => vec![1],
            (Kind::Special, 6, 0, 1) => vec![6],
            (Kind::Special, 1, 4, _) => vec![0, 1, 2, 3],
            (Kind::Special, 6, 4, _) => vec![5, 6, 7, 8],
            (Kind::Special, 1, 2, _) => vec![2, 3],
            (Kind::Special, 6, 2, _) => vec![7, 8],
            _ => vec![],
        }
    }

    fn place_from_end(&self, place: usize) -> usize {
        if self.kind() == Kind::Special { self.uppts + self.x - place } else { 1 }
    }

    /// The last symbol that has a k_SRS.
    pub(super) fn last_instance(&self) -> Result<Instance, Undefined> {
        let last = self.k_srs().len().checked_sub(1).ok_or("the subframe has no symbol for an SRS")?;
        Ok(Instance { from_end: self.place_from_end(last), n_srs: 0 })
    }

    /// T_SRS and each T_offset (Tables 8.2-1, -2, -4 and -5).
    fn periodicity(&self, i: usize, is_type_1: bool) -> Result<(usize, Vec<usize>), Undefined> {
        Ok(match (self.tdd.is_some(), i) {
            (false, 0..=1) => (2, vec![i]),
            (false, 2..=6) => (5, vec![i - 2]),
            (false, 7..=16) => (10, vec![i - 7]),
            (false, _) | (true, 0 | 25..) if is_type_1 => return Err("the index is reserved"),
            (false, 17..=36) => (20, vec![i - 17]),
            (false, 37..=76) => (40, vec![i - 37]),
            (false, 77..=156) => (80, vec![i - 77]),
            (false, 157..=316) => (160, vec![i - 157]),
            (false, 317..=636) => (320, vec![i - 317]),
            (true, 0) => (2, vec![0, 1]),
            (true, 1) => (2, vec![0, 2]),
            (true, 2) => (2, vec![1, 2]),
            (true, 3) => (2, vec![0, 3]),
            (true, 4) => (2, vec![1, 3]),
            (true, 5) => (2, vec![0, 4]),
            (true, 6) => (2, vec![1, 4]),
            (true, 7) => (2, vec![2, 3]),
            (true, 8) => (2, vec![2, 4]),
            (true, 9) => (2, vec![3, 4]),
            (true, 10..=14) => (5, vec![i - 10]),
            (true, 15..=24) => (10, vec![i - 15]),
            (true, 25..=44) => (20, vec![i - 25]),
            (true, 45..=84) => (40, vec![i - 45]),
            (true, 85..=164) => (80, vec![i - 85]),
            (true, 165..=324) => (160, vec![i - 165]),
            (true, 325..=644) => (320, vec![i - 325]),
            _ => return Err("the index is reserved"),
        })
    }

    pub(super) fn instances(&self, i_srs: usize, is_type_1: bool) -> Result<Vec<Instance>, Undefined> {
        let (t_srs, t_offsets) = self.periodicity(i_srs, is_type_1)?;
        ensure(!(is_type_1 && self.x > 0 && t_srs == 2), "type 1 has no periodicity of 2 ms with srs-UpPtsAdd")?;
        let (n_f, n_s, n_sp, mut instances) = (self.n_f, 2 * self.subframe + 1, self.n_sp(), Vec::new());
        let t_offset_max = t_offsets[t_offsets.len() - 1];
        for (place, k_srs) in self.k_srs().into_iter().enumerate() {
            for &t_offset in &t_offsets {
                let (is_instance, n_srs) = if self.tdd.is_some() && t_srs == 2 {
                    let n_srs = 2 * n_sp * n_f + 2 * (n_sp - 1) * (n_s / 10) + t_offset / t_offset_max;
                    ((k_srs as i64 - t_offset as i64).rem_euclid(5) == 0, n_srs)
                } else {
                    let since = (10 * n_f + k_srs) as i64 - t_offset as i64;
                    (since.rem_euclid(t_srs as i64) == 0, (n_f * 10 + n_s / 2) / t_srs)
                };
                if is_instance {
                    instances.push(Instance { from_end: self.place_from_end(place), n_srs });
                }
            }
        }
        Ok(instances)
    }
}
