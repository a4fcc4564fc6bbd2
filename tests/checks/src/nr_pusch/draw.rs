//! Draws carriers and grants: mostly valid, and weighted towards what the outside vectors miss.

use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pusch::{
    Alpha, BetaIndices, CgUci, CodeBlockGroups, CodeRate, Dmrs, DmrsType, Grant, Mapping, Mcs, Precoding, Ptrs,
    PtrsBoost, Uci, Ulsch,
};
use ulphy::nr::{Allocation, Carrier, PrbBitmap, SequenceHopping, SubcarrierSpacing, SymbolRange, proposals};
use ulphy::{CyclicPrefix, Modulation, PrbRange};

use crate::{Input, MODULATIONS};

/// A valid carrier.
pub fn carrier(input: &mut Input) -> Carrier {
    let spacing = SubcarrierSpacing::from_khz(input.pick(&[15, 30, 60, 120])).unwrap();
    let n_prb = if input.one_in(16) { input.int(1..=275) } else { input.int(1..=40) };
    let mut carrier = Carrier::new(input.int(0..=1007), spacing, n_prb);
    if spacing == SubcarrierSpacing::Khz60 && input.one_in(2) {
        carrier.cyclic_prefix = CyclicPrefix::Extended;
    }
    if input.one_in(2) {
        carrier.start_crb = input.size(0..=2199) as u16;
    }
    if input.one_in(2) {
        let start = input.size(0..=usize::from(n_prb) - 1) as u16;
        carrier.bwp = Some(PrbRange::new(start, n_prb - start - input.size(0..=usize::from(n_prb - start) - 1) as u16));
    }
    carrier.interlaced = spacing.khz() <= 30 && input.one_in(2);
    carrier
}

/// A grant whose fields each lie in range. Now and then they do not suit each other.
pub fn grant(input: &mut Input, carrier: &Carrier) -> Grant {
    let precoded = input.one_in(3);
    let hopping = !carrier.interlaced && input.one_in(2);
    let modulation = if precoded && input.one_in(3) { Modulation::Pi2Bpsk } else { input.pick(&MODULATIONS[1..]) };
    let rate = CodeRate::from_x1024(f64::from(input.int(60..=1896u16)) / 2.0).unwrap();
    let allocation = match carrier.interlaced {
        true => interlaced(input, carrier),
        false if !precoded && !hopping && input.one_in(2) => bitmap(input, carrier.bandwidth_part().count),
        false => allocation(input, carrier.bandwidth_part().count, precoded, hopping),
    };
    let mut grant = Grant::new(input.int(0..=u16::MAX), allocation, Mcs::new(modulation, rate));
    grant.slot = input.int(0..=carrier.spacing.slots_per_frame() - 1);
    grant.n_id = input.one_in(2).then(|| input.int(0..=1023));
    grant.mapping = input.pick(&[Mapping::A, Mapping::B]);
    grant.symbols = symbols(input, carrier.symbols() as u8, grant.mapping, hopping);
    grant.transform_precoding = precoded;
    grant.layers = if precoded { 1 } else { input.int(1..=4) };
    grant.precoding = input.one_in(3).then(|| precoding(input, grant.layers));
    if input.one_in(8) {
        (grant.rapid, grant.rnti) = (Some(input.int(0..=63)), grant.rnti / 2);
    }
    grant.ptrs = input.one_in(2).then(|| if precoded { precoded_ptrs(input) } else { ptrs(input, grant.layers) });
    grant.ulsch = (!input.one_in(5)).then(|| ulsch(input));
    grant.dmrs = dmrs(input, &grant, hopping);
    grant.uci = uci(input, grant.ulsch.is_some());
    if input.one_in(3) {
        grant.proposals = proposals(input);
    }
    grant
}

fn interlaced(input: &mut Input, carrier: &Carrier) -> Allocation {
    let (count, bwp_prbs) = (10 >> carrier.spacing.numerology(), carrier.bandwidth_part().count);
    let mask = if input.one_in(3) { 1 << input.int(0..=count - 1u8) } else { input.int(1..=(1 << count) - 1) };
    let start = input.int(0..=bwp_prbs / 3);
    let span = PrbRange::new(start, bwp_prbs - start - input.int(0..=bwp_prbs / 3));
    Allocation::interlaced(Interlaces::from_mask(mask).unwrap(), span)
}

