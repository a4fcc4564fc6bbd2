//! The schedule of a repeated NR PUSCH.

use std::hint::black_box;

use criterion::Criterion;
use ulphy::nr::pusch::{Grant, McsTable};
use ulphy::nr::repetition::{Repetition, Schedule};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};

pub fn bench(criterion: &mut Criterion) {
    let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
    let mut grant = Grant::new(1, Allocation::hopping(0, 4, 47), McsTable::Qam64.mcs(2).unwrap());
    let mut repetition = Repetition::new(8);
    (grant.uci.ack_bits, repetition.inter_slot_hopping) = (2, true);
    criterion.bench_function("nr_repetition/schedule", |bencher| {
        bencher.iter(|| {
            let schedule = Schedule::new(black_box(&carrier), black_box(&grant), black_box(&repetition)).unwrap();
            schedule.occasions().for_each(|occasion| _ = black_box(occasion));
        });
    });
}
