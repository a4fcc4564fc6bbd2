//! The UCI of each output, as it is assembled and as the fates promise it.

use ulphy::nr::overlap::{Bits, Buffer, Candidate, Channel, Decision, Fate, RepeatedUci};
use ulphy::nr::pucch::Format;

use super::draw::Slot;
use crate::from_bytes;

/// One output's bits, a byte each.
#[derive(Debug, PartialEq)]
pub enum Carried {
    Pucch { uci: Vec<u8>, csi2: Vec<u8>, sr: bool },
    Pusch { ack: Vec<u8>, csi1: Vec<u8>, csi2: Vec<u8> },
}

impl Carried {
    pub fn by_outputs(decision: &Decision) -> Vec<Self> {
        let unpack = |bytes: &[u8], len: u16| from_bytes(bytes, len.into());
        let pucchs = decision.pucchs().iter().map(|output| {
            let (grant, mut buffer) = (output.grant(), Buffer::new());
            let payload = output.payload(&mut buffer).unwrap();
            assert!(grant.sr_occasion || !payload.sr, "a receiver would miss the request of {grant:?}");
            Self::Pucch {
                uci: unpack(payload.uci, grant.uci_bits),
                csi2: unpack(payload.csi2, grant.csi2_bits),
                sr: payload.sr,
            }
        });
        let puschs = decision.puschs().iter().map(|output| {
            let (uci, mut buffer) = (output.grant().uci, Buffer::new());
            let payload = output.payload(&[], &mut buffer).unwrap();
            Self::Pusch {
                ack: unpack(payload.ack, uci.ack_bits),
                csi1: unpack(payload.csi1, uci.csi1_bits),
                csi2: unpack(payload.csi2, uci.csi2_bits),
            }
        });
        pucchs.chain(puschs).collect()
    }

    /// By TS 38.212 §6.3.1.1 and §6.3.2.1.
    pub fn by_fates(decision: &Decision, slot: &Slot) -> Vec<Self> {
        let pucchs = (0..decision.pucchs().len()).map(|index| pucch(decision, slot, index));
        let puschs = (0..decision.puschs().len()).map(Channel::Pusch).map(|channel| {
            let [csi1, csi2] = csi(decision, slot, channel);
            Self::Pusch { ack: ack(decision, slot, channel), csi1, csi2 }
        });
        pucchs.chain(puschs).collect()
    }
}

fn unpack(bits: Bits) -> Vec<u8> {
    from_bytes(bits.bytes(), bits.len())
}

fn is_on(decision: &Decision, candidate: Candidate, channel: Channel) -> bool {
    decision.fate(candidate).and_then(Fate::channel) == Some(channel)
}

fn ack(decision: &Decision, slot: &Slot, channel: Channel) -> Vec<u8> {
    slot.ack.filter(|_| is_on(decision, Candidate::Ack, channel)).map_or(Vec::new(), |ack| unpack(ack.bits))
}

fn csi(decision: &Decision, slot: &Slot, channel: Channel) -> [Vec<u8>; 2] {
    let mut indices: Vec<_> =
        (0..slot.reports.len()).filter(|&i| is_on(decision, Candidate::Report(i), channel)).collect();
    indices.sort_by_key(|&index| slot.reports[index].priority());
    let (mut part1, mut wideband, mut subbands) = (Vec::new(), Vec::new(), Vec::new());
    for index in indices {
        let report = &slot.reports[index];
        let mut part2 = report.part2.map(unpack).concat();
        if let Some(Fate::Trimmed { omitted_bits, .. }) = decision.fate(Candidate::Report(index)) {
            part2.truncate(part2.len() - usize::from(omitted_bits));
        }
        part1.extend(unpack(report.part1));
        subbands.extend(part2.split_off(report.part2[0].len().min(part2.len())));
        wideband.extend(part2);
    }
    [part1, [wideband, subbands].concat()]
}

fn pucch(decision: &Decision, slot: &Slot, index: usize) -> Carried {
    let (output, channel) = (&decision.pucchs()[index], Channel::Pucch(index));
    let (mut ack, [mut csi1, mut csi2]) = (ack(decision, slot, channel), csi(decision, slot, channel));
    let mut requests = (0..slot.requests.len()).filter(|&i| is_on(decision, Candidate::Request(i), channel)).count();
    for repeated in (0..slot.repeated.len()).filter(|&i| is_on(decision, Candidate::Repeated(i), channel)) {
        let repeated = &slot.repeated[repeated];
        match repeated.uci {
            RepeatedUci::Ack => ack = [unpack(repeated.bits), ack].concat(),
            RepeatedUci::Request => requests += 1,
            _ => (csi1, csi2) = ([unpack(repeated.bits), csi1].concat(), [unpack(repeated.csi2), csi2].concat()),
        }
    }
    // The fates do not say which negative SRs were counted, so the field is only held to be zero or not.
    let mut buffer = Buffer::new();
    let field =
        from_bytes(output.payload(&mut buffer).unwrap().uci, ack.len() + output.request_bits()).split_off(ack.len());
    let is_sequence = matches!(output.grant().resource.format, Format::Zero(_) | Format::One(_));
    assert!(requests <= 1 && field.contains(&1) == (requests == 1 && !is_sequence), "{field:?} in {slot:?}");
    Carried::Pucch { uci: [ack, field, csi1].concat(), csi2, sr: is_sequence && requests == 1 }
}
