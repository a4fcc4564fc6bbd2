//! Uplink grants and the HARQ process (TS 36.212 §5.3.3.1.1; TS 36.213 §6.2, §8.1, §8.4, §8.6; TS 36.321 §5.4.2).

use crate::lte_tables::{self, Scaling};

/// What the resource allocation field says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resources {
    /// The first PRB and the number of PRBs of each set.
    pub sets: Vec<(usize, usize)>,
    /// The hopping bits, as a number.
    pub hopping: Option<usize>,
}

fn number(bits: &[u8]) -> usize {
    bits.iter().fold(0, |value, &bit| 2 * value + usize::from(bit))
}

fn ceil_log2(value: usize) -> usize {
    (value as f64).log2().ceil() as usize
}

/// The size of the resource block assignment and hopping resource allocation.
pub fn field_size(n_rb: usize) -> usize {
    ceil_log2(n_rb * (n_rb + 1) / 2)
}

/// Table 8.4-1.
pub fn n_ul_hop(n_rb: usize) -> usize {
    if n_rb <= 49 { 1 } else { 2 }
}

/// §8.1.1.
pub fn riv(n_rb: usize, rb_start: usize, l_crbs: usize) -> usize {
    if l_crbs - 1 <= n_rb / 2 {
        n_rb * (l_crbs - 1) + rb_start
    } else {
        n_rb * (n_rb - l_crbs + 1) + (n_rb - 1 - rb_start)
    }
}

/// The resources of DCI format 0, if its `field` selects any.
pub fn resources(n_rb: usize, hopping_flag: u8, field: &[u8], type_1: bool) -> Option<Resources> {
    if type_1 {
        return Some(Resources { sets: two_sets(n_rb, &[&[hopping_flag], field].concat())?, hopping: None });
    }
    let (hopping, rest) = field.split_at(if hopping_flag == 1 { n_ul_hop(n_rb) } else { 0 });
    let (mut runs, value) = ((0..n_rb).flat_map(|start| (1..=n_rb - start).map(move |len| (start, len))), number(rest));
    let run = runs.find(|&(start, len)| riv(n_rb, start, len) == value)?;
    Some(Resources { sets: vec![run], hopping: (hopping_flag == 1).then(|| number(hopping)) })
}

/// §8.1.2.
fn two_sets(n_rb: usize, field: &[u8]) -> Option<Vec<(usize, usize)>> {
    let binomial =
        |x: usize, y: usize| if x < y { 0 } else { (x - y + 1..=x).product::<usize>() / (1..=y).product::<usize>() };
    let p = 1 + [10, 26, 63].iter().filter(|&&most| n_rb > most).count();
    let n = n_rb.div_ceil(p) + 1;
    let r = number(&field[field.len().saturating_sub(ceil_log2(binomial(n, 4)))..]);
    for s0 in 1..=n {
        for s1 in s0 + 1..=n {
            for s2 in s1 + 1..=n {
                for s3 in s2 + 1..=n {
                    if binomial(n - s0, 4) + binomial(n - s1, 3) + binomial(n - s2, 2) + binomial(n - s3, 1) == r {
                        let set = |from: usize, to: usize| ((from - 1) * p, ((to - 1) * p).min(n_rb) - (from - 1) * p);
                        return Some(vec![set(s0, s1), set(s2, s3)]);
                    }
                }
            }
        }
    }
    None
}

/// The resources and I_MCS of the 20 `bits` of a random access response grant (§6.2).
pub fn random_access_grant(n_rb: usize, bits: &[u8]) -> Option<(Resources, usize)> {
    let (hopping_flag, fixed) = (bits[0], &bits[1..11]);
    let field = if n_rb <= 44 {
        fixed[10 - field_size(n_rb)..].to_vec()
    } else {
        let (hopping, rest) = fixed.split_at(if hopping_flag == 1 { n_ul_hop(n_rb) } else { 0 });
        [hopping, &vec![0; field_size(n_rb) - 10], rest].concat()
    };
    Some((resources(n_rb, hopping_flag, &field, false)?, number(&bits[11..15])))
}

/// How a grant reached the UE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// A PDCCH for the C-RNTI.
    CRnti {
        /// In the UE-specific search space.
        ue_specific: bool,
        /// Its NDI.
        ndi: bool,
    },
    /// A PDCCH for the temporary C-RNTI.
    TemporaryCRnti,
    /// A random access response.
    Response {
        /// In contention-based random access.
        contention: bool,
    },
}

/// An uplink grant.
#[derive(Clone, Debug)]
pub struct Grant {
    /// How it came.
    pub source: Source,
    /// Its PRBs.
    pub resources: Resources,
    /// I_MCS.
    pub i_mcs: usize,
    /// The cyclic shift field; 0 in a random access response.
    pub cyclic_shift: usize,
    /// The CSI processes that it triggers.
    pub csi_processes: usize,
}

