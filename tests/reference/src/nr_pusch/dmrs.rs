//! The DM-RS (TS 38.211 §6.4.1.1). Symbols count from the PUSCH's first.

use num_complex::Complex64;

use super::{Config, Undefined, ensure};
use crate::common::{gold, nr_low_papr, nr_low_papr_type2};

/// A row of Table 6.4.1.1.3-1 or -2: λ, Δ, w_f(1) and w_t(1). w_f(0) and w_t(0) are +1.
type Port = (usize, usize, i8, i8);

#[rustfmt::skip]
const TYPE_1: [Port; 8] = [
    (0, 0, 1, 1), (0, 0, -1, 1), (1, 1, 1, 1), (1, 1, -1, 1),
    (0, 0, 1, -1), (0, 0, -1, -1), (1, 1, 1, -1), (1, 1, -1, -1),
];

#[rustfmt::skip]
const TYPE_2: [Port; 12] = [
    (0, 0, 1, 1), (0, 0, -1, 1), (1, 2, 1, 1), (1, 2, -1, 1), (2, 4, 1, 1), (2, 4, -1, 1),
    (0, 0, 1, -1), (0, 0, -1, -1), (1, 2, 1, -1), (1, 2, -1, -1), (2, 4, 1, -1), (2, 4, -1, -1),
];

/// The ports that Table 6.4.1.1.3-5 supports.
fn ports(config: &Config) -> &'static [Port] {
    match (config.dmrs.config_type, config.dmrs.length) {
        (1, 1) => &TYPE_1[..4],
        (1, _) => &TYPE_1,
        (_, 1) => &TYPE_2[..6],
        _ => &TYPE_2,
    }
}

/// Refuses ports and CDM groups that do not exist or collide.
pub fn check(config: &Config) -> Result<(), Undefined> {
    let dmrs = &config.dmrs;
    ensure(dmrs.cdm_groups <= dmrs.config_type + 1, "type 1 has two CDM groups")?;
    for (j, &port) in dmrs.ports.iter().enumerate() {
        let &(lambda, ..) = ports(config).get(port).ok_or("the DM-RS port is not supported")?;
        ensure(lambda < dmrs.cdm_groups, "the DM-RS port's CDM group carries data")?;
        ensure(!dmrs.ports[..j].contains(&port), "two layers share a DM-RS port")?;
    }
    ensure(!dmrs.low_papr_type2 || config.qm == 1, "the sequence of type 2 is for pi/2-BPSK")?;
    let plain = dmrs.config_type == 1 && dmrs.cdm_groups == 2;
    ensure(plain || !config.transform_precoding, "transform precoding needs type 1 and no data beside it")
}

/// Each DM-RS symbol, as (l̄, l').
pub fn symbols(config: &Config) -> Result<Vec<(usize, usize)>, Undefined> {
    let dmrs = &config.dmrs;
    let l0 = if config.mapping_a { dmrs.type_a_position } else { 0 };
    ensure(l0 != 3 || dmrs.additional_position != 3, "pos3 needs the first DM-RS in symbol 2")?;
    // Mapping type A starts at symbol 0, so l_d is the PUSCH's length for both types.
    let positions = match (config.first_hop_symbols(), dmrs.length) {
        (None, 1) => single(config.mapping_a, config.symbols, l0).map(|row| row[dmrs.additional_position].clone()),
        (None, _) => {
            double(config.mapping_a, config.symbols, l0).and_then(|row| row.get(dmrs.additional_position).cloned())
        }
        (Some(first), 1) => {
            let pos1 = dmrs.additional_position != 0;
            let hops = hopping(l0, pos1, first, 0).zip(hopping(l0, pos1, config.symbols - first, 1));
            hops.map(|(one, two)| one.iter().copied().chain(two.iter().map(|l| first + l)).collect())
        }
        (Some(_), _) => None,
    };
    let positions = positions.ok_or("the tables have no DM-RS positions")?;
    Ok(positions.into_iter().flat_map(|l_bar| (0..dmrs.length).map(move |l_prime| (l_bar, l_prime))).collect())
}

