//! Each invalid field and buffer of the NR PUSCH gets an error that names it, and the output stays untouched.

mod support;

use support::assert_names;
use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pusch::multiplex::{Demand, Layout, Multiplexer, Streams, Symbol};
use ulphy::nr::pusch::{
    BetaIndices, CgUci, CodeBlockGroups, CodeRate, DmrsType, Grant, Mapping, McsTable, Payload, Plan, Precoding, Ptrs,
    Transmitter, Ulsch, limited_buffer_bits,
};
use ulphy::nr::{Allocation, Carrier, PrbBitmap, RbgSize, SubcarrierSpacing, SymbolRange};
use ulphy::{Complex32, CyclicPrefix, Modulation, PrbRange};

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);

fn valid() -> Grant {
    Grant::new(0x4601, Allocation::contiguous(0, 10), McsTable::Qam64.mcs(10).unwrap())
}

fn ulsch(grant: &mut Grant) -> &mut Ulsch {
    grant.ulsch.get_or_insert_default()
}

fn ptrs(grant: &mut Grant) -> &mut Ptrs {
    grant.ptrs.get_or_insert_default()
}

/// Asserts that `base` is accepted, and refused for `field` after `spoil`.
#[track_caller]
fn refuses(base: Grant, field: &str, spoil: impl FnOnce(&mut Grant)) {
    let mut grant = base;
    Plan::new(&CARRIER, &grant).unwrap();
    spoil(&mut grant);
    assert_names(field, Plan::new(&CARRIER, &grant));
}

#[test]
fn a_message_gives_the_value_and_what_is_allowed() {
    let mut grant = valid();
    grant.allocation = Allocation::contiguous(45, 10);
    let message = Plan::new(&CARRIER, &grant).unwrap_err().to_string();
    assert_eq!(message, "prb.count is 10, outside 1..=6 (TS 38.211 §4.4.4.4)");
}

#[test]
fn carrier_fields() {
    let refuses = |field, spoil: fn(&mut Carrier)| {
        let mut carrier = CARRIER;
        spoil(&mut carrier);
        assert_names(field, Plan::new(&carrier, &valid()));
        assert_names(field, Transmitter::new(&carrier, 1));
        assert_names(field, carrier.grid(1));
    };
    refuses("carrier.cell_id", |carrier| carrier.cell_id = 1008);
    refuses("carrier.n_prb", |carrier| carrier.n_prb = 0);
    refuses("carrier.n_prb", |carrier| carrier.n_prb = 276);
    refuses("carrier.start_crb", |carrier| carrier.start_crb = 2200);
    refuses("carrier.cp", |carrier| carrier.cyclic_prefix = CyclicPrefix::Extended);
    refuses("carrier.bwp.start", |carrier| carrier.bwp = Some(PrbRange::new(51, 1)));
    refuses("carrier.bwp.count", |carrier| carrier.bwp = Some(PrbRange::new(1, 51)));
    refuses("carrier.bwp.count", |carrier| carrier.bwp = Some(PrbRange::new(1, 0)));
    assert_names("carrier.scs_khz", SubcarrierSpacing::from_khz(240));
}

#[test]
fn allocation_fields() {
    refuses(valid(), "slot", |grant| grant.slot = 20);
    refuses(valid(), "n_id", |grant| grant.n_id = Some(1024));
    refuses(valid(), "layers", |grant| grant.layers = 0);
    refuses(valid(), "layers", |grant| grant.layers = 5);
    refuses(valid(), "modulation", |grant| grant.mcs.modulation = Modulation::Pi2Bpsk);
    refuses(valid(), "prb.start", |grant| grant.allocation = Allocation::contiguous(51, 1));
    refuses(valid(), "prb.count", |grant| grant.allocation = Allocation::contiguous(0, 0));
    refuses(valid(), "prb.count", |grant| grant.allocation = Allocation::contiguous(1, u16::MAX));
    refuses(valid(), "prb.second_hop", |grant| grant.allocation = Allocation::hopping(0, 10, 42));
    refuses(valid(), "symbols.start", |grant| grant.symbols = SymbolRange::new(1, 13));
    refuses(valid(), "symbols.count", |grant| grant.symbols.count = 3);
    refuses(valid(), "symbols.count", |grant| grant.symbols.count = 15);

    let mut type_b = valid();
    type_b.mapping = Mapping::B;
    refuses(type_b, "symbols.start", |grant| grant.symbols = SymbolRange::new(14, 1));
    refuses(type_b, "symbols.count", |grant| grant.symbols = SymbolRange::new(1, 14));
    refuses(type_b, "symbols.count", |grant| grant.symbols.count = 0);
    refuses(type_b, "symbols.count", |grant| grant.symbols.count = 1);

    let mut narrow = CARRIER;
    narrow.bwp = Some(PrbRange::new(20, 9));
    assert_names("prb.count", Plan::new(&narrow, &valid()));
}

