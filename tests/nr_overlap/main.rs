//! One worked example for each rule of `nr::overlap`. The expected figures come from the clauses, not from the code.

mod csi;
mod errors;
mod order;
mod pusch;
mod repetition;
mod requests;
mod resources;
mod timeline;

use ulphy::nr::overlap::{
    Ack, Bits, Buffer, Candidate, Candidates, Channel, Config, Decision, Fate, Indicator, Pusch, Reason, Report,
    Reporting, ResourceSet, Scheduling,
};
use ulphy::nr::pucch::{Format, Format0, Format1, Format2, Format3, MaxCodeRate, Plan, Resource};
use ulphy::nr::pusch::{Grant, Mapping, McsTable};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
/// The indicator of each set's short resource, in symbols 12 and 13.
const SHORT: u8 = 0;
/// The indicator of its long one, which fills the slot.
const LONG: u8 = 1;
const ON_PUCCH: Fate = Fate::Sent(Channel::Pucch(0));
const ON_PUSCH: Fate = Fate::Sent(Channel::Pusch(0));
const MERGED: Fate = Fate::Moved { channel: Channel::Pucch(0), reason: Reason::Multiplexed };
const MOVED: Fate = Fate::Moved { channel: Channel::Pusch(0), reason: Reason::OverlapsPusch };

fn format0(prb: u16, start: u8) -> Resource {
    Resource::new(Allocation::contiguous(prb, 1), SymbolRange::new(start, 2), Format::Zero(Format0::new(0)))
}

fn format1(prb: u16, start: u8, count: u8) -> Resource {
    Resource::new(Allocation::contiguous(prb, 1), SymbolRange::new(start, count), Format::One(Format1::new(0, 0)))
}

/// Each PRB holds 8 · 2 · 2 · 0.25 = 8 bits.
fn format2(prbs: u16, start: u8) -> Resource {
    let mut format = Format2::default();
    format.max_code_rate = Some(MaxCodeRate::R0p25);
    Resource::new(Allocation::contiguous(10, prbs), SymbolRange::new(start, 2), Format::Two(format))
}

/// Each PRB holds 12 · 2 · 0.25 = 6 bits a symbol without DM-RS: 72 in a whole slot, 18 in 4 symbols.
fn format3(prbs: u16, start: u8, count: u8) -> Resource {
    let mut format = Format3::default();
    format.max_code_rate = Some(MaxCodeRate::R0p25);
    Resource::new(Allocation::contiguous(30, prbs), SymbolRange::new(start, count), Format::Three(format))
}

/// Sets for up to 2, up to 20 and more bits, and `simultaneousHARQ-ACK-CSI`.
fn config() -> Config<'static> {
    let sets = vec![
        ResourceSet::new(vec![format0(0, 12), format1(1, 0, 14)].leak()),
        ResourceSet::up_to(20, vec![format2(4, 12), format3(1, 0, 14)].leak()),
        ResourceSet::new(vec![format2(6, 12), format3(2, 0, 14)].leak()),
    ];
    let mut config = Config::new(CARRIER, 0x4601, sets.leak());
    config.simultaneous_ack_csi = true;
    config
}

/// The bits that `digits` spells.
fn bits(digits: &str) -> Bits<'static> {
    let digit = |digit: u8| digit - b'0';
    let bytes = ulphy_checks::to_bytes(&digits.bytes().map(digit).collect::<Vec<_>>());
    Bits::new(bytes.leak(), digits.len() as u16)
}

fn ones(len: usize) -> Bits<'static> {
    bits(&"1".repeat(len))
}

fn digits(bytes: &[u8], len: u16) -> String {
    ulphy_checks::from_bytes(bytes, len.into()).iter().map(u8::to_string).collect()
}

fn ack(digits: &str, indicator: u8) -> Option<Ack<'static>> {
    Some(Ack::indicated(bits(digits), Indicator::new(indicator)))
}

fn periodic(id: u8, resource: Resource, part1: Bits<'static>) -> Report<'static> {
    Report::new(id, Reporting::Periodic(resource), part1)
}

fn aperiodic(id: u8, pusch: usize, part1: Bits<'static>) -> Report<'static> {
    Report::new(id, Reporting::Aperiodic { pusch }, part1)
}

/// 10 PRBs of QPSK at R = 526/1024, with one symbol of DM-RS.
fn data(start: u8, count: u8) -> Pusch<'static> {
    let mut grant = Grant::new(0x4601, Allocation::contiguous(20, 10), McsTable::Qam64.mcs(7).unwrap());
    (grant.symbols, grant.mapping) = (SymbolRange::new(start, count), Mapping::B);
    (grant.dmrs.additional_position, grant.dmrs.cdm_groups_without_data) = (0, 2);
    Pusch::new(&CARRIER, grant, Scheduling::Dynamic)
}

fn without_data(start: u8, count: u8) -> Pusch<'static> {
    let mut pusch = data(start, count);
    pusch.grant.ulsch = None;
    pusch
}

/// Slot 4 with the candidates that are named. The `match` keeps their temporaries alive.
macro_rules! slot {
    ($($field:ident: $value:expr),*) => {
        match (ulphy::nr::overlap::Candidates::new(4), $($value),*) {
            (mut candidates, $($field),*) => {
                $(candidates.$field = $field;)*
                candidates
            }
        }
    };
}
use slot;

fn decide<'a>(config: &Config, candidates: Candidates<'a>) -> Decision<'a> {
    ulphy::nr::overlap::decide(config, &candidates).unwrap()
}

/// HARQ-ACK's fate, then those of the SRs, reports, repetitions and PUSCHs.
fn fates(decision: &Decision) -> Vec<Fate> {
    decision.fates().map(|(_, fate)| fate).collect()
}

/// What a PUCCH carries.
#[derive(Debug)]
struct Carried {
    resource: Resource,
    prbs: u16,
    uci: String,
    csi2: String,
    sr: bool,
}

#[track_caller]
fn only_pucch(decision: &Decision) -> Carried {
    let [output] = decision.pucchs() else { panic!("not one PUCCH: {:?}", fates(decision)) };
    let (grant, mut buffer) = (output.grant(), Buffer::new());
    let payload = output.payload(&mut buffer).unwrap();
    Carried {
        resource: grant.resource,
        prbs: Plan::new(&CARRIER, grant).unwrap().prbs(),
        uci: digits(payload.uci, grant.uci_bits),
        csi2: digits(payload.csi2, grant.csi2_bits),
        sr: payload.sr,
    }
}