/// A row of Table 6.4.1.1.3-3.
fn single(mapping_a: bool, l_d: usize, l0: usize) -> Option<[Vec<usize>; 4]> {
    Some(match (mapping_a, l_d) {
        (true, ..4) => return None,
        (true, 4..=7) | (false, ..=4) => [vec![l0], vec![l0], vec![l0], vec![l0]],
        (true, 8 | 9) => [vec![l0], vec![l0, 7], vec![l0, 7], vec![l0, 7]],
        (true, 10 | 11) => [vec![l0], vec![l0, 9], vec![l0, 6, 9], vec![l0, 6, 9]],
        (true, 12) => [vec![l0], vec![l0, 9], vec![l0, 6, 9], vec![l0, 5, 8, 11]],
        (true, 13..) => [vec![l0], vec![l0, 11], vec![l0, 7, 11], vec![l0, 5, 8, 11]],
        (false, 5..=7) => [vec![l0], vec![l0, 4], vec![l0, 4], vec![l0, 4]],
        (false, 8 | 9) => [vec![l0], vec![l0, 6], vec![l0, 3, 6], vec![l0, 3, 6]],
        (false, 10 | 11) => [vec![l0], vec![l0, 8], vec![l0, 4, 8], vec![l0, 3, 6, 9]],
        (false, 12..) => [vec![l0], vec![l0, 10], vec![l0, 5, 10], vec![l0, 3, 6, 9]],
    })
}

/// A row of Table 6.4.1.1.3-4.
fn double(mapping_a: bool, l_d: usize, l0: usize) -> Option<[Vec<usize>; 2]> {
    Some(match (mapping_a, l_d) {
        (true, ..4) | (false, ..=4) => return None,
        (true, 4) if l0 != 2 => return None,
        (true, 4..=9) | (false, 5..=7) => [vec![l0], vec![l0]],
        (true, 10..=12) => [vec![l0], vec![l0, 8]],
        (true, 13..) => [vec![l0], vec![l0, 10]],
        (false, 8 | 9) => [vec![l0], vec![l0, 5]],
        (false, 10 | 11) => [vec![l0], vec![l0, 7]],
        (false, 12..) => [vec![l0], vec![l0, 9]],
    })
}

/// An entry of Table 6.4.1.1.3-6. `l0` is 0 for mapping type B.
fn hopping(l0: usize, pos1: bool, l_d: usize, hop: usize) -> Option<&'static [usize]> {
    let row: [&[usize]; 4] = match (l0, l_d) {
        (_, 0) | (2 | 3, ..=3) => return None,
        (2, 4) => [&[2], &[0], &[2], &[0]],
        (2, 5 | 6) => [&[2], &[0], &[2], &[0, 4]],
        (2, _) => [&[2], &[0], &[2, 6], &[0, 4]],
        (3, 4) => [&[3], &[0], &[3], &[0]],
        (3, _) => [&[3], &[0], &[3], &[0, 4]],
        (_, ..=4) => [&[0], &[0], &[0], &[0]],
        _ => [&[0], &[0], &[0, 4], &[0, 4]],
    };
    Some(row[2 * usize::from(pos1) + hop])
}

/// Each (k, 2n + k') of the CDM group with offset Δ, for k below `end`.
fn comb(config: &Config, delta: usize, end: usize) -> Vec<(usize, usize)> {
    let k = |n, k_prime| if config.dmrs.config_type == 1 { 4 * n + 2 * k_prime } else { 6 * n + k_prime } + delta;
    (0..).flat_map(|n| [0, 1].map(|k_prime| (k(n, k_prime), 2 * n + k_prime))).take_while(|&(k, _)| k < end).collect()
}

/// The PUSCH's subcarriers that the CDM groups without data cover.
pub fn subcarriers_without_data(config: &Config) -> Vec<usize> {
    let groups = ports(config).iter().filter(|&&(lambda, ..)| lambda < config.dmrs.cdm_groups);
    let mut subcarriers: Vec<usize> =
        groups.flat_map(|&(_, delta, ..)| comb(config, delta, 12 * config.prbs())).map(|(k, _)| k).collect();
    subcarriers.sort_unstable();
    subcarriers.dedup();
    subcarriers
}

