//! Each invalid field and buffer of the LTE PUSCH gets an error that names it, and the output stays untouched.

mod support;

use support::assert_names;
use ulphy::lte::Cell;
use ulphy::lte::pusch::{
    Allocation, Autonomous, AutonomousStart, BlockSize, Codeword, Grant, Hopping, HoppingMode, InitialTransmission,
    Laa, Overflow, PartialMode, Payload, Plan, Precoding, Slot, StartPosition, Subslot, SubslotScheduling, Timing,
    Transmitter, Ulsch, UpPts,
};
use ulphy::{Complex32, CyclicPrefix, Modulation, PrbRange};

const CELL: Cell = Cell::new(1, 50);
const CODEWORD: Codeword = Codeword::with_block_bits(Modulation::Qpsk, 936);
const NO_DATA: Codeword = Codeword::control_only(Modulation::Qpsk);

fn valid(timing: Timing) -> Grant {
    let laa = matches!(timing, Timing::Laa(_) | Timing::Autonomous(_));
    let allocation = if laa { interlaced(&[0]) } else { Allocation::contiguous(0, 10) };
    let mut grant = Grant::new(0x4601, allocation, CODEWORD);
    (grant.subframe, grant.timing) = (1, timing);
    grant
}

fn subframe() -> Grant {
    valid(Timing::Subframe)
}

fn subslot() -> Grant {
    valid(Timing::Subslot(Subslot::new(0, 0)))
}

fn laa(mode: PartialMode) -> Grant {
    let mut laa = Laa::default();
    laa.mode = mode;
    valid(Timing::Laa(laa))
}

fn autonomous() -> Grant {
    valid(Timing::Autonomous(Autonomous::default()))
}

fn interlaced(indices: &[u8]) -> Allocation {
    Allocation::interlaced(indices).unwrap()
}

fn second(grant: &mut Grant) -> &mut Codeword {
    grant.second_codeword.get_or_insert(CODEWORD)
}

fn ulsch(codeword: &mut Codeword) -> &mut Ulsch {
    codeword.ulsch.as_mut().unwrap()
}

/// Asserts that `base` is accepted, and refused for `field` after `spoil`.
#[track_caller]
fn refuses(base: Grant, field: &str, spoil: impl FnOnce(&mut Grant)) {
    let mut grant = base;
    Plan::new(&CELL, &grant).unwrap();
    spoil(&mut grant);
    assert_names(field, Plan::new(&CELL, &grant));
}

#[test]
fn a_message_gives_the_value_and_what_is_allowed() {
    let mut grant = subframe();
    grant.allocation = Allocation::contiguous(45, 10);
    let message = Plan::new(&CELL, &grant).unwrap_err().to_string();
    assert!(message.starts_with("prb.count is 10, outside 1..=5 (TS 36.213"), "{message}");
}

#[test]
fn cell_fields() {
    for (field, cell) in
        [("cell.id", Cell::new(504, 50)), ("cell.n_prb", Cell::new(1, 5)), ("cell.n_prb", Cell::new(1, 111))]
    {
        assert_names(field, Plan::new(&cell, &subframe()));
        assert_names(field, Transmitter::new(&cell, 1));
        assert_names(field, cell.grid(1));
    }
    assert_names("cell.n_prb", Plan::new(&Cell::new(1, 75), &autonomous()));
    let mut extended = CELL;
    extended.cyclic_prefix = CyclicPrefix::Extended;
    for grant in [subslot(), laa(PartialMode::Mode0), autonomous()] {
        assert_names("cell.cp", Plan::new(&extended, &grant));
    }
}

#[test]
fn allocation_fields() {
    refuses(subframe(), "prb.start", |grant| grant.allocation = Allocation::contiguous(50, 1));
    for count in [0, 7, u16::MAX] {
        refuses(subframe(), "prb.count", |grant| grant.allocation = Allocation::contiguous(1, count));
    }
    refuses(subframe(), "prb.second_hop", |grant| grant.allocation = Allocation::hopping(0, 10, 41));
    refuses(subslot(), "prb.second_hop", |grant| grant.allocation = Allocation::hopping(0, 10, 20));
    refuses(subframe(), "interlace", |grant| grant.allocation = interlaced(&[0]));
    refuses(laa(PartialMode::Mode0), "interlace", |grant| grant.timing = subslot().timing);
    refuses(autonomous(), "prb", |grant| grant.allocation = Allocation::contiguous(0, 10));
    refuses(autonomous(), "interlace.indices", |grant| grant.allocation = interlaced(&[5]));

    let mut seventy_prbs = autonomous();
    seventy_prbs.allocation = interlaced(&[0, 1, 2, 3, 4, 5, 6]);
    assert_names("interlace.indices", Plan::new(&Cell::new(1, 100), &seventy_prbs));
}

