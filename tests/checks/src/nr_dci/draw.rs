//! Draws a configuration and its grants, in the reference's terms. Most are valid.

use ulphy_reference::nr_dci::{self as reference, Config, DmrsConfig, Grant, PtrsConfig, Source, TimeRow};
use ulphy_reference::nr_shared_spectrum::rb_sets;

use crate::Input;

/// A configuration, with the first CRB and the size of its carrier and any configured guard bands.
pub struct Cell {
    pub config: Config,
    pub start_crb: usize,
    pub n_prb: usize,
    pub guards: Option<Vec<(usize, usize)>>,
}

fn maybe(input: &mut Input, most: usize) -> Option<usize> {
    input.one_in(2).then(|| input.int(0..=most))
}

pub fn bits_of(value: usize, len: usize) -> Vec<u8> {
    (0..len).rev().map(|at| (value >> at & 1) as u8).collect()
}

pub fn cell(input: &mut Input) -> Cell {
    let mut cell = if input.one_in(6) { interlaced(input) } else { contiguous(input) };
    let config = &mut cell.config;
    config.msg3_transform_precoder = input.one_in(4);
    config.transform_precoder = input.pick(&[None, Some(false), Some(false), Some(true)]);
    config.group_hopping_enabled_transform_precoding = input.one_in(2);
    let lists = (vec![1, 16, 2, 7], vec![3, 0, 9, 1, 31, 2, 28, 20]);
    config.msg3_repetition = input.pick(&[None, None, Some(lists)]);
    config.common_list = if input.one_in(2) { time_list(input, 16, &[None]) } else { Vec::new() };
    match input.int(0..=2) {
        0 => {}
        1 => config.list = time_list(input, 16, &[None]),
        _ => config.list_dci_0_1 = time_list(input, 64, &[None, None, Some(1), Some(3), Some(32)]),
    }
    config.has_mcs_c_rnti = input.one_in(3);
    config.data_scrambling_identity = maybe(input, 1023);
    srs(input, config);
    let allows_n2 = config.non_codebook || config.codebook_subset != 'F';
    config.dmrs = [(); 2].map(|()| dmrs(input, allows_n2));
    config.frequency_hopping = input.pick(&["", "intraSlot", "interSlot"]);
    config.frequency_hopping_offset_lists = input.pick(&[vec![5, 274], vec![12, 1, 40, 150]]);
    config.resource_allocation = input.pick(&["type1", "type0", "dynamicSwitch"]);
    config.rbg_size_config2 = input.one_in(2);
    config.aggregation_factor = input.pick(&[None, None, None, None, Some(2), Some(8)]);
    [config.mcs_table, config.mcs_table_transform_precoder] =
        [(); 2].map(|()| input.pick(&["", "qam256", "qam64LowSE"]));
    (config.tp_pi2_bpsk, config.dynamic_beta_offsets) = (!input.one_in(3), input.one_in(2));
    (config.max_cbgs, config.x_overhead) = (input.pick(&[None, None, Some(2), Some(8)]), 6 * input.int(0..=3));
    cell
}

fn contiguous(input: &mut Input) -> Cell {
    let (mu, start_crb) = (input.int(0..=3), input.int(0..=40));
    let mut part = || {
        let size = if input.one_in(2) { input.int(1..=275) } else { input.pick(&[24, 49, 50, 90, 91, 180, 181, 275]) };
        let start = start_crb + input.int(0..=275 - size);
        start..start + size
    };
    let (active, other) = (part(), part());
    let (initial, same_scs_and_cp) =
        input.pick(&[(active.clone(), true), (other.clone(), true), (other.clone(), true), (other, false)]);
    let (extended_cp, step_4a) = (mu == 2 && input.one_in(2), input.one_in(3));
    let config = Config { mu, extended_cp, active, initial, same_scs_and_cp, step_4a, ..Config::default() };
    Cell { config, start_crb, n_prb: 275, guards: None }
}