/// The PUSCH's subcarriers that layer `j`'s port takes in symbol `l`, each with its index into r.
pub fn elements(config: &Config, j: usize, l: usize) -> Vec<(usize, usize)> {
    let (_, delta, ..) = ports(config)[config.dmrs.ports[j]];
    // With transform precoding r has M_sc / 2 values, which can only run along the allocated PRBs.
    let place = |k| if config.transform_precoding { k } else { config.subcarrier(l, k) };
    let all = comb(config, delta, place(12 * config.prbs() - 1) + 1);
    let find = |k| all.binary_search_by_key(&place(k), |&(at, _)| at).ok().map(|i| (k, all[i].1));
    (0..12 * config.prbs()).filter_map(find).collect()
}

/// c_init of a reference signal in symbol `l`.
pub fn c_init(config: &Config, l: usize, n_id: usize, n_scid: usize) -> u32 {
    let (n_id, n_scid) = (n_id as u64, n_scid as u64);
    let symbol = (config.slot_symbols * config.slot + config.start_symbol + l) as u64;
    (((1 << 17) * (symbol + 1) * (2 * n_id + 1) + 2 * n_id + n_scid) % (1 << 31)) as u32
}

/// r(n) of §6.4.1.1.1.1 in symbol `l`, from point A to the end of the allocation.
pub fn pseudo_random_sequence(config: &Config, l: usize) -> Vec<Complex64> {
    let c_init = c_init(config, l, config.dmrs.n_id, config.dmrs.n_scid);
    let c = gold(c_init, config.subcarrier(l, 12 * config.prbs() - 1) + 1);
    let level = |bit: u8| (1.0 - 2.0 * f64::from(bit)) / 2f64.sqrt();
    c.chunks(2).map(|c| Complex64::new(level(c[0]), level(c[1]))).collect()
}

/// r(n) of §6.4.1.1.1.2 for the DM-RS that starts in symbol `l`.
fn low_papr_sequence(config: &Config, l: usize) -> Vec<Complex64> {
    let (dmrs, m_zc) = (&config.dmrs, 12 * config.prbs() / 2);
    let symbol = config.slot_symbols * config.slot + config.start_symbol + l;
    let (mut f_gh, mut v) = (0, 0);
    if dmrs.group_hopping {
        let c = gold((dmrs.n_id / 30) as u32, 8 * symbol + 8);
        f_gh = (0..8).map(|m| (1 << m) * usize::from(c[8 * symbol + m])).sum::<usize>() % 30;
    } else if dmrs.sequence_hopping && m_zc >= 6 * 12 {
        v = usize::from(gold(dmrs.n_id as u32, symbol + 1)[symbol]);
    }
    let u = (f_gh + dmrs.n_id) % 30;
    if dmrs.low_papr_type2 {
        return nr_low_papr_type2(u, c_init(config, l, dmrs.n_id, dmrs.n_scid), m_zc);
    }
    nr_low_papr(u, v, 0.0, m_zc)
}

/// Layer `j`'s DM-RS in symbol l̄ + l', by the PUSCH's subcarrier, scaled by TS 38.214 Table 6.2.2-1.
pub fn values(config: &Config, j: usize, (l_bar, l_prime): (usize, usize)) -> Vec<(usize, Complex64)> {
    let l = l_bar + l_prime;
    let r =
        if config.transform_precoding { low_papr_sequence(config, l_bar) } else { pseudo_random_sequence(config, l) };
    let (.., w_f, w_t) = ports(config)[config.dmrs.ports[j]];
    let beta = 10f64.powf(-[0.0, -3.0, -4.77][config.dmrs.cdm_groups - 1] / 20.0);
    let value = |m: usize| beta * f64::from([1, w_f][m % 2] * [1, w_t][l_prime]) * r[m];
    elements(config, j, l).into_iter().map(|(k, m)| (k, value(m))).collect()
}