#[test]
fn cluster_fields() {
    let clustered = |[a, b, c, d]: [u16; 4]| Allocation::clustered(PrbRange::new(a, b), PrbRange::new(c, d));
    let mut base = subframe();
    base.allocation = clustered([3, 6, 48, 2]);
    for (field, numbers) in [
        ("clusters.first.start", [4, 6, 48, 2]),
        ("clusters.first.count", [3, 0, 48, 2]),
        ("clusters.first.count", [3, 4, 48, 2]),
        ("clusters.second.start", [3, 6, 9, 3]),
        ("clusters.second.start", [12, 6, 0, 3]),
        ("clusters.second.count", [3, 6, 48, 3]),
        ("clusters.second.count", [3, 6, 48, u16::MAX]),
        ("clusters", [3, 9, 48, 2]),
    ] {
        refuses(base, field, |grant| grant.allocation = clustered(numbers));
    }
    refuses(base, "clusters", |grant| grant.timing = subslot().timing);
    refuses(base, "hopping", |grant| grant.hopping = Some(Hopping::new(0)));
    assert_names("cell.n_prb", Allocation::from_cluster_field(5, 0));
    assert_names("clusters", subframe().allocation.cluster_field(50));
}

#[test]
fn hopping_fields() {
    let [type_1, type_2] = [0b10, 0b11].map(|dci_field| {
        let (mut grant, mut hopping) = (subframe(), Hopping::new(dci_field));
        (hopping.mode, hopping.offset, hopping.n_sb) = (HoppingMode::IntraAndInterSubframe, 9, 4);
        (grant.allocation, grant.hopping) = (Allocation::contiguous(5, 10), Some(hopping));
        grant
    });
    for base in [type_1, type_2] {
        refuses(base, "hopping.dci_field", |grant| grant.hopping.as_mut().unwrap().dci_field = 4);
        refuses(base, "hopping.n_sb", |grant| grant.hopping.as_mut().unwrap().n_sb = 0);
        refuses(base, "hopping.offset", |grant| grant.hopping.as_mut().unwrap().offset = 49);
        refuses(base, "hopping", |grant| grant.timing = subslot().timing);
        refuses(base, "frame", |grant| grant.frame = 1024);
        refuses(base, "prb.second_hop", |grant| grant.allocation = Allocation::hopping(5, 10, 20));
        refuses(base, "prb.count", |grant| grant.allocation = Allocation::contiguous(5, 12));
        // Below the band, above it, and torn apart by a hop.
        for start in [4, 36, 20] {
            refuses(base, "prb.start", |grant| grant.allocation = Allocation::contiguous(start, 10));
        }
    }
}

#[test]
fn precoding_fields() {
    let precoding = |ports, tpmi| Some(Precoding::new(ports, tpmi));
    refuses(subframe(), "precoding.ports", |grant| grant.precoding = precoding(3, 0));
    refuses(subframe(), "precoding.tpmi", |grant| grant.precoding = precoding(2, 6));
    let mut two_layers = subslot();
    (two_layers.codeword.layers, two_layers.precoding) = (2, precoding(2, 0));
    refuses(two_layers, "precoding.ports", |grant| grant.timing = Timing::Subframe);
    refuses(two_layers, "precoding.ports", |grant| grant.codeword.layers = 4);
    refuses(subslot(), "layers", |grant| grant.codeword.layers = 3);
    refuses(subframe(), "layers", |grant| grant.codeword.layers = 4);
}

#[test]
fn timing_fields() {
    let refuses_timing = |field, timing| assert_names(field, Plan::new(&CELL, &valid(timing)));
    refuses(subframe(), "subframe", |grant| grant.subframe = 10);
    refuses_timing("slot.index", Timing::Slot(Slot::new(2)));
    refuses_timing("subslot.index", Timing::Subslot(Subslot::new(6, 0)));
    for (index, pattern) in [(1, 4), (0, 0b10), (3, 0b11)] {
        refuses_timing("subslot.dmrs_pattern", Timing::Subslot(Subslot::new(index, pattern)));
    }
    let mut every = Subslot::new(1, 0b01);
    every.scheduling = SubslotScheduling::EverySubslot;
    refuses_timing("subslot.dmrs_pattern", Timing::Subslot(every));

    refuses_timing("uppts.symbols", Timing::UpPts(UpPts::new(1)));
    refuses_timing("uppts.symbols", Timing::UpPts(UpPts::new(6)));
    refuses(valid(Timing::UpPts(UpPts::new(5))), "subframe", |grant| grant.subframe = 2);
    refuses(valid(Timing::UpPts(UpPts::new(5))), "srs", |grant| grant.srs = true);

    let mut late = Laa::default();
    late.start = StartPosition::After25UsAndAdvance { timing_advance: 1441 };
    refuses_timing("laa.timing_advance", Timing::Laa(late));
    let [mut process, mut start] = [Autonomous::default(); 2];
    (process.harq_process, start.start) = (16, AutonomousStart::AfterUs(17));
    refuses_timing("aul.harq_process", Timing::Autonomous(process));
    refuses_timing("aul.start", Timing::Autonomous(start));
}

