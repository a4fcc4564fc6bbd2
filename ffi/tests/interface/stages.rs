//! The stages of the PUSCH receivers.

use std::ptr::{null, null_mut};

use ulphy::{Complex32, Hints};
use ulphy_c::*;

use crate::support::*;

/// Walks `$rx` through the stages beside a Rust `$receiver`, on a grid of 6 PRBs with 4 allocated.
macro_rules! walk {
    ($rx:ident, $plan:ident, $receiver:ident, $planned:ident, [$($codeword:literal)?],
     $estimate:ident, $equalize:ident, $demap:ident, $channel:ident, $covariance:ident, $symbols:ident) => {
        let (grid, mut measurements) = (points(14 * 72), Default::default());
        let hints = ulphy_hints { has_frequency_offset: 1, frequency_offset_hz: 900.0, ..Default::default() };
        let [mut ours, mut theirs] = [[Complex32::ZERO; 48]; 2];
        fails!(ULPHY_ERROR_STATE, "rx", $channel($rx, 0, ..mut ours));
        ok!($estimate($rx, $plan, ..grid, &hints, &mut measurements));
        let hints = Hints::default().with_frequency_offset_hz(900.0);
        assert_measured(measurements, $receiver.estimate(&$planned, &grid, &hints).unwrap());
        ok!($channel($rx, 5, ..mut ours));
        $receiver.channel().unwrap().response(5, &mut theirs).unwrap();
        assert_eq!(ours, theirs);
        ok!($covariance($rx, 5, 3, ours.as_mut_ptr(), 1));
        $receiver.channel().unwrap().covariance(5, 3, &mut theirs[..1]).unwrap();
        assert!(ours == theirs && ours[0].re > 0.0);

        assert_ne!(unsafe { $demap($rx) }, ULPHY_OK);
        ok!($equalize($rx, ..grid, &mut measurements));
        assert_measured(measurements, $receiver.equalize(&grid).unwrap());
        let ([mut ours, mut theirs], [mut sinr, mut expected]) = ([[Complex32::ZERO; 576]; 2], [[0.0; 576]; 2]);
        ok!($symbols($rx, $($codeword,)? ours.as_mut_ptr(), sinr.as_mut_ptr(), 576));
        $receiver.symbols($($codeword)?).unwrap().write(&mut theirs, &mut expected).unwrap();
        assert_eq!((ours, sinr), (theirs, expected));
        ok!($demap($rx));

        assert_ne!(unsafe { $estimate($rx, $plan, grid.as_ptr(), 1, null(), null_mut()) }, ULPHY_OK);
        fails!(ULPHY_ERROR_STATE, "rx", $equalize($rx, ..grid, null_mut()));
    };
}

#[test]
fn nr_gives_what_rust_gives() {
    let ((c_carrier, carrier), (c_grant, grant)) = (carriers(6), crate::nr_pusch::grants());
    let planned = ulphy::nr::pusch::Plan::new(&carrier, &grant).unwrap();
    let mut receiver = ulphy::nr::pusch::Receiver::new(&carrier, 1, 1).unwrap();
    new!(plan = ulphy_nr_pusch_plan_new(), ulphy_nr_pusch_plan_free);
    ok!(ulphy_nr_pusch_plan_set(plan, &c_carrier, &c_grant));
    new!(rx = ulphy_nr_pusch_rx_new(&c_carrier, null()), ulphy_nr_pusch_rx_free);
    walk!(
        rx,
        plan,
        receiver,
        planned,
        [],
        ulphy_nr_pusch_estimate,
        ulphy_nr_pusch_equalize,
        ulphy_nr_pusch_demap,
        ulphy_nr_pusch_channel,
        ulphy_nr_pusch_covariance,
        ulphy_nr_pusch_symbols
    );
}

#[test]
fn lte_gives_what_rust_gives() {
    let ((c_cell, cell), (c_grant, grant)) = (cells(6), crate::lte_pusch::grants());
    let planned = ulphy::lte::pusch::Plan::new(&cell, &grant).unwrap();
    let mut receiver = ulphy::lte::pusch::Receiver::new(&cell, 1, 1).unwrap();
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    ok!(ulphy_lte_pusch_plan_set(plan, &c_cell, &c_grant));
    new!(rx = ulphy_lte_pusch_rx_new(&c_cell, null()), ulphy_lte_pusch_rx_free);
    walk!(
        rx,
        plan,
        receiver,
        planned,
        [0],
        ulphy_lte_pusch_estimate,
        ulphy_lte_pusch_equalize,
        ulphy_lte_pusch_demap,
        ulphy_lte_pusch_channel,
        ulphy_lte_pusch_covariance,
        ulphy_lte_pusch_symbols
    );
}