#[test]
fn transform_precoding_fields() {
    let mut precoded = valid();
    precoded.transform_precoding = true;
    refuses(precoded, "prb.count", |grant| grant.allocation = Allocation::contiguous(0, 7));
    refuses(precoded, "layers", |grant| grant.layers = 2);
    refuses(precoded, "dmrs.type", |grant| grant.dmrs.config_type = DmrsType::Type2);
    refuses(precoded, "dmrs.n_id", |grant| grant.dmrs.n_id = Some(1008));
    refuses(precoded, "dmrs.cdm_groups_without_data", |grant| grant.dmrs.cdm_groups_without_data = 1);
    refuses(precoded, "dmrs.low_papr_type2", |grant| grant.dmrs.low_papr_type2 = true);
    refuses(precoded, "prb", |grant| grant.allocation = Allocation::bitmap(PrbBitmap::new(0..10).unwrap()));
    refuses(precoded, "ptrs.time_density", |grant| ptrs(grant).time_density = 4);
    refuses(precoded, "ptrs.groups", |grant| ptrs(grant).groups = 3);
    refuses(precoded, "ptrs.samples_per_group", |grant| ptrs(grant).groups = 8);
    refuses(precoded, "ptrs.n_id", |grant| ptrs(grant).n_id = Some(1008));
    refuses(precoded, "ptrs.frequency_density", |grant| ptrs(grant).frequency_density = 4);
    (ptrs(&mut precoded).groups, ptrs(&mut precoded).samples_per_group) = (8, 4);
    refuses(precoded, "ptrs.groups", |grant| grant.allocation = Allocation::contiguous(0, 2));
    refuses(precoded, "ptrs.groups", |grant| grant.transform_precoding = false);
}

#[test]
fn precoding_and_msg_a_fields() {
    refuses(valid(), "precoding.ports", |grant| grant.precoding = Some(Precoding::new(3, 0)));
    refuses(valid(), "precoding.ports", |grant| (grant.layers, grant.precoding) = (3, Some(Precoding::new(2, 0))));
    refuses(valid(), "precoding.tpmi", |grant| (grant.layers, grant.precoding) = (4, Some(Precoding::new(4, 5))));
    refuses(valid(), "rapid", |grant| grant.rapid = Some(64));
    refuses(valid(), "rnti", |grant| (grant.rapid, grant.rnti) = (Some(0), 0x8000));
}

#[test]
fn type_0_fields() {
    for prbs in [&[][..], &[275], &[3, 3], &[4, 3]] {
        assert_names("prb.list", PrbBitmap::new(prbs.iter().copied()));
    }
    refuses(valid(), "prb.list", |grant| grant.allocation = Allocation::bitmap(PrbBitmap::new([0, 51]).unwrap()));
    assert_names("prb.rbg_bitmap", RbgSize::Config1.allocation(&CARRIER, 0));
    assert_names("prb.rbg_bitmap", RbgSize::Config1.allocation(&CARRIER, 1 << 13));
}

