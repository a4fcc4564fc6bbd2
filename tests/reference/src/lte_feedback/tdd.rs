//! TDD with one UL/DL configuration (TS 36.213 §7.3.2.1, §10.1.3, §10.2; TS 36.212 §5.2.3.1).

use super::*;

/// Table 7.3-1.
const COUNTS: [[u8; 2]; 10] = [[0, 0], [1, 1], [1, 0], [0, 1], [1, 1], [1, 0], [0, 1], [1, 1], [1, 0], [0, 1]];

struct Tdd<'a> {
    config: &'a Config,
    configuration: usize,
    subframe: &'a Subframe,
    k: Vec<usize>,
}

/// For a subframe with HARQ-ACK.
pub(super) fn pucch(config: &Config, configuration: usize, subframe: &Subframe) -> Option<Pucch> {
    let tdd = Tdd { config, configuration, subframe, k: association_set(configuration, subframe.n) };
    let received = &subframe.received;
    let primary_only = received.iter().all(|pdsch| pdsch.c == 0);
    let with_csi = subframe.csi_bits > 0 && config.simultaneous && primary_only;
    if config.mode == Mode::Format3 {
        let pdcchs = tdd.with_pdcch(0);
        let is_first = |pdsch: &Pdsch| configuration == 0 || pdsch.pdcch.unwrap().dai == 1;
        if !(primary_only && pdcchs.len() <= 1 && pdcchs.iter().all(|pdsch| is_first(pdsch))) {
            return Some(tdd.format_3());
        }
    }
    if subframe.sr == Some(true) {
        return Some(format_1(config.sr_resource, tdd.counted()));
    }
    match config.mode {
        Mode::Format3 if received.len() == 2 => tdd.sps_and_one_more(),
        Mode::Format3 if with_csi => Some(format_2(config, subframe, received[0].acks.clone())),
        Mode::Format3 => Some(tdd.bundled()),
        _ if with_csi => Some(format_2(config, subframe, tdd.counted())),
        Mode::Bundling => (!tdd.missed()).then(|| tdd.bundled()),
        _ if config.blocks.len() == 2 && tdd.k.len() <= 2 => tdd.two_cells(),
        _ if config.blocks.len() == 2 => tdd.two_cells_by_dai(),
        _ if tdd.k.len() == 1 => Some(tdd.bundled()),
        _ => tdd.multiplexed(),
    }
}

