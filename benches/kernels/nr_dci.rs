//! From NR's DCI to a grant.

use std::hint::black_box;

use criterion::Criterion;
use ulphy::nr::dci::{self, Dci, Format, Occasion, Process, PtrsConfig, Ue};
use ulphy::nr::{Carrier, SubcarrierSpacing};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("nr_dci");
    let (carrier, mut ue) = (Carrier::new(1, SubcarrierSpacing::Khz30, 273), Ue::new(70));
    (ue.mimo.srs_ports, ue.mimo.max_rank, ue.dmrs_a.ptrs) = ([4; 4], 4, Some(PtrsConfig::default()));
    for (name, format, precoding) in [("format_0_0", Format::F0_0, 0), ("format_0_1", Format::F0_1, 11)] {
        let (mut dci, mut process) =
            (Dci::new(format, dci::riv(273, 2, 270).unwrap().into(), 20, false), Process::new());
        dci.precoding = precoding;
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                dci.ndi ^= true;
                process.on_dci(&carrier, black_box(&ue), &Occasion::new(0, 2), black_box(&dci)).unwrap()
            });
        });
    }
    group.finish();
}