/// Runs of one length, each in or out.
fn bitmap(input: &mut Input, bwp_prbs: u16) -> Allocation {
    let (run, sure, runs) = (input.pick(&[1, 2, 4, 16]), input.int(0..=bwp_prbs - 1), input.bits(bwp_prbs.into()));
    let prbs = (0..bwp_prbs).filter(|&prb| prb == sure || runs[usize::from(prb / run)] == 1);
    Allocation::bitmap(PrbBitmap::new(prbs).unwrap())
}

fn precoding(input: &mut Input, layers: u8) -> Precoding {
    let (ports, counts) = if layers <= 2 && input.one_in(3) { (2, [6, 3, 0, 0]) } else { (4, [28, 22, 7, 5]) };
    Precoding::new(ports, input.int(0..=counts[usize::from(layers) - 1] - 1))
}

fn proposals(input: &mut Input) -> proposals::Pusch {
    let mut proposals = proposals::Pusch::default();
    proposals.whole_symbol_reservation = input.one_in(2);
    proposals.uci_on_dmrs_symbols = input.one_in(2);
    proposals.payload_ratio_split = input.one_in(2);
    proposals.beta_by_rank = input.one_in(2).then(|| [(); 4].map(|()| beta_indices(input)));
    proposals.sizes_without_filler = input.one_in(2);
    proposals
}

fn allocation(input: &mut Input, bwp_prbs: u16, precoded: bool, hopping: bool) -> Allocation {
    let mut count = if input.one_in(4) { input.int(1..=bwp_prbs.min(2)) } else { input.int(1..=bwp_prbs) };
    // Just the products of 2, 3 and 5 divide a power of 30.
    while precoded && !30u64.pow(8).is_multiple_of(count.into()) {
        count -= 1;
    }
    let [start, second_hop] = [(); 2].map(|()| input.int(0..=bwp_prbs - count));
    if hopping { Allocation::hopping(start, count, second_hop) } else { Allocation::contiguous(start, count) }
}

fn symbols(input: &mut Input, slot_symbols: u8, mapping: Mapping, hopping: bool) -> SymbolRange {
    if mapping == Mapping::A {
        return SymbolRange::new(0, input.int(if hopping { 7 } else { 4 }..=slot_symbols));
    }
    // Three symbols leave the first hop no room, so its UCI carries over into the second.
    let count = if hopping && input.one_in(4) { 3 } else { input.int(1..=slot_symbols) };
    SymbolRange::new(input.int(0..=slot_symbols - count), count)
}

fn dmrs(input: &mut Input, grant: &Grant, hopping: bool) -> Dmrs {
    let precoded = grant.transform_precoding;
    let mut dmrs = Dmrs::default();
    let groups = if !precoded && input.one_in(2) { 3 } else { 2 };
    dmrs.config_type = if groups == 3 { DmrsType::Type2 } else { DmrsType::Type1 };
    dmrs.length = 1 + u8::from(!hopping && input.one_in(3));
    dmrs.additional_position = input.int(0..=if dmrs.length == 2 { 1 } else { 3 });
    dmrs.type_a_position = if dmrs.additional_position == 3 { 2 } else { input.int(2..=3) };

    let cover_codes = if grant.ptrs.is_some() { 1 } else { dmrs.length };
    let fewest_groups = if precoded || grant.ulsch.is_none() { groups } else { grant.layers.div_ceil(2 * cover_codes) };
    dmrs.cdm_groups_without_data = input.int(fewest_groups..=groups);
    let mut free: Vec<u8> =
        (0..2 * groups * cover_codes).filter(|port| port / 2 % groups < dmrs.cdm_groups_without_data).collect();
    for port in &mut dmrs.ports[..grant.layers.into()] {
        *port = free.remove(input.int(0..=free.len() - 1));
    }

    dmrs.low_papr_type2 = grant.mcs.modulation == Modulation::Pi2Bpsk && !input.one_in(3);
    let is_type_1 = precoded && !dmrs.low_papr_type2;
    dmrs.n_id = input.one_in(2).then(|| input.int(0..=if is_type_1 { 1007 } else { u16::MAX }));
    if precoded {
        dmrs.hopping = input.pick(&[SequenceHopping::Neither, SequenceHopping::Group, SequenceHopping::Sequence]);
    }
    if !is_type_1 {
        dmrs.n_scid = input.int(0..=1);
    }
    dmrs
}