#[test]
fn codeword_fields() {
    for prefix in ["", "second_codeword."] {
        let refuses = |field: &str, spoil: &dyn Fn(&mut Codeword)| {
            refuses(subframe(), &format!("{prefix}{field}"), |grant| {
                spoil(if prefix.is_empty() { &mut grant.codeword } else { second(grant) })
            });
        };
        refuses("modulation", &|codeword| codeword.modulation = Modulation::Pi2Bpsk);
        refuses("layers", &|codeword| codeword.layers = 0);
        refuses("layers", &|codeword| codeword.layers = 3);
        refuses("rv", &|codeword| ulsch(codeword).rv = 4);
        for bits in [0, 100, u32::MAX - 7] {
            refuses("data", &|codeword| ulsch(codeword).size = BlockSize::Bits(bits));
        }
        for (field, prbs, symbols) in [("initial.prbs", 0, 12), ("initial.prbs", 111, 12), ("initial.symbols", 1, 13)] {
            refuses(field, &|codeword| ulsch(codeword).initial = Some(InitialTransmission { prbs, symbols }));
        }
    }
    refuses(subframe(), "second_codeword.layers", |g| (g.codeword.layers, g.second_codeword) = (2, Some(CODEWORD)));
    refuses(subframe(), "second_codeword", |grant| grant.second_codeword = Some(NO_DATA));
    refuses(subslot(), "second_codeword", |grant| grant.second_codeword = Some(CODEWORD));
    refuses(autonomous(), "second_codeword.rv", |grant| ulsch(second(grant)).rv = 2);
}

#[test]
fn dmrs_fields() {
    refuses(subframe(), "dmrs.cyclic_shift", |grant| grant.dmrs.cyclic_shift = 8);
    refuses(subframe(), "dmrs.dci_cyclic_shift", |grant| grant.dmrs.dci_cyclic_shift = 8);
    refuses(subslot(), "dmrs.dci_cyclic_shift", |grant| grant.dmrs.dci_cyclic_shift = 2);
    refuses(subframe(), "dmrs.delta_ss", |grant| grant.dmrs.delta_ss = 30);
    refuses(subframe(), "dmrs.n_id", |grant| grant.dmrs.n_id = Some(510));
    refuses(subframe(), "dmrs.shift_n_id", |grant| grant.dmrs.shift_n_id = Some(510));
}

#[test]
fn uci_fields() {
    refuses(subframe(), "ack", |grant| grant.uci.ack_bits = 1025);
    refuses(subframe(), "ri", |grant| grant.uci.ri_bits = 1025);
    refuses(subframe(), "cqi", |grant| grant.uci.cqi_bits = 8193);
    refuses(subframe(), "ack_bundled", |grant| grant.uci.ack_bundled = Some(0));
    refuses(subframe(), "ack_bundled", |grant| (grant.uci.ack_bits, grant.uci.ack_bundled) = (3, Some(1)));
    refuses(subframe(), "cqi_min_bits", |grant| grant.uci.cqi_min_bits = Some(0));
    let mut reserved = subframe();
    let beta = &mut reserved.uci.beta_index;
    (beta.ack, beta.ri, beta.cqi, beta.aul) = (16, 13, 1, 16);
    refuses(reserved, "beta_index.ack", |grant| grant.uci.ack_bits = 1);
    refuses(reserved, "beta_index.ri", |grant| grant.uci.ri_bits = 1);
    refuses(reserved, "beta_index.cqi", |grant| grant.uci.cqi_bits = 4);
    refuses(autonomous(), "beta_index.aul", |grant| grant.uci.beta_index.aul = 16);
    refuses(laa(PartialMode::Mode0), "ack", |grant| grant.uci.ack_bits = 1);
    refuses(autonomous(), "ri", |grant| grant.uci.ri_bits = 1);
    refuses(autonomous(), "cqi", |grant| grant.uci.cqi_bits = 4);

    refuses(subframe(), "cqi", |grant| grant.codeword = NO_DATA);
    for base in [laa(PartialMode::Mode1), valid(Timing::UpPts(UpPts::new(4)))] {
        refuses(base, "data", |grant| (grant.codeword, grant.uci.cqi_bits) = (NO_DATA, 20));
    }
    refuses(autonomous(), "data", |grant| grant.codeword = NO_DATA);
}

