//! Deciding an NR slot, from a lone PUSCH to one where every type of UCI collides.

use std::hint::black_box;

use criterion::Criterion;
use ulphy::nr::overlap::{
    Ack, Bits, Candidates, Config, Indicator, Pusch, Report, Reporting, Request, ResourceSet, Scheduling, decide,
};
use ulphy::nr::pucch::{Format, Format1, Format3, MaxCodeRate, Resource};
use ulphy::nr::pusch::{Grant, McsTable};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};

pub fn bench(criterion: &mut Criterion) {
    let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 273);
    let resource = |prbs, format| [Resource::new(Allocation::contiguous(0, prbs), SymbolRange::new(0, 14), format)];
    let mut three = Format3::default();
    three.max_code_rate = Some(MaxCodeRate::R0p25);
    let (sequence, coded) = (resource(1, Format::One(Format1::new(0, 0))), resource(3, Format::Three(three)));
    let sets = [ResourceSet::new(&sequence), ResourceSet::new(&coded)];
    let mut config = Config::new(carrier, 0x4601, &sets);
    (config.multi_csi, config.simultaneous_ack_csi) = (&coded, true);

    let requests = [1, 2].map(|id| Request::new(id, sequence[0], id == 2));
    let reports = [0, 1, 2, 3].map(|id| {
        let mut report = Report::new(id, Reporting::Periodic(coded[0]), Bits::unknown(12));
        report.part2 = [8, 16, 16].map(Bits::unknown);
        report
    });
    let grant = Grant::new(0x4601, Allocation::contiguous(3, 270), McsTable::Qam64.mcs(20).unwrap());
    let puschs = [Pusch::new(&carrier, grant, Scheduling::Dynamic)];

    let mut group = criterion.benchmark_group("nr_overlap");
    for (name, has_ack, has_more, has_pusch) in [
        ("pusch", false, false, true),
        ("ack", true, false, false),
        ("ack_on_pusch", true, false, true),
        ("all_on_pucch", true, true, false),
        ("all_on_pusch", true, true, true),
    ] {
        let mut candidates = Candidates::new(3);
        candidates.ack = has_ack.then_some(Ack::indicated(Bits::unknown(4), Indicator::new(0)));
        if has_more {
            (candidates.requests, candidates.reports) = (&requests, &reports);
        }
        candidates.puschs = &puschs[..has_pusch.into()];
        group.bench_function(name, |bencher| {
            bencher.iter(|| decide(black_box(&config), black_box(&candidates)).unwrap())
        });
    }
    group.finish();
}