fn ptrs(input: &mut Input, layers: u8) -> Ptrs {
    let mut ptrs = Ptrs::default();
    ptrs.time_density = input.pick(&[1, 2, 4]);
    ptrs.frequency_density = input.pick(&[2, 4]);
    ptrs.re_offset = input.int(0..=3);
    ptrs.layer = input.int(0..=layers - 1);
    ptrs.second_layer = (layers > 1 && input.one_in(2)).then(|| (ptrs.layer + input.int(1..=layers - 1)) % layers);
    ptrs.boost = input.pick(&[PtrsBoost::NonCoherent, PtrsBoost::PartialCoherent, PtrsBoost::Full]);
    ptrs
}

fn precoded_ptrs(input: &mut Input) -> Ptrs {
    let mut ptrs = Ptrs::default();
    ptrs.time_density = input.int(1..=2);
    (ptrs.groups, ptrs.samples_per_group) = input.pick(&[(2, 2), (2, 4), (4, 2), (4, 4), (8, 4)]);
    ptrs.n_id = input.one_in(2).then(|| input.int(0..=1007));
    ptrs
}

fn ulsch(input: &mut Input) -> Ulsch {
    let mut ulsch = Ulsch::default();
    ulsch.rv = input.int(0..=3);
    ulsch.overhead = input.pick(&[0, 0, 6, 12, 18]);
    ulsch.block_bits = input.one_in(3).then(|| 8 * input.size(3..=4000) as u32);
    ulsch.limited_buffer_bits = input.one_in(3).then(|| 8 * input.int(1000..=4000));
    ulsch.code_block_groups = input.one_in(4).then(|| {
        if input.one_in(2) {
            // A size that splits evenly into several code blocks of base graph 1.
            ulsch.block_bits = Some(input.int(2..=9) * (8424 - 8 * input.int(0..=50)) - 24);
        }
        let max = input.pick(&[2, 4, 6, 8]);
        // Most transport blocks have one group, which must then be sent.
        let first = u8::from(!input.one_in(4)) << (max - 1);
        CodeBlockGroups { max, transmitted: first | input.int(0..=u8::MAX >> (9 - max)) }
    });
    ulsch
}

fn uci(input: &mut Input, with_ulsch: bool) -> Uci {
    let mut uci = Uci::default();
    uci.ack_bits = if input.one_in(4) { 0 } else { uci_size(input) };
    uci.csi1_bits = if with_ulsch && input.one_in(3) { 0 } else { uci_size(input) };
    uci.csi2_bits = if uci.csi1_bits == 0 || input.one_in(3) { 0 } else { uci_size(input) };
    uci.cg_uci = (with_ulsch && input.one_in(4)).then(|| cg_uci(input));
    uci.beta_index = beta_indices(input);
    uci.alpha = input.pick(&[Alpha::F0p5, Alpha::F0p65, Alpha::F0p8, Alpha::F1]);
    uci
}

fn cg_uci(input: &mut Input) -> CgUci {
    let mut cg_uci = CgUci::default();
    cg_uci.wide_harq_process = input.one_in(2);
    cg_uci.harq_process = input.int(0..=if cg_uci.wide_harq_process { 31 } else { 15 });
    cg_uci.new_data = input.one_in(2);
    cg_uci.cot_sharing_bits = input.size(0..=16) as u8;
    cg_uci.cot_sharing = input.int(0..=(1u32 << cg_uci.cot_sharing_bits) - 1) as u16;
    cg_uci
}

fn beta_indices(input: &mut Input) -> BetaIndices {
    let mut indices = BetaIndices::default();
    (indices.ack, indices.cg_uci) = (input.int(0..=20), input.int(0..=20));
    (indices.csi1, indices.csi2) = (input.int(0..=18), input.int(0..=18));
    indices
}

fn uci_size(input: &mut Input) -> u16 {
    match input.int(0..=15u8) {
        0..=5 => input.int(1..=2),
        6..=10 => input.int(3..=11),
        11 | 12 => input.int(12..=20),
        13 | 14 => input.int(20..=100),
        _ => input.int(100..=1706),
    }
}