/// What the UE may use.
#[derive(Clone, Copy, Debug)]
pub struct Capability {
    /// It sends 64QAM.
    pub qam64: bool,
    /// `enable256QAM`.
    pub qam256: bool,
    /// `ttiBundling`.
    pub tti_bundling: bool,
}

/// A transmission on the PUSCH.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pusch {
    /// Its PRBs.
    pub resources: Resources,
    /// The cyclic shift field.
    pub cyclic_shift: usize,
    /// Q_m.
    pub q_m: usize,
    /// The TBS; 0 without a transport block.
    pub tbs: usize,
    /// rv_idx.
    pub rv: usize,
    /// CURRENT_TX_NB.
    pub current_tx_nb: usize,
    /// In a retransmission, the PRBs of the initial transmission and its N_SRS.
    pub initial: Option<(usize, usize)>,
}

const REDUNDANCY_VERSIONS: [usize; 4] = [0, 2, 3, 1];

/// A HARQ process, which keeps every grant for the transport block in its buffer.
#[derive(Clone, Debug, Default)]
pub struct Process {
    grants: Vec<Grant>,
    initial_n_srs: usize,
    current_tx_nb: usize,
    current_irv: usize,
}

impl Grant {
    fn n_prb(&self) -> usize {
        self.resources.sets.iter().map(|set| set.1).sum()
    }

    fn entry(&self, ue: Capability) -> (usize, String) {
        let ue_specific = matches!(self.source, Source::CRnti { ue_specific: true, .. });
        lte_tables::mcs(ue.qam256 && ue_specific, self.i_mcs).unwrap()
    }

    fn ndi(&self) -> Option<bool> {
        if let Source::CRnti { ndi, .. } = self.source { Some(ndi) } else { None }
    }
}

impl Process {
    /// What first scheduled the transport block in the buffer.
    pub fn origin(&self) -> Option<Source> {
        self.grants.first().map(|grant| grant.source)
    }

    /// A TTI with `grant`, if the UE can follow it.
    pub fn granted(&mut self, ue: Capability, grant: Grant, n_srs: usize) -> Option<Pusch> {
        let (n_prb, csi) = (grant.n_prb(), if grant.ndi().is_some() { grant.csi_processes } else { 0 });
        if grant.i_mcs == 29 && (csi == 1 && n_prb <= 4 || (2..=5).contains(&csi) && n_prb <= 20 || csi > 5) {
            let Grant { resources, cyclic_shift, .. } = grant;
            return Some(Pusch { resources, cyclic_shift, q_m: 2, tbs: 0, rv: 0, current_tx_nb: 0, initial: None });
        }
        let holds_msg3 = self.origin() == Some(Source::Response { contention: true });
        let is_new = match (grant.source, self.grants.last().map(Grant::ndi)) {
            (Source::Response { .. }, _) => true,
            (Source::TemporaryCRnti, _) if holds_msg3 => false,
            (Source::TemporaryCRnti, _) => return None,
            // §5.1.5 flushes the buffer of Msg3 once the contention is resolved.
            (_, None) => true,
            _ if holds_msg3 => true,
            (_, Some(None)) => grant.i_mcs <= 28,
            (_, Some(previous)) => previous != grant.ndi(),
        };
        if is_new {
            if grant.i_mcs > 28 {
                return None;
            }
            *self = Self { grants: vec![grant], initial_n_srs: n_srs, current_tx_nb: 0, current_irv: 0 };
        } else {
            self.current_tx_nb += 1;
            let rv = grant.i_mcs.saturating_sub(28);
            self.current_irv = REDUNDANCY_VERSIONS.iter().position(|&other| other == rv).unwrap();
            self.grants.push(grant);
        }
        Some(self.generate(ue, is_new))
    }

    /// A TTI without a grant. Nothing is sent unless the buffer holds something and the feedback was a `nack`.
    pub fn not_granted(&mut self, ue: Capability, nack: bool) -> Option<Pusch> {
        self.origin()?;
        self.current_tx_nb += 1;
        nack.then(|| self.generate(ue, false))
    }

    fn generate(&mut self, ue: Capability, is_new: bool) -> Pusch {
        let (initial, stored) = (&self.grants[0], self.grants.last().unwrap());
        let mut q_m = self.grants.iter().rfind(|grant| grant.i_mcs <= 28).unwrap().entry(ue).0;
        if !ue.qam64 {
            q_m = q_m.min(4);
        }
        if ue.tti_bundling && initial.ndi().is_some() {
            q_m = 2;
        }
        let rv = REDUNDANCY_VERSIONS[self.current_irv];
        self.current_irv = (self.current_irv + 1) % 4;
        Pusch {
            resources: stored.resources.clone(),
            cyclic_shift: stored.cyclic_shift,
            q_m,
            tbs: lte_tables::block_size(&initial.entry(ue).1, initial.n_prb(), 1, Scaling::None).unwrap(),
            rv,
            current_tx_nb: self.current_tx_nb,
            initial: (!is_new).then_some((initial.n_prb(), self.initial_n_srs)),
        }
    }
}