#[test]
fn uci_that_overflows_the_interleaver() {
    let [mut mode_1, mut aul] = [laa(PartialMode::Mode1), autonomous()];
    (mode_1.uci.overflow, aul.uci.overflow, aul.uci.beta_index.aul) = (Overflow::Refuse, Overflow::Refuse, 0);
    refuses(mode_1, "ri", |grant| grant.uci.ri_bits = 20);
    refuses(mode_1, "cqi", |grant| grant.uci.cqi_bits = 192);
    refuses(aul, "aul", |grant| grant.uci.beta_index.aul = 12);

    let two_columns = valid(Timing::UpPts(UpPts::new(2)));
    refuses(two_columns, "ack", |grant| grant.uci.ack_bits = 1);
    refuses(two_columns, "ri", |grant| (grant.uci.ri_bits, grant.uci.overflow) = (100, Overflow::Drop));
}

#[test]
fn transmitter_buffers() {
    let mut grant = subframe();
    grant.second_codeword = Some(CODEWORD);
    (grant.uci.ack_bits, grant.uci.ri_bits, grant.uci.cqi_bits) = (1, 8, 9);
    let plan = Plan::new(&CELL, &grant).unwrap();
    let data = vec![0; plan.block_bits(0) / 8];
    let with_data = |data| Payload::new(data).with_ack(&[0]).with_csi(&[0], &[0; 2]);
    let payload = with_data(&data).with_second_data(&data);
    let mut transmitter = Transmitter::new(&CELL, 2).unwrap();
    let mut grid = vec![Complex32::I; 2 * CELL.symbols() * CELL.subcarriers()];
    let mut codeword = vec![0xa5; plan.codeword_bits(0) / 8];

    for (field, payload) in [
        ("data", with_data(&data[1..]).with_second_data(&data)),
        ("second_codeword.data", with_data(&data)),
        ("ack", payload.with_ack(&[])),
        ("ri", payload.with_csi(&[0; 2], &[0; 2])),
        ("cqi", payload.with_csi(&[0], &[0])),
    ] {
        assert_names(field, transmitter.transmit(&plan, &payload, &mut grid));
        assert_names(field, transmitter.codeword(&plan, &payload, 0, &mut codeword));
    }
    assert_names("grid", transmitter.transmit(&plan, &payload, &mut grid[1..]));
    assert_names("grid", transmitter.withhold_first_slot(&plan, &mut grid[1..]));
    assert_names("laa.mode", transmitter.withhold_first_slot(&plan, &mut grid));
    assert_names("codeword", transmitter.codeword(&plan, &payload, 0, &mut codeword[1..]));
    assert_names("codeword", transmitter.codeword(&plan, &payload, 2, &mut codeword));
    assert!(grid.iter().all(|&element| element == Complex32::I) && codeword.iter().all(|&byte| byte == 0xa5));

    transmitter.transmit(&plan, &payload, &mut grid).unwrap();
    transmitter.codeword(&plan, &payload, 1, &mut codeword).unwrap();
}

#[test]
fn a_plan_that_the_transmitter_was_not_built_for() {
    assert_names("max_layers", Transmitter::new(&CELL, 0));
    assert_names("max_layers", Transmitter::new(&CELL, 5));
    let mut transmitter = Transmitter::new(&CELL, 1).unwrap();
    let (mut two_layers, mut extended) = (subframe(), CELL);
    (two_layers.codeword.layers, extended.cyclic_prefix) = (2, CyclicPrefix::Extended);
    for (field, cell, grant) in
        [("layers", CELL, two_layers), ("cell.n_prb", Cell::new(1, 51), subframe()), ("cell.cp", extended, subframe())]
    {
        let plan = Plan::new(&cell, &grant).unwrap();
        let (data, mut grid) = (vec![0; plan.block_bits(0) / 8], cell.grid(plan.layers()).unwrap());
        assert_names(field, transmitter.transmit(&plan, &Payload::new(&data), &mut grid));
        assert!(grid.iter().all(|&element| element == Complex32::ZERO));
    }
}