fn interlaced(input: &mut Input) -> Cell {
    let ((mu, n_prb), start_crb) = (input.pick(&[(0, 106), (0, 216), (1, 51), (1, 162), (1, 273)]), input.int(0..=40));
    let (active, nominal) = (start_crb..start_crb + n_prb, rb_sets::nominal_guards(mu, n_prb).unwrap());
    let guards = input.one_in(2).then(|| nominal.iter().map(|&(start, size)| (start - 1, size + 2)).collect());
    let sets =
        [guards.as_ref().unwrap_or(&nominal), &nominal].map(|guards| rb_sets::carrier_sets(active.clone(), guards));
    let (initial, rb_sets) = (sets[0][0].clone(), Some(sets));
    let config = Config { mu, active, initial, same_scs_and_cp: true, rb_sets, ..Config::default() };
    Cell { config, start_crb, n_prb, guards }
}

/// The rows come from a seed, which spares the input's bytes.
fn time_list(input: &mut Input, most: usize, repetitions: &[Option<usize>]) -> Vec<TimeRow> {
    let (len, bytes) = (input.size(1..=most), input.bytes(6 * most));
    let input = &mut Input::new(&bytes);
    let mut row = || {
        let type_a = !input.one_in(3);
        let s = if type_a { 0 } else { input.int(0..=11) };
        let l = if type_a { input.int(4..=14) } else { input.int(1..=14 - s) };
        TimeRow {
            k2: maybe(input, 32),
            type_a,
            sliv: reference::sliv(s, l),
            number_of_repetitions: input.pick(repetitions),
        }
    };
    (0..len).map(|_| row()).collect()
}

fn srs(input: &mut Input, config: &mut Config) {
    config.non_codebook = input.one_in(4);
    let (ports, differ) = (input.pick(&[4, 4, 4, 2, 2, 1]), input.one_in(4));
    let resources = input.int(1..=if config.non_codebook || differ { 4 } else { 2 });
    let ports_of = |resource: usize| if differ { [ports, 2, 1, 4][resource].min(ports) } else { ports };
    config.srs = (0..resources).map(|resource| (ports_of(resource), input.int(0..=1))).collect();
    config.max_rank = input.int(1..=if config.non_codebook { 4 } else { ports });
    config.codebook_subset = input.pick(if ports == 2 { &['N', 'F'] } else { &['N', 'P', 'F'] });
    config.fullpower_mode1 = !differ && config.codebook_subset != 'F' && input.one_in(3);
}

fn dmrs(input: &mut Input, allows_n2: bool) -> DmrsConfig {
    let len2 = input.one_in(2);
    let ptrs = (!input.one_in(3)).then(|| PtrsConfig {
        frequency_density: input.pick(&[None, Some([2, 10]), Some([4, 4])]),
        time_density: input.pick(&[None, Some([1, 10, 20]), Some([0, 5, 5]), Some([3, 3, 29])]),
        n2: allows_n2 && input.one_in(2),
        resource_element_offset: input.int(0..=3),
        p01: input.one_in(3),
        sample_density: input.pick(&[None, Some([2, 4, 6, 9, 16]), Some([1, 1, 8, 8, 10])]),
        d2: input.one_in(2),
    });
    let (ids, base) = (input.int(0..=63), input.int(0..=250));
    let id = |bit: usize| (ids >> bit & 1 == 1).then_some(base + 100 * bit);
    DmrsConfig {
        type2: input.one_in(4),
        additional_position: input.int(0..=if len2 { 1 } else { 3 }),
        len2,
        scrambling_id: [id(0), id(1)],
        n_pusch_identity: id(2),
        sequence_group_hopping_disabled: input.one_in(2),
        sequence_hopping_enabled: input.one_in(4),
        pi2_bpsk_scrambling_id: id(3).map(|_| [id(4), id(5)]),
        phase_tracking_rs: ptrs,
    }
}

