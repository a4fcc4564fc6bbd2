//! The NR PUSCH from a grant and its payload to the grid and back, planning included.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pusch::{CgUci, Grant, Mapping, McsTable, Payload, Plan, Precoding, Ptrs, Receiver, Transmitter};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};
use ulphy::{Isa, Modulation, PrbRange};

fn cases() -> [(&'static str, Carrier, Grant); 8] {
    let grant = |allocation, ack_bits| {
        let mut grant = Grant::new(0x4601, allocation, McsTable::Qam64.mcs(12).unwrap());
        (grant.uci.ack_bits, grant.uci.csi1_bits, grant.uci.csi2_bits) = (ack_bits, 11, 20);
        grant
    };
    let licensed = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
    let mut shared = licensed;
    shared.interlaced = true;

    let mut carry_over = grant(Allocation::hopping(0, 20, 30), 4);
    (carry_over.mapping, carry_over.symbols) = (Mapping::B, SymbolRange::new(0, 3));
    let interlaced = grant(Allocation::interlaced(Interlaces::new(&[1, 2]).unwrap(), PrbRange::new(0, 51)), 2);
    let mut configured = interlaced;
    (configured.transform_precoding, configured.uci.cg_uci) = (true, Some(CgUci::default()));
    let mut on_ports = grant(Allocation::contiguous(0, 20), 2);
    on_ports.precoding = Some(Precoding::new(4, 17));
    let mut groups = grant(Allocation::contiguous(0, 20), 2);
    (groups.transform_precoding, groups.ptrs) = (true, Some(Ptrs::default()));
    let mut low_papr = groups;
    (low_papr.mcs.modulation, low_papr.dmrs.low_papr_type2, low_papr.ptrs) = (Modulation::Pi2Bpsk, true, None);
    [
        ("20prb_4_ports", licensed, on_ports),
        ("20prb_ptrs_groups", licensed, groups),
        ("20prb_low_papr_type2", licensed, low_papr),
        ("20prb", licensed, grant(Allocation::contiguous(0, 20), 2)),
        ("20prb_hopping", licensed, grant(Allocation::hopping(0, 20, 30), 4)),
        ("20prb_carry_over", licensed, carry_over),
        ("2_interlaces", shared, interlaced),
        ("2_interlaces_precoded_cg_uci", shared, configured),
    ]
}

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("nr_pusch");
    for (name, carrier, grant) in cases() {
        let mut data = vec![0; Plan::new(&carrier, &grant).unwrap().block_bits() / 8];
        fastrand::Rng::with_seed(1).fill(&mut data);
        let payload = Payload::new(&data).with_ack(&[0x90]).with_csi(&[0x5a; 2], &[0xc3; 3]);
        let ports = Plan::new(&carrier, &grant).unwrap().ports();
        let mut grid = carrier.grid(ports).unwrap();
        for isa in Isa::available() {
            let mut transmitter = Transmitter::with_isa(&carrier, 1, isa).unwrap();
            group.bench_function(BenchmarkId::new(name, isa), |bencher| {
                bencher.iter(|| {
                    let plan = Plan::new(&carrier, black_box(&grant)).unwrap();
                    transmitter.transmit(&plan, black_box(&payload), black_box(&mut grid)).unwrap();
                });
            });
            let (mut receiver, mut out) = (Receiver::with_isa(&carrier, ports, 1, isa).unwrap(), data.clone());
            transmitter.transmit(&Plan::new(&carrier, &grant).unwrap(), &payload, &mut grid).unwrap();
            group.bench_function(BenchmarkId::new(format!("{name}/receive"), isa), |bencher| {
                bencher.iter(|| {
                    let plan = Plan::new(&carrier, black_box(&grant)).unwrap();
                    let mut reception = receiver.receive(&plan, black_box(&grid)).unwrap();
                    let control = [reception.ack(&mut [0]), reception.csi1(&mut [0; 2]), reception.csi2(&mut [0; 3])];
                    (control.map(Result::unwrap), reception.data(&mut out, None).unwrap())
                });
            });
        }
    }
}