#[test]
fn dmrs_fields() {
    refuses(valid(), "dmrs.type_a_position", |grant| grant.dmrs.type_a_position = 4);
    refuses(valid(), "dmrs.additional_position", |grant| grant.dmrs.additional_position = 4);
    refuses(valid(), "dmrs.additional_position", |g| (g.dmrs.type_a_position, g.dmrs.additional_position) = (3, 3));
    refuses(valid(), "dmrs.additional_position", |g| (g.dmrs.length, g.dmrs.additional_position) = (2, 2));
    refuses(valid(), "dmrs.length", |grant| grant.dmrs.length = 0);
    refuses(valid(), "dmrs.length", |grant| grant.dmrs.length = 3);
    refuses(valid(), "dmrs.n_scid", |grant| grant.dmrs.n_scid = 2);
    refuses(valid(), "dmrs.cdm_groups_without_data", |grant| grant.dmrs.cdm_groups_without_data = 0);
    refuses(valid(), "dmrs.cdm_groups_without_data", |grant| grant.dmrs.cdm_groups_without_data = 3);
    refuses(valid(), "dmrs.ports", |grant| grant.dmrs.ports[0] = 4);
    refuses(valid(), "dmrs.ports", |grant| (grant.layers, grant.dmrs.ports[1]) = (2, 0));
    refuses(valid(), "dmrs.ports", |grant| (grant.dmrs.cdm_groups_without_data, grant.dmrs.ports[0]) = (1, 2));

    let mut hopping = valid();
    hopping.allocation = Allocation::hopping(0, 10, 20);
    refuses(hopping, "dmrs.length", |grant| grant.dmrs.length = 2);
    refuses(hopping, "symbols.count", |grant| grant.symbols.count = 7);
}

fn interlaced(indices: &[u8], start: u16, count: u16) -> Grant {
    let mut grant = valid();
    grant.allocation = Allocation::interlaced(Interlaces::new(indices).unwrap(), PrbRange::new(start, count));
    grant
}

#[test]
fn a_cell_cannot_mix_interlaced_and_contiguous_grants() {
    let (mut carrier, mut hopping) = (CARRIER, valid());
    assert_names("interlace", Plan::new(&carrier, &interlaced(&[0], 0, 51)));
    (carrier.interlaced, hopping.allocation) = (true, Allocation::hopping(0, 10, 20));
    assert_names("prb", Plan::new(&carrier, &valid()));
    assert_names("prb", Plan::new(&carrier, &hopping));
}

#[test]
fn interlace_fields() {
    let mut carrier = CARRIER;
    carrier.interlaced = true;
    Plan::new(&carrier, &interlaced(&[4], 0, 51)).unwrap();
    assert_names("interlace.indices", Plan::new(&carrier, &interlaced(&[5], 0, 51)));
    assert_names("interlace.prb.start", Plan::new(&carrier, &interlaced(&[0], 51, 1)));
    assert_names("interlace.prb.count", Plan::new(&carrier, &interlaced(&[0], 1, 51)));
    assert_names("interlace.prb", Plan::new(&carrier, &interlaced(&[0], 1, 4)));
    carrier.spacing = SubcarrierSpacing::Khz60;
    assert_names("carrier.scs_khz", Plan::new(&carrier, &interlaced(&[0], 0, 51)));
}

#[test]
fn cg_uci_and_proposal_fields() {
    fn fields(grant: &mut Grant) -> &mut CgUci {
        grant.uci.cg_uci.get_or_insert_default()
    }

    let mut base = valid();
    (base.uci.cg_uci, base.uci.csi1_bits) = (Some(CgUci::default()), 4);
    refuses(base, "cg_uci.harq_process", |grant| fields(grant).harq_process = 16);
    refuses(base, "cg_uci.cot_sharing_bits", |grant| fields(grant).cot_sharing_bits = 17);
    refuses(base, "cg_uci.cot_sharing", |grant| fields(grant).cot_sharing = 1);
    refuses(base, "cg_uci", |grant| grant.ulsch = None);
    refuses(base, "ack", |grant| grant.uci.ack_bits = 1700);
    refuses(base, "beta_index.cg_uci", |grant| grant.uci.beta_index.cg_uci = 21);
    refuses(base, "beta_index.csi1", |grant| {
        grant.proposals.beta_by_rank.insert([BetaIndices::default(); 4])[0].csi1 = 19
    });
}

#[test]
fn a_reservation_that_cannot_be_placed_blames_its_beta_unless_there_is_harq_ack() {
    // Without data, the second hop is given all the HARQ-ACK, but the overlapping reservations hold only half.
    let mut base = valid();
    (base.allocation, base.symbols.count) = (Allocation::hopping(0, 10, 20), 8);
    (base.ulsch, base.uci.csi1_bits) = (None, 4);
    refuses(base, "beta_index.ack", |grant| grant.dmrs.type_a_position = 3);
    refuses(base, "ack", |grant| (grant.dmrs.type_a_position, grant.uci.ack_bits) = (3, 2));
}

