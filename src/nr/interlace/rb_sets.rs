//! RB sets and the guard bands between them (TS 38.214 §7).

use crate::error::{Error, check_range, require};
use crate::nr::{Carrier, SubcarrierSpacing};
use crate::signal::PrbRange;

const CLAUSE: &str = "TS 38.214 §7";
const MAX_SETS: usize = 5;
/// The greatest `nrofCRBs` (TS 38.331 `GuardBand`).
const MAX_GUARD_PRBS: u16 = 15;

/// Each spacing in kHz with the sizes of its sets and guards in turn (TS 38.101-1 Table 5.3.3-2).
const NOMINAL: [(u32, &[u16]); 9] = [
    (15, &[105, 6, 105]),
    (30, &[50, 6, 50]),
    (30, &[50, 6, 50, 6, 50]),
    (30, &[50, 6, 50, 5, 50, 6, 50]),
    (30, &[50, 6, 50, 6, 49, 6, 50, 6, 50]),
    (60, &[23, 5, 23]),
    (60, &[23, 5, 23, 5, 23]),
    (60, &[23, 5, 23, 5, 23, 5, 23]),
    (60, &[23, 5, 23, 5, 23, 5, 23, 5, 23]),
];

/// The RB sets of a carrier's bandwidth part, numbered from 0 within it. Each is an LBT channel of about 20 MHz.
///
/// ```
/// use ulphy::PrbRange;
/// use ulphy::nr::interlace::RbSets;
/// use ulphy::nr::{Carrier, SubcarrierSpacing};
///
/// let sets = RbSets::nominal(&Carrier::new(1, SubcarrierSpacing::Khz30, 162))?;
/// assert_eq!(sets.count(), 3);
/// assert_eq!(sets.span(1, 2)?, PrbRange::new(56, 50 + 6 + 50));
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "LBT")]
pub struct RbSets {
    /// Counted from the part's start.
    sets: [PrbRange; MAX_SETS],
    count: u8,
    pub(super) spacing: SubcarrierSpacing,
    /// The first CRB of the bandwidth part.
    start_crb: u16,
}

impl RbSets {
    /// The sets between the nominal guard bands, which hold unless `intraCellGuardBandsUL-List` is configured.
    ///
    /// A carrier of up to 20 MHz is one set. A wider one must have a size of TS 38.101-1 Table 5.3.3-2.
    pub fn nominal(carrier: &Carrier) -> Result<Self, Error> {
        carrier.validate()?;
        Self::whole(carrier, between(carrier, nominal_guards(carrier)?))
    }

    /// The sets between up to four configured `guards` (`startCRB`, `nrofCRBs`), which rise, are counted from the
    /// carrier's first PRB and have at most 15 PRBs each.
    ///
    /// If every guard band has size 0, the RB sets are adjacent. An empty list makes the carrier one RB set.
    pub fn with_guards(carrier: &Carrier, guards: &[PrbRange]) -> Result<Self, Error> {
        carrier.validate()?;
        check_guards(carrier, guards)?;
        Self::whole(carrier, between(carrier, guards.iter().copied()))
    }

    /// How many sets the bandwidth part has, 1..=5.
    pub const fn count(&self) -> u8 {
        self.count
    }

    /// The PRBs of set `index`, counted from the start of the bandwidth part.
    pub fn set(&self, index: u8) -> Result<PrbRange, Error> {
        self.span(index, 1)
    }

    /// `count` sets from `start` on with the guards between them, as
    /// [`Allocation::interlaced`](crate::nr::Allocation::interlaced) takes them.
    pub fn span(&self, start: u8, count: u8) -> Result<PrbRange, Error> {
        check_range("rb_sets.start", start, 0..=self.count - 1, CLAUSE)?;
        check_range("rb_sets.count", count, 1..=self.count - start, CLAUSE)?;
        let (first, last) = (self.sets[usize::from(start)], self.sets[usize::from(start + count - 1)]);
        Ok(PrbRange::new(first.start, end(last) - first.start))
    }

