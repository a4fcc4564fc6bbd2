//! LTE's procedures: from a DCI to a grant, and from HARQ-ACK, SR and CSI to a PUCCH.

use std::hint::black_box;

use criterion::Criterion;
use ulphy::lte::feedback::{Assignment, Mode, Scheduling};
use ulphy::lte::{Cell, Duplex, dci, feedback};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("lte_procedures");
    let cell = Cell::new(1, 100);
    let (ue, occasion, mut process) = (dci::Ue::new(70), dci::Occasion::new(0, 2), dci::Process::new());
    let mut format0 = dci::Format0::new(dci::riv(100, 2, 96).unwrap(), 20, false);
    group.bench_function("dci", |bencher| {
        bencher.iter(|| {
            format0.ndi ^= true;
            process.on_dci(&cell, black_box(&ue), &occasion, black_box(&format0)).unwrap()
        });
    });

    let assignments = Vec::from_iter((0..8).map(|at| {
        let subframe = [4, 5, 6, 8][usize::from(at % 4)];
        let mut assignment = Assignment::new(subframe, Scheduling::Pdcch { cce: 4 * u16::from(at) }, true);
        (assignment.serving_cell, assignment.dai) = (at / 4, at % 4);
        assignment
    }));
    let (mut ue, occasion) = (feedback::Ue::new(70), feedback::Occasion::new(2));
    for (name, duplex, mode, cells, assignments) in [
        ("fdd", Duplex::FDD, Mode::Bundling, 1, &assignments[3..4]),
        ("tdd_selection", Duplex::tdd(2).unwrap(), Mode::ChannelSelection, 2, &assignments[..]),
        ("tdd_format_3", Duplex::tdd(2).unwrap(), Mode::Format3, 2, &assignments[..]),
    ] {
        (ue.duplex, ue.mode, ue.serving_cells) = (duplex, mode, cells);
        group.bench_function(name, |bencher| {
            bencher.iter(|| black_box(&ue).decide(&cell, &occasion, black_box(assignments)).unwrap());
        });
    }
    group.finish();
}