#[test]
fn ptrs_fields() {
    refuses(valid(), "ptrs.time_density", |grant| ptrs(grant).time_density = 3);
    refuses(valid(), "ptrs.frequency_density", |grant| ptrs(grant).frequency_density = 0);
    refuses(valid(), "ptrs.re_offset", |grant| ptrs(grant).re_offset = 4);
    refuses(valid(), "ptrs.layer", |grant| ptrs(grant).layer = 1);
    refuses(valid(), "ptrs.second_layer", |grant| ptrs(grant).second_layer = Some(0));
    refuses(valid(), "ptrs.second_layer", |grant| ptrs(grant).second_layer = Some(1));

    let mut double = valid();
    (double.layers, double.dmrs.length, double.dmrs.ports[1]) = (2, 2, 4);
    refuses(double, "dmrs.ports", |grant| grant.ptrs = Some(Ptrs::default()));
}

#[test]
fn transport_block_fields() {
    for bits in [0, 100, 3 * 8424 - 32, u32::MAX - 7] {
        refuses(valid(), "data", |grant| ulsch(grant).block_bits = Some(bits));
    }
    refuses(valid(), "overhead", |grant| ulsch(grant).overhead = 5);
    refuses(valid(), "rv", |grant| ulsch(grant).rv = 4);
    refuses(valid(), "limited_buffer_bits", |grant| ulsch(grant).limited_buffer_bits = Some(0));
    // The transport block has one group, so 0b01 sends nothing.
    for (field, max, transmitted) in [("cbg.max", 3, 4), ("cbg.transmitted", 2, 0b110), ("cbg.transmitted", 2, 0b01)] {
        refuses(valid(), field, |grant| ulsch(grant).code_block_groups = Some(CodeBlockGroups { max, transmitted }));
    }
    assert_names("mcs.index", McsTable::Qam64.mcs(29));
    for figure in [0.0, 0.25, 1024.0, f64::NAN, f64::INFINITY] {
        assert_names("code_rate_x1024", CodeRate::from_x1024(figure));
    }
    assert_names("max_prbs", limited_buffer_bits(0, 1, Modulation::Qam64));
    assert_names("max_layers", limited_buffer_bits(51, 0, Modulation::Qam64));
    assert_names("max_modulation", limited_buffer_bits(51, 1, Modulation::Qpsk));
}

#[test]
fn uci_fields() {
    refuses(valid(), "ack", |grant| grant.uci.ack_bits = 1707);
    refuses(valid(), "csi1", |grant| grant.uci.csi1_bits = 1707);
    refuses(valid(), "csi2", |grant| (grant.uci.csi1_bits, grant.uci.csi2_bits) = (1, 1707));
    refuses(valid(), "csi2", |grant| grant.uci.csi2_bits = 1);
    refuses(valid(), "csi1", |grant| grant.ulsch = None);
    refuses(valid(), "beta_index.ack", |grant| grant.uci.beta_index.ack = 21);
    refuses(valid(), "beta_index.csi1", |grant| grant.uci.beta_index.csi1 = 19);
    refuses(valid(), "beta_index.csi2", |grant| grant.uci.beta_index.csi2 = 19);

    let mut control_only = valid();
    (control_only.ulsch, control_only.uci.csi1_bits) = (None, 20);
    refuses(control_only, "dmrs.cdm_groups_without_data", |grant| grant.dmrs.cdm_groups_without_data = 1);
}

#[test]
fn uci_without_room() {
    let mut small = valid();
    small.allocation = Allocation::contiguous(0, 1);
    refuses(small, "ack", |grant| grant.uci.ack_bits = 1000);
    refuses(small, "csi1", |grant| grant.uci.csi1_bits = 1000);
    refuses(small, "csi2", |grant| (grant.uci.csi1_bits, grant.uci.csi2_bits) = (100, 100));
    // No symbol follows the DM-RS.
    (small.symbols.count, small.dmrs.type_a_position) = (4, 3);
    refuses(small, "ack", |grant| grant.uci.ack_bits = 12);
}

