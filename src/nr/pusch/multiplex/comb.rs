//! Evenly spaced REs of a set.

/// Every `step`th RE of a set from its first, `count` times.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Comb {
    step: u16,
    count: u16,
}

impl Comb {
    /// The step d: all of a set that is too small for the `wanted` REs, else that many spread over it.
    pub fn spread(wanted: usize, available: usize) -> Self {
        match wanted {
            0 => Self::default(),
            _ if available == 0 => Self::default(),
            _ if wanted >= available => Self { step: 1, count: available as u16 },
            _ => Self { step: available as u16 / wanted as u16, count: wanted as u16 },
        }
    }

    /// This comb of the REs of `outer`, as a comb of the set that `outer` picks from.
    pub fn within(self, outer: Self) -> Self {
        Self { step: self.step * outer.step, ..self }
    }

    pub fn count(self) -> usize {
        self.count.into()
    }

    /// How many REs `other`, a comb of the same set, has too.
    pub fn common(self, other: Self) -> usize {
        let has = |at: &usize| at.is_multiple_of(self.step.into()) && at / usize::from(self.step) < self.count();
        if self.is_empty() { 0 } else { other.indices().filter(has).count() }
    }

    pub fn is_empty(self) -> bool {
        self.count == 0
    }

    /// Whether the REs are the set's first, with no gap.
    pub fn is_dense(self) -> bool {
        self.step <= 1
    }

    /// A function to call for each RE of the set in turn. It gives the RE's index in the comb, if any.
    pub fn picker(self) -> impl FnMut() -> Option<usize> {
        let (mut teeth, mut offered) = (self.indices().enumerate().peekable(), 0);
        move || {
            offered += 1;
            teeth.next_if(|&(_, at)| at + 1 == offered).map(|(index, _)| index)
        }
    }

    /// The REs' indices in the set.
    #[inline]
    pub fn indices(self) -> impl Iterator<Item = usize> {
        (0..self.count()).map(move |i| i * usize::from(self.step))
    }
}

/// Turns rising `indices` into a set less its `taken` REs into indices into the whole set.
#[inline]
pub(super) fn around(
    indices: impl Iterator<Item = usize>,
    mut taken: impl Iterator<Item = usize>,
) -> impl Iterator<Item = usize> {
    let (mut passed, mut next) = (0, taken.next().unwrap_or(usize::MAX));
    indices.map(move |index| {
        while next <= index + passed {
            passed += 1;
            next = taken.next().unwrap_or(usize::MAX);
        }
        index + passed
    })
}