    /// The nominal RB sets whose centres lie in the bandwidth part, clipped to it. A bandwidth part that is aligned
    /// with configured guard bands may not contain a nominal RB set completely.
    pub(super) fn nominal_within(carrier: &Carrier) -> Result<Self, Error> {
        carrier.validate()?;
        let bwp = carrier.bandwidth_part();
        let sets = between(carrier, nominal_guards(carrier)?).filter(|set| holds(bwp, set.start + set.count / 2));
        let sets = Self::collect(carrier, sets.map(|set| overlap(set, bwp)));
        require(sets.count > 0, "carrier.bwp", "must hold an RB set", CLAUSE).and(Ok(sets))
    }

    /// Set `index` alone.
    pub(super) fn only(&self, index: u8) -> Result<Self, Error> {
        let mut sets = [PrbRange::new(0, 0); MAX_SETS];
        sets[0] = self.set(index)?;
        Ok(Self { sets, count: 1, ..*self })
    }

    /// The lowest set that holds one of these CRBs.
    pub(super) fn lowest_meeting(&self, crbs: &[u16]) -> Option<u8> {
        let prbs = crbs.iter().filter_map(|crb| crb.checked_sub(self.start_crb));
        (0..self.count).find(|&index| prbs.clone().any(|prb| holds(self.sets[usize::from(index)], prb)))
    }

    /// The part of `span` in each set together with the guard above it.
    pub(crate) fn divide(&self, span: PrbRange) -> impl Iterator<Item = PrbRange> {
        let sets = &self.sets[..usize::from(self.count)];
        sets.iter().enumerate().map(move |(index, &set)| {
            let next = sets.get(index + 1).map_or(end(set), |next| next.start);
            overlap(PrbRange::new(set.start, next - set.start), span)
        })
    }

    /// Whether these are sets of a valid `carrier`'s bandwidth part.
    pub(crate) fn belong_to(&self, carrier: &Carrier) -> bool {
        let bwp = carrier.bandwidth_part();
        let size = end(self.sets[usize::from(self.count) - 1]);
        (self.spacing, self.start_crb, size) == (carrier.spacing, carrier.start_crb + bwp.start, bwp.count)
    }

    /// Those of the carrier's `sets` that make up its bandwidth part.
    fn whole(carrier: &Carrier, sets: impl Iterator<Item = PrbRange> + Clone) -> Result<Self, Error> {
        let bwp = carrier.bandwidth_part();
        if !sets.clone().any(|set| set.start == bwp.start) {
            return Err(Error::not_allowed("carrier.bwp.start", bwp.start, "the first PRB of an RB set", CLAUSE));
        }
        if !sets.clone().any(|set| end(set) == end(bwp)) {
            return Err(Error::not_allowed("carrier.bwp.count", bwp.count, "a size that ends with an RB set", CLAUSE));
        }
        Ok(Self::collect(carrier, sets.filter(|set| holds(bwp, set.start))))
    }

    fn collect(carrier: &Carrier, within_bwp: impl Iterator<Item = PrbRange>) -> Self {
        let first = carrier.bandwidth_part().start;
        let (mut sets, mut count) = ([PrbRange::new(0, 0); MAX_SETS], 0);
        for (place, set) in sets.iter_mut().zip(within_bwp) {
            *place = PrbRange::new(set.start - first, set.count);
            count += 1;
        }
        Self { sets, count, spacing: carrier.spacing, start_crb: carrier.start_crb + first }
    }
}

fn end(range: PrbRange) -> u16 {
    range.start + range.count
}

fn holds(range: PrbRange, prb: u16) -> bool {
    (range.start..end(range)).contains(&prb)
}

fn overlap(a: PrbRange, b: PrbRange) -> PrbRange {
    let start = a.start.max(b.start);
    PrbRange::new(start, end(a).min(end(b)).saturating_sub(start))
}