impl Tdd<'_> {
    fn at(&self, c: usize, m: usize) -> Option<&Pdsch> {
        self.subframe.received.iter().find(|pdsch| (pdsch.c, pdsch.m) == (c, m))
    }

    fn sps(&self) -> Option<&Pdsch> {
        self.subframe.received.iter().find(|pdsch| pdsch.pdcch.is_none())
    }

    /// The U_DAI,c transmissions with a PDCCH, from the largest k to the smallest.
    fn with_pdcch(&self, c: usize) -> Vec<&Pdsch> {
        let mut found: Vec<_> = self.subframe.received.iter().filter(|it| it.c == c && it.pdcch.is_some()).collect();
        found.sort_by_key(|pdsch| std::cmp::Reverse(self.k[pdsch.m]));
        found
    }

    /// The resource of `pdsch`. A PDCCH on a secondary cell takes it from `list`.
    fn resource(&self, pdsch: &Pdsch, list: usize) -> usize {
        let Some(pdcch) = pdsch.pdcch else { return self.config.sps_resource };
        let Some(n_cce) = pdcch.n_cce else { return self.config.cs_lists[list][pdcch.tpc] };
        let n = |c| n_c(self.config.n_rb, c);
        let c = (0..4).find(|&c| n(c) <= n_cce && n_cce < n(c + 1)).unwrap();
        (self.k.len() - pdsch.m - 1) * n(c) + pdsch.m * n(c + 1) + n_cce + self.config.n1_pucch_an
    }

    fn missed(&self) -> bool {
        (0..self.config.blocks.len()).map(|c| self.with_pdcch(c)).any(|found| {
            let u_dai = found.len();
            self.configuration > 0 && u_dai > 0 && found[u_dai - 1].pdcch.unwrap().dai != (u_dai - 1) % 4 + 1
        })
    }

    fn counted(&self) -> Vec<u8> {
        let acks: u8 = self.subframe.received.iter().map(|pdsch| and(&pdsch.acks)).sum();
        COUNTS[if self.missed() { 0 } else { usize::from(acks) }].to_vec()
    }

    fn bundled(&self) -> Pucch {
        let mut ack = Vec::new();
        for pdsch in &self.subframe.received {
            for codeword in 0..pdsch.acks.len() {
                if codeword == ack.len() {
                    ack.push(1);
                }
                ack[codeword] &= pdsch.acks[codeword];
            }
        }
        format_1(self.with_pdcch(0).last().map_or(self.config.sps_resource, |last| self.resource(last, 0)), ack)
    }

    fn spatially_bundled(&self, pdsch: Option<&Pdsch>, list: usize) -> Response {
        pdsch.map_or(DTX, |pdsch| (word(and(&pdsch.acks)), Some(self.resource(pdsch, list))))
    }

    fn of_block(&self, pdsch: Option<&Pdsch>, block: usize) -> Response {
        let Some(pdsch) = pdsch.filter(|pdsch| block < pdsch.acks.len()) else { return DTX };
        let next = if pdsch.pdcch.is_some_and(|pdcch| pdcch.n_cce.is_some()) { block } else { 0 };
        (word(pdsch.acks[block]), Some(self.resource(pdsch, block) + next))
    }

    fn multiplexed(&self) -> Option<Pucch> {
        let responses: Vec<_> = (0..self.k.len()).map(|i| self.spatially_bundled(self.at(0, i), 0)).collect();
        let table = self.k.len() + if self.config.mode == Mode::Multiplexing { 0 } else { 3 };
        selected(&format!("10.1.3-{table}"), &responses)
    }

    fn two_cells(&self) -> Option<Pucch> {
        let responses: Vec<_> = if self.k.len() == 1 {
            blocks_of_responses(self.config).into_iter().map(|(c, block)| self.of_block(self.at(c, 0), block)).collect()
        } else {
            [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(c, m)| self.spatially_bundled(self.at(c, m), m)).to_vec()
        };
        selected(&format!("10.1.3.2-{}", responses.len() - 1), &responses)
    }

    fn two_cells_by_dai(&self) -> Option<Pucch> {
        let (mut words, mut resources) = (Vec::new(), Vec::new());
        for c in 0..2 {
            let with_dai = |dai| self.with_pdcch(c).into_iter().find(|pdsch| pdsch.pdcch.unwrap().dai == dai);
            for j in 0..self.k.len() {
                let pdsch = match self.sps() {
                    Some(sps) if c == 0 && j == 0 => Some(sps),
                    Some(_) if c == 0 => with_dai(j),
                    _ => with_dai(j + 1),
                };
                words.push(self.spatially_bundled(pdsch, 0).0);
                if j < 2 {
                    resources.push(self.spatially_bundled(pdsch, j).1);
                }
            }
        }
        selected_among(if self.k.len() == 3 { "10.1.3.2-5" } else { "10.1.3.2-6" }, &words, &resources)
    }

    fn sps_and_one_more(&self) -> Option<Pucch> {
        let mut responses = vec![self.of_block(self.sps(), 0)];
        responses.extend((0..self.config.blocks[0]).map(|block| self.of_block(Some(self.with_pdcch(0)[0]), block)));
        selected(&format!("10.1.3.2-{}", responses.len() - 1), &responses)
    }

    fn format_3(&self) -> Pucch {
        let (config, subframe) = (self.config, self.subframe);
        let has_special = self.k.iter().any(|k| is_special(self.configuration, (20 + subframe.n - k) % 10));
        let b_dl = if has_special && config.excludes_special { self.k.len() - 1 } else { self.k.len() };
        let (k, k_b) = (b_dl * config.blocks.iter().sum::<usize>(), b_dl * config.blocks.len());
        let o_sr = usize::from(subframe.sr.is_some());
        let o_csi = if config.simultaneous_format3 { subframe.csi_bits } else { 0 };
        let unbundled =
            k <= 20 && o_csi == 0 || k + o_csi + o_sr <= 22 && o_csi > 0 || k_b + o_csi + o_sr > 22 && k <= 20;

        let (mut ack, mut tpc) = (Vec::new(), None);
        for c in 0..config.blocks.len() {
            let two_bits = unbundled && config.blocks[c] == 2;
            let mut o = vec![0; if two_bits { 2 * b_dl } else { b_dl }];
            let (mut wraps, mut previous) = (0, 0);
            for pdsch in self.with_pdcch(c) {
                let pdcch = pdsch.pdcch.unwrap();
                wraps += usize::from(pdcch.dai <= previous);
                previous = pdcch.dai;
                let dai = if self.configuration == 0 { 1 } else { 4 * wraps + pdcch.dai };
                if two_bits {
                    o[2 * dai - 2..][..pdsch.acks.len()].copy_from_slice(&pdsch.acks);
                } else {
                    o[dai - 1] = and(&pdsch.acks);
                }
                if c > 0 || dai > 1 {
                    tpc = Some(pdcch.tpc);
                }
            }
            if let (0, Some(sps)) = (c, self.sps()) {
                let at = if self.configuration == 0 { 0 } else { o.len() - 1 };
                o[at] = sps.acks[0];
            }
            ack.extend(o);
        }
        let csi_bits = if k + o_sr + o_csi <= 22 || k_b + o_sr + o_csi <= 22 { o_csi } else { 0 };
        Pucch { format: "3", resource: config.n3_list[tpc.unwrap()], ack, sr: subframe.sr, csi_bits }
    }
}