/// A DCI, or an RAR with its 27 bits. After Msg3, the TC-RNTI is likely.
pub fn grant(input: &mut Input, config: &Config, after_msg3: bool) -> (Grant, usize) {
    let source = match input.int(0..=11) {
        6.. if after_msg3 => Source::TcRnti,
        0..=7 => Source::CRnti,
        8 if config.has_mcs_c_rnti => Source::McsCRnti,
        8 => input.pick(&[Source::SpCsiRnti, Source::TcRnti]),
        choice => Source::Rar { has_tc_rnti: choice > 9 },
    };
    let mut grant =
        Grant { source, mu_pdcch: input.int(0..=3), ul_sch: source != Source::SpCsiRnti, ..Grant::default() };
    if grant.is_rar() {
        grant.mu_pdcch = grant.mu_pdcch.max(config.mu);
    }
    grant.n = (10_240 << grant.mu_pdcch) - input.size(1..=10_240);
    (grant.prach_rb_set, grant.report_slot_offset) = (input.size(0..=2), input.int(0..=128));
    grant.cce_crbs = vec![input.int(0..=300)];
    grant.hopping = input.one_in(3);
    grant.format_0_1 = !grant.is_msg3() && (!grant.ul_sch || !input.one_in(3));
    if grant.is_rar() {
        let shared_spectrum = config.rb_sets.is_some() || input.one_in(3);
        let len = if shared_spectrum { 12 } else { 14 };
        let field = assignment(input, config, &grant, len);
        let bits = usize::from(grant.hopping) << 26 | field << (26 - len) | input.size(0..=15) << (22 - len);
        let bits = bits | input.int(0..=(1 << (22 - len)) - 1);
        return (reference::random_access_grant(&bits_of(bits, 27), shared_spectrum, grant), bits);
    }
    grant.common_search_space = source == Source::TcRnti || !grant.format_0_1 && input.one_in(2);
    grant.coreset_0 = grant.common_search_space && input.one_in(2);
    grant.ul_sch &= !grant.format_0_1 || !input.one_in(12);
    let [frequency, time, hopping, sri, precoding, ports, cbgti, ptrs, _, sequence, _] =
        reference::widths(config, &grant);
    grant.hopping &= hopping > 0;
    grant.frequency = bits_of(assignment(input, config, &grant, frequency), frequency);
    [grant.time, grant.antenna_ports, grant.ptrs_dmrs_association, grant.mcs] =
        [time, ports, ptrs, 5].map(|bits| input.size(0..=(1 << bits) - 1));
    [grant.sri, grant.precoding, grant.cbgti, grant.dmrs_sequence_initialization] =
        [sri, precoding, cbgti, sequence].map(|bits| input.int(0..=(1 << bits) - 1));
    grant.mcs = if input.one_in(6) { input.int(28..=31) } else { grant.mcs };
    (grant.ndi, grant.rv) = (input.one_in(2), if source == Source::SpCsiRnti { 0 } else { input.int(0..=3) });
    (grant, 0)
}

/// A field of `len` bits: any, or the RIV of a few PRBs below any two bits.
fn assignment(input: &mut Input, config: &Config, grant: &Grant, len: usize) -> usize {
    if config.rb_sets.is_some() || input.one_in(4) {
        return input.int(0..=(1 << len) - 1);
    }
    let by_initial = !grant.format_0_1 && (grant.is_rar() || grant.common_search_space || config.step_4a);
    let n = if by_initial { config.initial.len() } else { config.active.len() };
    let count = input.pick(&[1, 2, 3, 4, 6, 9, 10, 16]).min(n);
    let top =
        if grant.hopping || grant.format_0_1 && config.resource_allocation != "type1" { input.int(0..=3) } else { 0 };
    (top << len >> 2 | reference::riv(n, input.size(0..=n - count), count)) % (1 << len)
}
