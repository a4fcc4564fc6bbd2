//! The PT-RS without transform precoding (TS 38.211 §6.4.1.2, TS 38.214 §6.2.3.1). Symbols count from the PUSCH's first.

use num_complex::Complex64;

use super::{Coherence, Config, Ptrs, Undefined, dmrs, ensure};

/// k_ref^RE by DM-RS port and `resourceElementOffset` (Table 6.4.1.2.2.1-1), for each configuration type.
const K_REF_RE: [&[[usize; 4]]; 2] = [
    &[[0, 2, 6, 8], [2, 4, 8, 10], [1, 3, 7, 9], [3, 5, 9, 11]],
    &[[0, 1, 6, 7], [1, 6, 7, 0], [2, 3, 8, 9], [3, 8, 9, 2], [4, 5, 10, 11], [5, 10, 11, 4]],
];

/// One RE of the PT-RS. The other layers send nothing there.
pub struct Element {
    pub layer: usize,
    pub l: usize,
    pub k: usize,
    pub value: Complex64,
}

/// Every RE of the PT-RS. `is_dmrs` marks the symbols that carry DM-RS.
pub fn elements(config: &Config, is_dmrs: &[bool]) -> Result<Vec<Element>, Undefined> {
    let Some(ptrs) = &config.ptrs else { return Ok(Vec::new()) };
    let k_ref_re = K_REF_RE[config.dmrs.config_type - 1];
    ensure(!config.transform_precoding, "this is the PT-RS of CP-OFDM")?;
    ensure(config.dmrs.ports.iter().all(|&port| port < k_ref_re.len()), "a DM-RS port rules PT-RS out")?;
    ensure(ptrs.layers.iter().all(|&j| j < config.layers), "a PT-RS port has no layer")?;
    ensure(ptrs.layers.get(1) != ptrs.layers.first(), "two PT-RS ports share a layer")?;
    if (config.symbols <= 2 && ptrs.time_density >= 2) || (config.symbols <= 4 && ptrs.time_density == 4) {
        return Ok(Vec::new());
    }

    let (n_rb, k_ptrs) = (config.prbs(), ptrs.frequency_density);
    let k_ref_rb = if n_rb % k_ptrs == 0 { config.rnti % k_ptrs } else { config.rnti % (n_rb % k_ptrs) };
    let beta = 10f64.powf(power_db(ptrs, config.layers) / 20.0);
    let mut elements = Vec::new();
    for l in symbols(ptrs.time_density, is_dmrs) {
        let first_dmrs = (0..config.symbols).find(|&at| is_dmrs[at] && config.hop(at) == config.hop(l)).unwrap();
        let r = dmrs::pseudo_random_sequence(config, first_dmrs);
        for &layer in &ptrs.layers {
            let k_ref_re = k_ref_re[config.dmrs.ports[layer]][ptrs.re_offset];
            let comb = dmrs::elements(config, layer, l);
            for k in (0..).map(|i| k_ref_re + (i * k_ptrs + k_ref_rb) * 12).take_while(|&k| k < 12 * n_rb) {
                let &(_, m) = comb.iter().find(|&&(at, _)| at == k).unwrap();
                elements.push(Element { layer, l, k, value: beta * r[m] });
            }
        }
    }
    Ok(elements)
}

/// The set of time indices.
pub fn symbols(l_ptrs: usize, is_dmrs: &[bool]) -> Vec<usize> {
    let duration = is_dmrs.len();
    let mut set = Vec::new();
    let (mut i, mut l_ref) = (0, 0);
    while l_ref + i * l_ptrs < duration {
        let from = if i == 0 { l_ref } else { l_ref + (i - 1) * l_ptrs + 1 };
        if let Some(l) = (from..=l_ref + i * l_ptrs).rfind(|&l| is_dmrs[l]) {
            // Where the interval ends inside a double symbol, the next round moves on to its second.
            (i, l_ref) = (1, l);
        } else {
            set.push(l_ref + i * l_ptrs);
            i += 1;
        }
    }
    set
}

/// α_PTRS^PUSCH (TS 38.214 Table 6.2.3.1-3).
fn power_db(ptrs: &Ptrs, layers: usize) -> f64 {
    let q_p = ptrs.layers.len() as f64;
    match (layers, ptrs.coherence) {
        (1, _) => 0.0,
        (2, Coherence::Full) => 3.0,
        (3, Coherence::Full) => 4.77,
        (_, Coherence::Full) => 6.0,
        (4, Coherence::Partial) => 3.0 * q_p,
        _ => 3.0 * q_p - 3.0,
    }
}
