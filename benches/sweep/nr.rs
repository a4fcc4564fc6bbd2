//! NR's series, on a carrier of 273 PRBs, or of 51 for interlaces.

use ulphy::Modulation::{self, Qam16, Qam64, Qam256, Qpsk};
use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pusch::{CodeRate, Grant, Mcs, Payload, Plan, Ptrs, Transmitter};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
use ulphy::{Error, Grid, PrbRange};

use crate::{Link, Noise, Series};

pub struct Nr {
    /// The licensed carrier, and the shared one.
    carriers: [(Carrier, Transmitter); 2],
    grid: Grid,
    noise: Noise,
    sent: u16,
}

impl Link for Nr {
    type Grant = Grant;
    const NAME: &'static str = "nr";
    const MAX_PRBS: u16 = 273;
    // Across their widths, the low rates pass through the small and odd lifting sizes.
    const SERIES: &'static [Series<Grant>] = &[
        ("plain", |_| {}),
        ("qpsk", |grant| grant.mcs = mcs(Qpsk, 602.0)),
        ("64qam", |grant| grant.mcs = mcs(Qam64, 772.0)),
        ("256qam", |grant| grant.mcs = mcs(Qam256, 948.0)),
        ("low rate", |grant| grant.mcs = mcs(Qpsk, 120.0)),
        ("lowest rate", |grant| grant.mcs = mcs(Qpsk, 30.0)),
        ("precoded", |grant| grant.transform_precoding = true),
        ("precoded pi/2-bpsk", |grant| {
            (grant.transform_precoding, grant.mcs) = (true, mcs(Modulation::Pi2Bpsk, 240.0));
        }),
        ("rv 1", |grant| rv(grant, 1)),
        ("rv 2", |grant| rv(grant, 2)),
        ("rv 3", |grant| rv(grant, 3)),
        ("small uci", |grant| uci(grant, 2, 11, 20)),
        ("large uci", |grant| uci(grant, 100, 500, 1706)),
        ("2 ack bits, lowest rate", |grant| (grant.mcs, grant.uci.ack_bits) = (mcs(Qpsk, 30.0), 2)),
        ("UCI alone", |grant| {
            grant.ulsch = None;
            uci(grant, 2, 100, 500);
        }),
        ("pt-rs", |grant| grant.ptrs = Some(Ptrs::default())),
        ("data beside dm-rs", |grant| grant.dmrs.cdm_groups_without_data = 1),
        ("2 layers", |grant| grant.layers = 2),
        ("3 layers", |grant| grant.layers = 3),
        ("4 layers, small uci", |grant| {
            grant.layers = 4;
            uci(grant, 2, 11, 20);
        }),
        ("interlaces", interlace),
    ];

    fn new() -> Self {
        let licensed = Carrier::new(1, SubcarrierSpacing::Khz30, Self::MAX_PRBS);
        let mut shared = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
        shared.interlaced = true;
        let (grid, noise) = (licensed.grid(4).unwrap(), Noise::new());
        let carriers = [licensed, shared].map(|carrier| (carrier, Transmitter::new(&carrier, 4).unwrap()));
        Self { carriers, grid, noise, sent: 0 }
    }

    fn plain(prbs: u16) -> Grant {
        Grant::new(1, Allocation::contiguous(0, prbs), mcs(Qam16, 490.0))
    }

    fn send(&mut self, grant: &Grant) -> Result<usize, Error> {
        let (mut grant, noise) = (*grant, &self.noise);
        let (carrier, transmitter) = &mut self.carriers[usize::from(prbs(&grant) == 0)];
        self.sent = self.sent % 60_000 + 1;
        (grant.rnti, grant.slot) = (self.sent, self.sent % 20);
        let plan = Plan::new(carrier, &grant)?;
        let payload = Payload::new(noise.bits(plan.block_bits()))
            .with_ack(noise.bits(grant.uci.ack_bits))
            .with_csi(noise.bits(grant.uci.csi1_bits), noise.bits(grant.uci.csi2_bits));
        let rows = 14 * usize::from(grant.layers);
        transmitter.transmit(&plan, &payload, &mut self.grid[..rows * carrier.subcarriers()])?;
        Ok(rows * 12 * usize::from(plan.prbs()))
    }
}

/// The PRBs of a contiguous grant; none of any other.
fn prbs(grant: &Grant) -> u16 {
    if let Allocation::Contiguous { count, .. } = grant.allocation { count } else { 0 }
}

fn mcs(modulation: Modulation, rate_x1024: f64) -> Mcs {
    Mcs::new(modulation, CodeRate::from_x1024(rate_x1024).unwrap())
}

fn rv(grant: &mut Grant, rv: u8) {
    if let Some(ulsch) = &mut grant.ulsch {
        ulsch.rv = rv;
    }
}

/// Each field shrinks with the grant, so that it fits.
fn uci(grant: &mut Grant, ack_bits: u16, csi1_bits: u16, csi2_bits: u16) {
    let most = 20 * prbs(grant).max(1);
    let uci = &mut grant.uci;
    [uci.ack_bits, uci.csi1_bits, uci.csi2_bits] = [ack_bits.min(most / 4), csi1_bits.min(most), csi2_bits.min(most)];
}

/// Moves the grant to interlaces. A width that is no whole number of them becomes one that planning refuses.
fn interlace(grant: &mut Grant) {
    grant.allocation = match prbs(grant) {
        prbs @ (10 | 20 | 30 | 40 | 50) => {
            Allocation::interlaced(Interlaces::from_mask((1 << (prbs / 10)) - 1).unwrap(), PrbRange::new(0, 51))
        }
        _ => Allocation::contiguous(0, 0),
    };
}
