//! The PRACH occasions against the tables and formulas of TS 36.211 §5.7.1.

use ulphy::lte::prach::Schedule;
use ulphy::lte::{Cell, Duplex};
use ulphy_reference::lte_prach::{Occasion, occasions};

use crate::Input;

/// Lists the occasions of a drawn configuration, which may be faulty, in two frames.
pub fn check(input: &mut Input) {
    let (tdd_config, n_prb) = (input.int(0..=7u8).checked_sub(1), input.int(6..=110));
    compare(tdd_config, input.int(0..=64), n_prb, input.size(0..=n_prb.into()) as u16, 2 * input.int(0..=511));
}

/// Returns whether the configuration exists. `first_frame` is even.
pub(super) fn compare(tdd_config: Option<u8>, index: u8, n_prb: u16, offset: u16, first_frame: u16) -> bool {
    let case = (tdd_config, index, n_prb, offset);
    let fits = |(_, all): &(usize, Vec<Occasion>)| {
        let collide = |a: &Occasion, b: &Occasion| {
            a != b && (a.frame, a.subframe) == (b.frame, b.subframe) && a.n_prb_ra.abs_diff(b.n_prb_ra) < 6
        };
        all.iter().all(|a| (0..=i64::from(n_prb) - 6).contains(&a.n_prb_ra) && !all.iter().any(|b| collide(a, b)))
    };
    let expected = occasions(tdd_config.map(usize::from), index.into(), n_prb.into(), offset.into());
    let expected = expected.ok().filter(fits).filter(|_| offset + 6 <= n_prb);
    let duplex = tdd_config.map_or(Duplex::FDD, |config| Duplex::tdd(config).unwrap());
    let schedule = Schedule::new(&Cell::new(0, n_prb), duplex, index, offset);
    assert_eq!(schedule.is_ok(), expected.is_some(), "{case:?}: {schedule:?}");
    let (Ok(schedule), Some((format, expected))) = (schedule, expected) else { return false };

    let times = || (first_frame..first_frame + 2).flat_map(|frame| (0..10).map(move |subframe| (frame, subframe)));
    let all: Vec<_> = times().flat_map(|(frame, subframe)| schedule.occasions(frame, subframe).unwrap()).collect();
    let translated = all.iter().map(|it| Occasion {
        frame: (it.frame - first_frame).into(),
        subframe: it.subframe.into(),
        f_ra: it.frequency_index.into(),
        n_prb_ra: it.prb_start.into(),
        resource: it.resource_index.into(),
    });
    assert_eq!((usize::from(schedule.format().number()), translated.collect()), (format, expected), "{case:?}");
    for (frame, subframe) in times() {
        let mut wrapped = all[0];
        wrapped.frame = (wrapped.frame + 2) % 1024;
        let next = all.iter().copied().find(|it| (it.frame, it.subframe) >= (frame, subframe));
        assert_eq!(schedule.next(frame, subframe), Ok(next.unwrap_or(wrapped)), "{case:?}");
    }
    true
}
