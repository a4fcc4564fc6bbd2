//! The LTE SRS.

use ulphy::lte::srs::{Config, Grant, Plan, Pucch, Pusch, Receiver, Subframe, Transmitter};
use ulphy::lte::{Cell, Duplex};
use ulphy::{Isa, PrbRange};

use super::without_heap;

const CELL: Cell = Cell::new(1, 100);

/// Every bandwidth of the cell on each comb, in both symbols of an UpPTS.
fn grants() -> impl Iterator<Item = Grant> {
    (0..64).map(|at| {
        let mut grant = Grant::periodic(at % 8, 0);
        (grant.duplex, grant.subframe, grant.uppts.symbols) = (Duplex::tdd(1).unwrap(), 6, 2);
        (grant.freq_hopping.b_srs, grant.sequence_hopping, grant.transmission_comb.cyclic_shift) =
            (at / 8 % 4, true, 5);
        (grant.transmission_comb.size, grant.nrof_srs_ports) = if at < 32 { (2, 4) } else { (4, 2) };
        grant
    })
}

#[test]
fn planning_transmitting_and_receiving_allocate_nothing() {
    for isa in Isa::available() {
        let (mut transmitter, mut grid) = (Transmitter::with_isa(&CELL, isa).unwrap(), CELL.grid(4).unwrap());
        let mut receiver = Receiver::with_isa(&CELL, 4, isa).unwrap();
        for grant in grants() {
            without_heap(|| {
                let plan = Plan::new(&CELL, &grant).unwrap();
                grid.clear();
                transmitter.transmit(&plan, &mut grid[..plan.grid_len()]).unwrap();
                let estimate = receiver.receive(&plan, &grid).unwrap();
                assert!(estimate.measurements().detected && estimate.prb_matrices().count() >= 4);
            });
        }
    }
}

#[test]
fn deciding_allocates_nothing() {
    let (mut config, mut subframe) = (Config::new(0, 0), Subframe::new(3, 4));
    (config.config_index, config.config_index_ap) = (Some(0), Some(0));
    (subframe.pusch, subframe.pucch) = (Some(Pusch::new(PrbRange::new(0, 4))), Some(Pucch::Csi));
    assert!(without_heap(|| config.decide(&CELL, &subframe)).unwrap().srs_dropped);
}