/// The carrier's sets around checked `guards`.
fn between(
    carrier: &Carrier,
    guards: impl Iterator<Item = PrbRange> + Clone,
) -> impl Iterator<Item = PrbRange> + Clone {
    let starts = [0].into_iter().chain(guards.clone().map(end));
    let ends = guards.map(|guard| guard.start).chain([carrier.n_prb]);
    starts.zip(ends).map(|(start, end)| PrbRange::new(start, end - start))
}

/// The PRBs of a 20 MHz carrier (TS 38.101-1 Table 5.3.2-1), and the narrowest guard band.
fn channel_and_guard(carrier: &Carrier) -> Result<(u16, u16), Error> {
    match carrier.spacing {
        SubcarrierSpacing::Khz15 => Ok((106, 6)),
        SubcarrierSpacing::Khz30 => Ok((51, 5)),
        SubcarrierSpacing::Khz60 => Ok((24, 5)),
        other => Err(Error::not_allowed("carrier.scs_khz", other.khz(), "15, 30 or 60 for RB sets", CLAUSE)),
    }
}

fn nominal_guards(carrier: &Carrier) -> Result<impl Iterator<Item = PrbRange> + Clone + use<>, Error> {
    let fits =
        |(khz, sizes): &(u32, &[u16])| *khz == carrier.spacing.khz() && carrier.n_prb == sizes.iter().sum::<u16>();
    let sizes = NOMINAL.into_iter().find(fits).map_or(&[][..], |(_, sizes)| sizes);
    if sizes.is_empty() && carrier.n_prb > channel_and_guard(carrier)?.0 {
        let allowed = "that of a 40, 60, 80 or 100 MHz carrier, or at most 20 MHz, for nominal guard bands";
        return Err(Error::not_allowed("carrier.n_prb", carrier.n_prb, allowed, "TS 38.101-1 Table 5.3.3-2"));
    }
    Ok((1..sizes.len()).step_by(2).map(|at| PrbRange::new(sizes[..at].iter().sum(), sizes[at])))
}

fn check_guards(carrier: &Carrier, guards: &[PrbRange]) -> Result<(), Error> {
    check_range("guards", guards.len(), 0..=MAX_SETS - 1, "TS 38.331 IntraCellGuardBandsPerSCS")?;
    let narrowest = channel_and_guard(carrier)?.1;
    let touching = guards.iter().all(|guard| guard.count == 0);
    let mut nominal = nominal_guards(carrier).into_iter().flatten();
    let mut set_start = 0;
    for &guard in guards {
        let least = if touching { 0 } else { nominal.next().map_or(narrowest, |nominal| nominal.count) };
        check_range("guards.start", guard.start, set_start + 1..=carrier.n_prb - 1, CLAUSE)?;
        let most = MAX_GUARD_PRBS.min(carrier.n_prb - 1 - guard.start);
        check_range("guards.count", guard.count, least..=most, "TS 38.214 §7, TS 38.331 GuardBand")?;
        set_start = end(guard);
    }
    if touching && !guards.is_empty() { check_touching_sets(carrier, guards) } else { Ok(()) }
}

fn check_touching_sets(carrier: &Carrier, guards: &[PrbRange]) -> Result<(), Error> {
    let mut sizes = between(carrier, guards.iter().copied()).map(|set| set.count);
    let (fit, rule) = match carrier.spacing {
        SubcarrierSpacing::Khz15 => {
            (sizes.all(|size| (100..=110).contains(&size)), "of size 0 must leave sets of 100 to 110 PRBs")
        }
        SubcarrierSpacing::Khz30 => (
            sizes.clone().filter(|&size| size == 56).count() <= 1 && sizes.all(|size| (50..=56).contains(&size)),
            "of size 0 must leave sets of 50 to 55 PRBs, of which one may have 56",
        ),
        _ => return Ok(()),
    };
    require(fit, "guards", rule, CLAUSE)
}
