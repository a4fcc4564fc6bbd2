//! LTE's series, in a cell of 100 PRBs.

use ulphy::Modulation::{self, Qam16, Qam64, Qam256, Qpsk};
use ulphy::lte::Cell;
use ulphy::lte::pusch::{
    Allocation, Autonomous, Codeword, Grant, Laa, PartialMode, Payload, Plan, Subslot, Timing, Transmitter,
};
use ulphy::{Error, Grid};

use crate::{Link, Noise, Series};

pub struct Lte {
    cell: Cell,
    transmitter: Transmitter,
    grid: Grid,
    noise: Noise,
    sent: u16,
}

impl Link for Lte {
    type Grant = Grant;
    const NAME: &'static str = "lte";
    const MAX_PRBS: u16 = 100;
    const SERIES: &'static [Series<Grant>] = &[
        ("plain", |_| {}),
        ("qpsk", |grant| code(grant, Qpsk, 144)),
        ("64qam", |grant| code(grant, Qam64, 752)),
        ("256qam", |grant| code(grant, Qam256, 1056)),
        ("low rate", |grant| code(grant, Qpsk, 24)),
        ("rv 1", |grant| rv(grant, 1)),
        ("rv 2", |grant| rv(grant, 2)),
        ("rv 3", |grant| rv(grant, 3)),
        ("small uci", |grant| uci(grant, 2, 1, 20)),
        ("large uci", |grant| uci(grant, 128, 22, 1000)),
        ("bundled ack, low rate", |grant| {
            code(grant, Qpsk, 8);
            (grant.uci.ack_bits, grant.uci.ri_bits, grant.uci.ack_bundled) = (2, 1, Some(2));
            grant.uci.beta_index.ack = 14;
        }),
        ("control alone", |grant| {
            grant.codeword = Codeword::control_only(Qpsk);
            uci(grant, 2, 1, 64);
        }),
        ("hopping dm-rs, ifdma", |grant| (grant.dmrs.group_hopping, grant.dmrs.ifdma) = (true, true)),
        ("2 layers", |grant| grant.second_codeword = Some(grant.codeword)),
        ("4 layers, large uci", |grant| {
            grant.codeword.layers = 2;
            grant.second_codeword = Some(grant.codeword);
            uci(grant, 128, 22, 1000);
        }),
        ("subslot", |grant| {
            code(grant, Qam16, 48);
            grant.timing = Timing::Subslot(Subslot::new(0, 0b00));
        }),
        ("interlaces, mode 1", |grant| {
            let mut laa = Laa::default();
            laa.mode = PartialMode::Mode1;
            interlace(grant, Timing::Laa(laa));
            uci(grant, 0, 1, 64);
        }),
        ("interlaces, autonomous", |grant| interlace(grant, Timing::Autonomous(Autonomous::default()))),
    ];

    fn new() -> Self {
        let cell = Cell::new(1, Self::MAX_PRBS);
        let (grid, noise) = (cell.grid(4).unwrap(), Noise::new());
        Self { cell, transmitter: Transmitter::new(&cell, 4).unwrap(), grid, noise, sent: 0 }
    }

    fn plain(prbs: u16) -> Grant {
        Grant::new(1, Allocation::contiguous(0, prbs), Codeword::with_block_bits(Qam16, 288 * u32::from(prbs)))
    }

    fn send(&mut self, grant: &Grant) -> Result<usize, Error> {
        let (mut grant, noise) = (*grant, &self.noise);
        self.sent = self.sent % 60_000 + 1;
        (grant.rnti, grant.subframe) = (self.sent, (self.sent % 10) as u8);
        let plan = Plan::new(&self.cell, &grant)?;
        let payload = Payload::new(noise.bits(plan.block_bits(0)))
            .with_second_data(noise.bits(plan.block_bits(1)))
            .with_ack(noise.bits(grant.uci.ack_bits))
            .with_csi(noise.bits(grant.uci.ri_bits), noise.bits(grant.uci.cqi_bits));
        let rows = 14 * usize::from(plan.layers());
        self.transmitter.transmit(&plan, &payload, &mut self.grid[..rows * self.cell.subcarriers()])?;
        Ok(rows * 12 * usize::from(plan.prbs()))
    }
}

/// The PRBs of a contiguous grant; none of any other.
fn prbs(grant: &Grant) -> u16 {
    if let Allocation::Contiguous { count, .. } = grant.allocation { count } else { 0 }
}

fn code(grant: &mut Grant, modulation: Modulation, bits_per_prb: u32) {
    grant.codeword = Codeword::with_block_bits(modulation, bits_per_prb * u32::from(prbs(grant)));
}

fn rv(grant: &mut Grant, rv: u8) {
    if let Some(ulsch) = &mut grant.codeword.ulsch {
        ulsch.rv = rv;
    }
}

/// The CQI shrinks with the grant, so that it stays decodable.
fn uci(grant: &mut Grant, ack_bits: u16, ri_bits: u16, cqi_bits: u16) {
    let cqi_bits = cqi_bits.min(64 * prbs(grant).max(1));
    (grant.uci.ack_bits, grant.uci.ri_bits, grant.uci.cqi_bits) = (ack_bits, ri_bits, cqi_bits);
}

/// Moves the grant to interlaces. A width that is no whole number of them becomes one that planning refuses.
fn interlace(grant: &mut Grant, timing: Timing) {
    let indices: Vec<u8> = (0..prbs(grant) as u8 / 10).filter(|_| prbs(grant).is_multiple_of(10)).collect();
    (grant.allocation, grant.timing) =
        (Allocation::interlaced(&indices).unwrap_or(Allocation::contiguous(0, 0)), timing);
}
