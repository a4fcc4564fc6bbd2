//! The cyclic shifts C_v of one root (TS 36.211 §5.7.2, TS 38.211 §6.3.3.1).

use super::roots::doppler_shift;

/// Which cyclic shifts a cell uses. The restricted sets leave room for the images that a Doppler shift makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias("highSpeedFlag", "restrictedSetConfig"))]
pub enum RestrictedSet {
    /// Every multiple of N_CS. It suits frequency offsets of under half a PRACH subcarrier.
    #[default]
    Unrestricted,
    /// For offsets of up to about one subcarrier.
    TypeA,
    /// For offsets of up to about two subcarriers.
    TypeB,
}

impl RestrictedSet {
    /// N_CS for each `zeroCorrelationZoneConfig` at 1.25 kHz (TS 36.211 Table 5.7.2-2, TS 38.211 Table 6.3.3.1-5).
    pub(crate) const fn long_zones(self) -> &'static [u16] {
        match self {
            Self::Unrestricted => &[0, 13, 15, 18, 22, 26, 32, 38, 46, 59, 76, 93, 119, 167, 279, 419],
            Self::TypeA => &[15, 18, 22, 26, 32, 38, 46, 55, 68, 82, 100, 128, 158, 202, 237],
            Self::TypeB => &[15, 18, 22, 26, 32, 38, 46, 55, 68, 82, 100, 118, 137],
        }
    }

    /// The multiples of d_u at which a preamble has a zone of its own.
    pub(crate) const fn images(self) -> &'static [i8] {
        match self {
            Self::Unrestricted => &[0],
            Self::TypeA => &[0, 1, -1],
            Self::TypeB => &[0, 1, -1, 2, -2],
        }
    }
}

/// The shifts of one root: equal groups and then a shorter one, and in type B up to two further runs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shifts {
    /// N_CS.
    zone: i32,
    /// n_shift^RA.
    per_group: i32,
    /// d_start.
    group_step: i32,
    /// w.
    grouped: i32,
    /// The first shift and the length of each further run.
    runs: [(i32, i32); 2],
}

impl Shifts {
    /// The shifts of `root` among sequences of `len`, where N_CS is `zone`.
    pub fn new(len: u16, root: u16, zone: u16, set: RestrictedSet) -> Self {
        let (n, cs) = (i32::from(len), i32::from(zone));
        match set {
            RestrictedSet::Unrestricted => {
                let count = n.checked_div(cs).unwrap_or(1);
                Self { zone: cs, per_group: count, grouped: count, ..Self::default() }
            }
            RestrictedSet::TypeA => Self::type_a(n, doppler_shift(len, root).into(), cs),
            RestrictedSet::TypeB => Self::type_b(n, doppler_shift(len, root).into(), cs),
        }
    }

    /// How many there are. A root may have none in a restricted set.
    pub fn count(&self) -> u16 {
        (self.grouped + self.runs[0].1 + self.runs[1].1) as u16
    }

    /// C_v, for a `v` below [`Shifts::count`].
    pub fn get(&self, v: u16) -> u16 {
        let (v, [second, third]) = (i32::from(v), self.runs);
        let (first, steps) = match v - self.grouped {
            ..0 => (v / self.per_group * self.group_step, v % self.per_group),
            later if later < second.1 => (second.0, later),
            later => (third.0, later - second.1),
        };
        (first + steps * self.zone) as u16
    }

    fn type_a(n: i32, du: i32, cs: i32) -> Self {
        if cs <= du && 3 * du < n {
            Groups::new(cs, du, 2 * du, n).then(n - 2 * du)
        } else if n <= 3 * du && 2 * du <= n - cs {
            Groups::new(cs, n - 2 * du, n - 2 * du, du).then_at_most_a_group(du)
        } else {
            Self::default()
        }
    }

    fn type_b(n: i32, du: i32, cs: i32) -> Self {
        if cs <= du && 5 * du < n {
            Groups::new(cs, du, 4 * du, n).then(n - 4 * du)
        } else if n <= 5 * du && 4 * du <= n - cs {
            Groups::new(cs, n - 4 * du, n - 4 * du, du).then_at_most_a_group(du)
        } else if n + cs <= 4 * du && 7 * du < 2 * n {
            let groups = Groups::new(cs, 4 * du - n, 4 * du - n, du);
            let (end, last) = (groups.end(), groups.fitting(n - 3 * du));
            let (after_groups, after_last) = (du - end, 4 * du - n - last * cs);
            let second = after_groups.min(after_last) / cs;
            let third = if last == 0 { after_groups } else { after_last } / cs - second;
            let runs = [(n - 3 * du + end + last * cs, second), (n - 2 * du + end + second * cs, third)];
            Self { runs, ..groups.with_last(last) }
        } else if 2 * n <= 7 * du && 3 * du <= n - cs {
            let groups = Groups::new(cs, n - 3 * du, n - 3 * du, du);
            let (end, last) = (groups.end(), groups.fitting(4 * du - n));
            let second = (du - end).min(n - 3 * du - last * cs) / cs;
            Self { runs: [(du + end + last * cs, second), (0, 0)], ..groups.with_last(last) }
        } else if n + cs <= 3 * du && 5 * du < 2 * n {
            Groups::new(cs, 3 * du - n, 3 * du - n, du).then(n - 2 * du)
        } else if 2 * n <= 5 * du && 2 * du <= n - cs {
            Groups::new(cs, n - 2 * du, 2 * (n - 2 * du), n - du).then(3 * du - n)
        } else {
            Self::default()
        }
    }
}

/// The whole groups of a restricted set.
struct Groups {
    zone: i32,
    per_group: i32,
    step: i32,
    /// n_group^RA.
    count: i32,
}

impl Groups {
    /// As many as fit in `span`. Each has the zones that fit in `width`, and then a `gap` for their images.
    fn new(zone: i32, width: i32, gap: i32, span: i32) -> Self {
        let per_group = width / zone;
        let step = gap + per_group * zone;
        Self { zone, per_group, step, count: span / step }
    }

    fn end(&self) -> i32 {
        self.count * self.step
    }

    /// The zones between the groups' end and `limit`.
    fn fitting(&self, limit: i32) -> i32 {
        ((limit - self.end()) / self.zone).max(0)
    }

    /// With a last group that reaches up to `limit`.
    fn then(self, limit: i32) -> Shifts {
        self.with_last(self.fitting(limit))
    }

    fn then_at_most_a_group(self, limit: i32) -> Shifts {
        self.with_last(self.fitting(limit).min(self.per_group))
    }

    fn with_last(&self, shifts: i32) -> Shifts {
        let Self { zone, per_group, step, count } = *self;
        Shifts { zone, per_group, group_step: step, grouped: per_group * count + shifts, ..Shifts::default() }
    }
}
