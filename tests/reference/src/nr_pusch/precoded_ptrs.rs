//! The PT-RS with transform precoding (TS 38.211 §6.4.1.2.1.2, §6.4.1.2.2.2; TS 38.214 §6.2.3.2).

use std::f64::consts::PI;

use num_complex::Complex64;

use super::ptrs::{Element, symbols};
use super::{Config, Undefined, dmrs, ensure};
use crate::common::gold;

/// Table 6.4.1.2.1.2-1.
const W_2: [&[f64]; 2] = [&[1.0, 1.0], &[1.0, -1.0]];
const W_4: [&[f64]; 4] =
    [&[1.0, 1.0, 1.0, 1.0], &[1.0, -1.0, 1.0, -1.0], &[1.0, 1.0, -1.0, -1.0], &[1.0, -1.0, -1.0, 1.0]];

/// Every sample of the PT-RS, with its index m before transform precoding as `k`.
pub fn elements(config: &Config, is_dmrs: &[bool]) -> Result<Vec<Element>, Undefined> {
    let Some(ptrs) = &config.precoded_ptrs else { return Ok(Vec::new()) };
    ensure(config.dmrs.ports[0] < 4, "a DM-RS port rules PT-RS out")?;
    let m_sc = 12 * config.prbs() as i64;
    let indices = indices(ptrs.groups, ptrs.samples, m_sc)?;
    ensure(indices.is_sorted_by(|a, b| a < b), "the groups overlap")?;
    let time_indices = symbols(ptrs.time_density, is_dmrs);
    let Some(&lowest) = time_indices.first() else { return Ok(Vec::new()) };

    let c = gold(dmrs::c_init(config, lowest, ptrs.n_id, 0), indices.len());
    let w = if ptrs.samples == 2 { W_2[config.rnti % 2] } else { W_4[config.rnti % 4] };
    let beta = match config.qm {
        1 | 2 => 1.0,
        4 => 3.0 / 5f64.sqrt(),
        6 => 7.0 / 21f64.sqrt(),
        _ => 15.0 / 85f64.sqrt(),
    };
    let mut elements = Vec::new();
    for l in time_indices {
        for s_prime in 0..ptrs.groups {
            for k_prime in 0..ptrs.samples {
                let m_prime = ptrs.samples * s_prime + k_prime;
                let (m, level) = (indices[m_prime] as usize, 1.0 - 2.0 * f64::from(c[m_prime]));
                let r =
                    w[k_prime] * Complex64::cis(PI / 2.0 * (m % 2) as f64) / 2f64.sqrt() * Complex64::new(level, level);
                elements.push(Element { layer: 0, l, k: m, value: beta * r });
            }
        }
    }
    Ok(elements)
}

/// Table 6.4.1.2.2.2-1.
fn indices(groups: usize, samples: usize, m_sc: i64) -> Result<Vec<i64>, Undefined> {
    let (head, middle, tail) = ([0, 1, 2, 3], [-2, -1, 0, 1], [-4, -3, -2, -1]);
    Ok(match (groups, samples) {
        (2, 2) => [1, 3].into_iter().flat_map(|s| [0, 1].map(|k| s * (m_sc / 4) + k - 1)).collect(),
        (2, 4) => [(0, head), (1, tail)].into_iter().flat_map(|(s, ks)| ks.map(|k| s * m_sc + k)).collect(),
        (4, 2) => [1, 3, 5, 7].into_iter().flat_map(|s| [0, 1].map(|k| s * m_sc / 8 + k - 1)).collect(),
        (4, 4) => {
            let rows = [(0, head, 0), (1, middle, m_sc / 8), (2, middle, m_sc / 8), (4, tail, 0)];
            rows.into_iter().flat_map(|(s, ks, n)| ks.map(|k| s * m_sc / 4 + n + k)).collect()
        }
        (8, 4) => {
            let rows = [(0, head, 0)].into_iter().chain((1..=6).map(|s| (s, middle, m_sc / 16))).chain([(8, tail, 0)]);
            rows.flat_map(|(s, ks, n)| ks.map(|k| s * m_sc / 8 + n + k)).collect()
        }
        _ => return Err("the table has no such pattern"),
    })
}
