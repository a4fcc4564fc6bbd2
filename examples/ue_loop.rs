//! A small UE, from grants to samples: `cargo run --example ue_loop`.
//!
//! For each slot of a TDD frame it lets `nr::overlap` settle what overlaps, asks `nr::direction` what may go out, and
//! submits the result to the pipeline. One thread plays stack, worker and radio, on a clock that it sets itself.

use std::error::Error;
use std::sync::Arc;

use ulphy::Complex;
use ulphy::nr::direction::{Channel, Decision, FrameSlot, Pattern, Slot, Tdd, Transmission, Ue};
use ulphy::nr::overlap::{
    self, Ack, Bits, Buffer, Candidate, Candidates, Fate, Indicator, Pusch, Report, Reporting, Request, ResourceSet,
    Scheduling,
};
use ulphy::nr::pucch::{Format, Format0, Format2, MaxCodeRate, Resource};
use ulphy::nr::pusch::{Grant, McsTable, Plan};
use ulphy::nr::{Allocation, Carrier, OfdmConfig, SubcarrierSpacing, SymbolRange};
use ulphy::slot::{Access, Config, EncoderConfig, NrEncoder, NrWork, Pipeline, SharedClock, SlotTime};

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
const RNTI: u16 = 0x4601;
/// The stack works this many slots ahead of the air.
const AHEAD: i32 = 2;

/// What RRC has configured, and what the MAC has to send.
struct Stack<'a> {
    tdd: Tdd,
    overlap_config: overlap::Config<'a>,
    request: Resource,
    report: Resource,
    queued_data: Vec<u8>,
}

impl Stack<'_> {
    /// Fills `work` with what the slot `time` carries.
    fn prepare(&self, time: SlotTime, work: &mut NrWork) -> Result<(), ulphy::Error> {
        let slot = time.slot();
        let may_send = |name: &str, transmission| {
            let decision =
                Ue::default().decide(&self.tdd, &Slot::new(FrameSlot::new(time.frame(), slot)), &transmission)?;
            println!("{}: {name} against the TDD pattern: {decision:?}", label(time));
            Ok::<_, ulphy::Error>(matches!(decision, Decision::Send(_)))
        };

        // A real stack takes these from its DCIs, its periodic configuration and its MAC.
        let grant = Grant::new(RNTI, Allocation::contiguous(4, 40), McsTable::Qam64.mcs(16)?);
        let puschs = [Pusch::new(&CARRIER, grant, Scheduling::Dynamic)];
        let requests = [Request::new(1, self.request, true)];
        let reports = [Report::new(0, Reporting::Periodic(self.report), Bits::new(&[0b1011_0100], 7))];
        let mut candidates = Candidates::new(slot);
        if slot % 10 == 4 {
            candidates.puschs = &puschs;
        }
        if slot % 10 == 8 {
            candidates.requests = &requests;
        }
        if slot % 4 == 1 {
            candidates.reports = &reports;
        }
        if slot % 5 == 4 {
            candidates.ack = Some(Ack::indicated(Bits::new(&[0b1000_0000], 2), Indicator::new(0)));
        }

        let (decision, mut buffer) = (overlap::decide(&self.overlap_config, &candidates)?, Buffer::new());
        for (candidate, fate) in decision.fates() {
            println!("{}: {candidate:?}: {fate:?}", label(time));
        }
        // TS 38.213 §9 multiplexes first: the TDD pattern judges the channels that result.
        let ack_channel = decision.fate(Candidate::Ack).and_then(Fate::channel);
        for (index, output) in decision.pucchs().iter().enumerate() {
            let mut pucch = Transmission::configured(Channel::Pucch, output.grant().resource.symbols);
            pucch.scheduled = ack_channel == Some(overlap::Channel::Pucch(index));
            if may_send("PUCCH", pucch)? {
                work.push_pucch(output.grant(), &output.payload(&mut buffer)?)?;
            }
        }
        for output in decision.puschs() {
            if may_send("PUSCH", Transmission::scheduled(Channel::Pusch, output.grant().symbols))? {
                let transport_block = &self.queued_data[..Plan::new(&CARRIER, output.grant())?.block_bits() / 8];
                work.push_pusch(output.grant(), &output.payload(transport_block, &mut buffer)?)?;
            }
        }
        Ok(())
    }
}

fn label(time: SlotTime) -> String {
    format!("frame {:4} slot {:2}", time.frame(), time.slot())
}

/// A PUCCH in the last two symbols.
fn short_pucch(first_prb: u16, prbs: u16, format: Format) -> Resource {
    Resource::new(Allocation::contiguous(first_prb, prbs), SymbolRange::new(12, 2), format)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut two = Format2::default();
    two.max_code_rate = Some(MaxCodeRate::R0p35);
    let few_bits = [short_pucch(0, 1, Format::Zero(Format0::new(0)))];
    let many_bits = [short_pucch(0, 2, Format::Two(two))];
    let sets = [ResourceSet::new(&few_bits), ResourceSet::new(&many_bits)];
    let mut overlap_config = overlap::Config::new(CARRIER, RNTI, &sets);
    overlap_config.simultaneous_ack_csi = true;
    let stack = Stack {
        // Every 2.5 ms: three downlink slots, one that ends in two uplink symbols, and an uplink slot.
        tdd: Tdd::new(&CARRIER, CARRIER.spacing, Pattern::new(2500).downlink(3, 10).uplink(1, 2), None)?,
        overlap_config,
        request: short_pucch(50, 1, Format::Zero(Format0::new(3))),
        report: short_pucch(48, 2, Format::Two(two)),
        queued_data: vec![0xa5; 4096],
    };

    let mut ofdm = OfdmConfig::default();
    (ofdm.carrier_hz, ofdm.gain) = (Some(3.5e9), 0.2);
    let encoder = NrEncoder::new(&CARRIER, &ofdm, &EncoderConfig::default())?;
    // Cell search tells which slot is on the air at which reading of the radio's sample counter.
    let first = encoder.slot_time(1023, 10, 1_000_000)?;
    let clock = Arc::new(SharedClock::new(first.air_time()));
    let Pipeline { mut submitter, mut worker, mut radio, .. } =
        Pipeline::<_, Complex<i16>>::new(encoder, clock.clone(), &Config::default())?;

    for now in (0..20).map(|slots| first.after(slots)) {
        clock.set(now.air_time());
        let time = now.after(AHEAD);
        stack.prepare(time, submitter.begin())?;
        if submitter.work().transmissions() > 0 {
            submitter.submit(time)?;
        }

        worker.step()?;
        if let Some((_, error)) = submitter.next_refusal() {
            return Err(error.into());
        }

        while radio.poll()?.is_some() {
            let burst = radio.take(Access::Clear)?;
            let samples = burst.layer(0).unwrap_or_default();
            println!("{}: {} samples for the radio at {}", label(burst.time()), samples.len(), burst.start());
        }
    }
    let counters = radio.counters();
    println!("sent {} of {} slots", counters.sent(), counters.submitted());
    Ok(())
}