/// Sets one field to any value of its type.
pub fn disturb(input: &mut Input, carrier: &mut Carrier, grant: &mut Grant) {
    let wide = if input.one_in(8) { u32::MAX - input.size(0..=1 << 16) as u32 } else { input.size(0..=1 << 24) as u32 };
    let word = if input.one_in(8) { u16::MAX } else { input.size(0..=u16::MAX.into()) as u16 };
    let byte = if input.one_in(8) { u8::MAX } else { input.size(0..=u8::MAX.into()) as u8 };
    let mut spare = (0, 1);
    let (start, count) = match &mut grant.allocation {
        Allocation::Contiguous { start, count, .. } => (start, count),
        Allocation::Interlaced { span, .. } => (&mut span.start, &mut span.count),
        _ => (&mut spare.0, &mut spare.1),
    };
    match input.int(0..=53u8) {
        0 => carrier.cell_id = word,
        1 => carrier.n_prb = word,
        2 => carrier.start_crb = word,
        3 => carrier.cyclic_prefix = CyclicPrefix::Extended,
        4 => carrier.bwp = Some(PrbRange::new(word, byte.into())),
        5 => carrier.bwp = Some(PrbRange::new(byte.into(), word)),
        6 => grant.slot = word,
        7 => grant.n_id = Some(word),
        8 => *start = word,
        9 => *count = word,
        10 => grant.allocation = Allocation::hopping(*start, *count, word),
        11 => grant.symbols.start = byte,
        12 => grant.symbols.count = byte,
        13 => grant.mapping = Mapping::A,
        14 => grant.mcs.modulation = input.pick(&MODULATIONS),
        15 => grant.mcs.code_rate = CodeRate::from_x1024(f64::from(word.clamp(1, 2047)) / 2.0).unwrap(),
        16 => grant.layers = byte,
        17 => grant.transform_precoding ^= true,
        18 => grant.dmrs.config_type = input.pick(&[DmrsType::Type1, DmrsType::Type2]),
        19 => grant.dmrs.type_a_position = byte,
        20 => grant.dmrs.additional_position = byte,
        21 => grant.dmrs.length = byte,
        22 => grant.dmrs.cdm_groups_without_data = byte,
        23 => grant.dmrs.ports[input.int(0..=3)] = byte,
        24 => grant.dmrs.n_id = Some(word),
        25 => grant.dmrs.n_scid = byte,
        26 => grant.ptrs.get_or_insert_default().time_density = byte,
        27 => grant.ptrs.get_or_insert_default().frequency_density = byte,
        28 => grant.ptrs.get_or_insert_default().re_offset = byte,
        29 => grant.ptrs.get_or_insert_default().layer = byte,
        30 => grant.ptrs.get_or_insert_default().second_layer = Some(byte),
        31 => grant.ulsch = None,
        32 => grant.ulsch.get_or_insert_default().block_bits = Some(wide),
        33 => grant.ulsch.get_or_insert_default().overhead = byte,
        34 => grant.ulsch.get_or_insert_default().rv = byte,
        35 => grant.ulsch.get_or_insert_default().limited_buffer_bits = Some(wide),
        36 => {
            let groups = CodeBlockGroups { max: byte, transmitted: word as u8 };
            grant.ulsch.get_or_insert_default().code_block_groups = Some(groups);
        }
        37 => {
            let Uci { ack_bits, csi1_bits, csi2_bits, .. } = &mut grant.uci;
            *[ack_bits, csi1_bits, csi2_bits][input.int(0..=2usize)] = word;
        }
        38 => grant.uci.beta_index.ack = byte,
        39 => grant.uci.beta_index.cg_uci = byte,
        40 => grant.uci.cg_uci.get_or_insert_default().harq_process = byte,
        41 => grant.uci.cg_uci.get_or_insert_default().cot_sharing = word,
        42 => grant.uci.cg_uci.get_or_insert_default().cot_sharing_bits = byte,
        43 => carrier.interlaced ^= true,
        44 => {
            let interlaces = Interlaces::from_mask(word % 1023 + 1).unwrap();
            grant.allocation = Allocation::interlaced(interlaces, PrbRange::new(*start, *count));
        }
        45 => grant.rapid = Some(byte),
        46 => grant.precoding.get_or_insert(Precoding::new(4, 0)).ports = byte,
        47 => grant.precoding.get_or_insert(Precoding::new(4, 0)).tpmi = byte,
        48 => grant.dmrs.low_papr_type2 ^= true,
        49 => grant.ptrs.get_or_insert_default().groups = byte,
        50 => grant.ptrs.get_or_insert_default().samples_per_group = byte,
        51 => grant.ptrs.get_or_insert_default().n_id = Some(word),
        52 => grant.allocation = Allocation::bitmap(PrbBitmap::new([0, word % 274 + 1]).unwrap()),
        _ => *[&mut grant.uci.beta_index.csi1, &mut grant.uci.beta_index.csi2][input.int(0..=1usize)] = byte,
    }
}