#[test]
fn transmitter_buffers() {
    let mut grant = valid();
    (grant.uci.ack_bits, grant.uci.csi1_bits, grant.uci.csi2_bits) = (1, 8, 9);
    let plan = Plan::new(&CARRIER, &grant).unwrap();
    let data = vec![0; plan.block_bits() / 8];
    let payload = Payload::new(&data).with_ack(&[0]).with_csi(&[0], &[0; 2]);
    let mut transmitter = Transmitter::new(&CARRIER, 1).unwrap();
    let mut grid = vec![Complex32::I; CARRIER.symbols() * CARRIER.subcarriers()];
    let mut codeword = vec![0xa5; plan.codeword_bits() / 8];

    for (field, payload) in [
        ("data", Payload::new(&data[1..]).with_ack(&[0]).with_csi(&[0], &[0; 2])),
        ("ack", payload.with_ack(&[])),
        ("csi1", payload.with_csi(&[0; 2], &[0; 2])),
        ("csi2", payload.with_csi(&[0], &[0])),
    ] {
        assert_names(field, transmitter.transmit(&plan, &payload, &mut grid));
        assert_names(field, transmitter.codeword(&plan, &payload, &mut codeword));
    }
    assert_names("grid", transmitter.transmit(&plan, &payload, &mut grid[1..]));
    assert_names("grid", transmitter.transmit(&plan, &payload, &mut CARRIER.grid(2).unwrap()));
    assert_names("codeword", transmitter.codeword(&plan, &payload, &mut codeword[1..]));
    assert!(grid.iter().all(|&element| element == Complex32::I) && codeword.iter().all(|&byte| byte == 0xa5));

    transmitter.transmit(&plan, &payload, &mut grid).unwrap();
    transmitter.codeword(&plan, &payload, &mut codeword).unwrap();
}

#[test]
fn a_plan_that_the_transmitter_was_not_built_for() {
    assert_names("max_layers", Transmitter::new(&CARRIER, 0));
    assert_names("max_layers", Transmitter::new(&CARRIER, 5));
    let mut transmitter = Transmitter::new(&CARRIER, 1).unwrap();
    let mut two_layers = valid();
    two_layers.layers = 2;
    let wider = Carrier::new(1, SubcarrierSpacing::Khz30, 52);
    for (field, carrier, grant) in [("layers", CARRIER, two_layers), ("carrier.n_prb", wider, valid())] {
        let plan = Plan::new(&carrier, &grant).unwrap();
        let (data, mut grid) = (vec![0; plan.block_bits() / 8], carrier.grid(grant.layers).unwrap());
        assert_names(field, transmitter.transmit(&plan, &Payload::new(&data), &mut grid));
        assert!(grid.iter().all(|&element| element == Complex32::ZERO));
    }
}

#[test]
fn multiplexer_arguments() {
    let symbols = [Symbol::dmrs(0), Symbol::data(12)];
    let mut demand = Demand::default();
    assert_names("symbols.count", Layout::new(&[], None, &demand));
    assert_names("symbols.count", Layout::new(&[Symbol::data(12); 15], None, &demand));
    assert_names("symbols.elements", Layout::new(&[Symbol::data(3301)], None, &demand));
    assert_names("second_hop", Layout::new(&symbols, Some(2), &demand));
    (demand.reserved, demand.ack) = (Some(2), 3);
    assert_names("ack", Layout::new(&symbols, None, &demand));
    (demand.ack, demand.csi1) = (1, 11);
    assert_names("csi1", Layout::new(&symbols, None, &demand));
    (demand.csi1, demand.csi2) = (1, usize::MAX);
    assert_names("csi2", Layout::new(&symbols, None, &demand));

    demand.csi2 = 1;
    let layout = Layout::new(&symbols, None, &demand).unwrap();
    assert_names("max_width", Multiplexer::<u8>::new(33));
    let mut multiplexer = Multiplexer::new(1).unwrap();
    for (field, width, lens) in [
        ("width", 2, [20, 2, 2, 2, 24]),
        ("data", 1, [9, 1, 1, 1, 12]),
        ("ack", 1, [10, 0, 1, 1, 12]),
        ("csi1", 1, [10, 1, 2, 1, 12]),
        ("csi2", 1, [10, 1, 1, 0, 12]),
        ("codeword", 1, [10, 1, 1, 1, 13]),
    ] {
        let before: [Vec<usize>; 5] = std::array::from_fn(|i| vec![i + 1; lens[i]]);
        let mut buffers = before.clone();
        let [data, ack, csi1, csi2, codeword] = &mut buffers;
        assert_names(field, multiplexer.multiplex(&layout, width, Streams::new(data, ack, csi1, csi2), codeword));
        assert_names(field, multiplexer.demultiplex(&layout, width, codeword, Streams::new(data, ack, csi1, csi2)));
        assert_eq!(buffers, before);
    }
}
