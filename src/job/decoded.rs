//! What a receiver made of one transmission, in the same form for every channel.

use std::any::Any;
use std::fmt::Debug;

use serde_json::{Map, Value, json};

use super::inspection::Snapshots;
use super::payload::{Bits, Role, find};
use crate::{AntennaPower, BlockOutcome, Error, HarqBuffer, Hints, Measurements, Verdict};

/// The payloads that a UE sent, or `None` if it sent nothing at all.
pub(crate) type Sent<'a> = Option<&'a [Bits]>;

/// The fields that a job expects, as they were last decoded.
#[derive(Debug)]
pub(crate) struct DecodedFields {
    pub transport_blocks: Vec<TransportBlock>,
    pub uci: Vec<Uci>,
    /// The results that are not strings of bits. Each has a type of its own.
    pub findings: Vec<Box<dyn Finding>>,
    pub measurements: Measurements,
    /// What the receiver is told beforehand.
    pub hints: Hints,
    /// Room for copies of what the receiver holds, if they are wanted.
    pub snapshots: Option<Snapshots>,
}

#[derive(Debug)]
pub(crate) struct TransportBlock {
    pub bits: Bits,
    pub outcome: BlockOutcome,
    pub harq: Option<HarqBuffer>,
}

/// One kind of UCI.
#[derive(Debug)]
pub(crate) struct Uci {
    pub bits: Bits,
    pub verdict: Verdict,
}

/// A typed result of a receiver, such as the fields of CG-UCI, a list of preambles or a channel matrix.
pub(crate) trait Finding: Any + Debug {
    /// Its name in a result.
    fn name(&self) -> &'static str;

    /// Its value there.
    fn spell(&self) -> Value;

    /// Its entry among the result's verdicts, if it has one.
    fn verdict(&self) -> Option<Verdict> {
        None
    }

    /// Whether it is what the job sends, or if nothing `was_sent`, whether nothing was found. `None` if it cannot be
    /// right or wrong, and so has no error rate.
    fn is_right(&self, _was_sent: bool) -> Option<bool> {
        None
    }
}

/// The CG-UCI or the AUL-UCI, in which a UE tells how it sent its data.
#[derive(Debug)]
pub(crate) struct GrantUci {
    pub name: &'static str,
    pub verdict: Verdict,
    /// Its fields as the job has them.
    pub planned: Value,
    /// The same as they were decoded.
    pub decoded: Value,
}

impl DecodedFields {
    /// Room for those of `payloads` that have any bits.
    pub fn new(payloads: &[Bits]) -> Self {
        let (mut transport_blocks, mut uci) = (Vec::new(), Vec::new());
        for bits in payloads.iter().filter(|bits| bits.len() > 0).map(|bits| bits.random(bits.len())) {
            match bits.role {
                Role::TransportBlock => {
                    transport_blocks.push(TransportBlock { bits, outcome: BlockOutcome::default(), harq: None });
                }
                _ => uci.push(Uci { bits, verdict: Verdict::Failed }),
            }
        }
        Self {
            transport_blocks,
            uci,
            findings: Vec::new(),
            measurements: Measurements::default(),
            hints: Hints::default(),
            snapshots: None,
        }
    }

    /// The same with room for `finding`, if there is one.
    pub fn with(mut self, finding: Option<impl Finding>) -> Self {
        self.findings.extend(finding.map(|finding| Box::new(finding) as _));
        self
    }

    /// The finding of type `T`, if the job expects one.
    pub fn finding<T: Finding>(&mut self) -> Option<&mut T> {
        self.findings.iter_mut().find_map(|finding| (finding.as_mut() as &mut dyn Any).downcast_mut())
    }

    /// Fills the UCI field `name` by `decode`, if the job expects it.
    pub fn decode_uci(
        &mut self,
        name: &str,
        decode: impl FnOnce(&mut [u8]) -> Result<Verdict, Error>,
    ) -> Result<(), Error> {
        if let Some(field) = self.uci.iter_mut().find(|field| field.bits.name == name) {
            field.verdict = decode(field.bits.bytes_mut())?;
        }
        Ok(())
    }

    /// The same for a PUCCH's `sr`, whose verdict is that of the measurements.
    pub fn decode_sr(&mut self, is_positive: impl FnOnce() -> Result<bool, Error>) -> Result<(), Error> {
        let verdict = if self.measurements.detected { Verdict::Detected } else { Verdict::Failed };
        self.decode_uci("sr", |bytes| {
            bytes[0] = u8::from(is_positive()?) << 7;
            Ok(verdict)
        })
    }

    /// The same for a transport block.
    pub fn decode_transport_block(
        &mut self,
        name: &str,
        decode: impl FnOnce(&mut [u8], Option<&mut HarqBuffer>) -> Result<BlockOutcome, Error>,
    ) -> Result<(), Error> {
        if let Some(block) = self.transport_blocks.iter_mut().find(|block| block.bits.name == name) {
            block.outcome = decode(block.bits.bytes_mut(), block.harq.as_mut())?;
        }
        Ok(())
    }

    /// Each finding that can be right or wrong, by name, and whether it is right.
    pub fn judged_findings(&self, sent: Sent) -> impl Iterator<Item = (&'static str, bool)> {
        self.findings.iter().filter_map(move |finding| Some((finding.name(), finding.is_right(sent.is_some())?)))
    }

    /// The name of the first field that does not hold what was `sent`.
    pub fn first_wrong(&self, sent: Sent) -> Option<&'static str> {
        let uci = self.uci.iter().map(|field| (field.bits.name, field.is_right(sent)));
        let data = self.transport_blocks.iter().map(|block| (block.bits.name, block.is_right(sent)));
        self.judged_findings(sent).chain(uci).chain(data).find(|&(_, is_right)| !is_right).map(|(name, _)| name)
    }

    /// Whether the data is right; without data, whether all else is.
    pub fn is_delivered(&self, sent: Sent) -> bool {
        if self.transport_blocks.is_empty() {
            self.first_wrong(sent).is_none()
        } else {
            self.transport_blocks.iter().all(|block| block.is_right(sent))
        }
    }

    /// The fields of a result.
    pub fn spell(&self) -> Map<String, Value> {
        let (mut fields, mut verdicts) = (Map::new(), Map::new());
        let mut put = |name: &str, value: Value, verdict: Option<Verdict>| {
            fields.insert(name.to_owned(), value);
            verdicts.extend(verdict.map(|verdict| (name.to_owned(), verdict_name(verdict).into())));
        };
        for TransportBlock { bits, outcome, .. } in &self.transport_blocks {
            let verdict = if outcome.passed { Verdict::Verified } else { Verdict::Failed };
            put(bits.name, outcome.passed.then(|| bits.spell()).into(), Some(verdict));
        }
        for field in &self.uci {
            put(field.bits.name, field.accepted().map(Bits::spell).into(), Some(field.verdict));
        }
        for finding in &self.findings {
            put(finding.name(), finding.spell(), finding.verdict());
        }
        fields.insert("verdicts".to_owned(), verdicts.into());
        let iterations = self.transport_blocks.iter().map(|block| block.outcome.iterations).max();
        fields.extend(iterations.map(|most| ("iterations".to_owned(), most.into())));
        fields.insert("measurements".to_owned(), spell_measurements(&self.measurements));
        fields
    }
}

impl TransportBlock {
    /// Whether it holds what was `sent`; if that lacks the transport block, whether it failed.
    pub fn is_right(&self, sent: Sent) -> bool {
        let sent = find(sent.unwrap_or_default(), self.bits.name);
        sent.map_or(!self.outcome.passed, |sent| self.outcome.passed && sent.matches(&self.bits))
    }
}

impl Uci {
    /// The bits, if a base station would act on them. A doubtful HARQ-ACK or SR counts as DTX.
    pub fn accepted(&self) -> Option<&Bits> {
        let may_be_unsent = matches!(self.bits.role, Role::HarqAck | Role::Request);
        (self.verdict.is_reliable() || self.verdict == Verdict::Doubtful && !may_be_unsent).then_some(&self.bits)
    }

    /// Whether it holds what was `sent`; if that lacks the field, whether nothing was detected.
    pub fn is_right(&self, sent: Sent) -> bool {
        match (find(sent.unwrap_or_default(), self.bits.name), self.accepted()) {
            (Some(sent), Some(bits)) => sent.matches(bits),
            // Silence is how a UE makes no request.
            (Some(sent), None) => sent.role == Role::Request && !sent.is_set(),
            (None, _) => !self.verdict.is_reliable(),
        }
    }
}

impl GrantUci {
    /// Room for the field `name`, which should decode to `planned`.
    pub fn new(name: &'static str, planned: Value) -> Self {
        Self { name, verdict: Verdict::Failed, planned, decoded: Value::Null }
    }
}

impl Finding for GrantUci {
    fn name(&self) -> &'static str {
        self.name
    }

    fn spell(&self) -> Value {
        (self.verdict != Verdict::Failed).then(|| self.decoded.clone()).into()
    }

    fn verdict(&self) -> Option<Verdict> {
        Some(self.verdict)
    }

    fn is_right(&self, was_sent: bool) -> Option<bool> {
        let is_as_planned = self.verdict != Verdict::Failed && self.decoded == self.planned;
        Some(if was_sent { is_as_planned } else { !self.verdict.is_reliable() })
    }
}

fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Failed => "failed",
        Verdict::Doubtful => "doubtful",
        Verdict::Detected => "detected",
        Verdict::Verified => "verified",
    }
}

/// `value` to the nearest of so many `steps` in 1.
pub(crate) fn round(value: f32, steps: f64) -> f64 {
    // Adding 0 turns −0 into 0.
    (f64::from(value) * steps).round() / steps + 0.0
}

/// A power as a result gives it, unless it is 0.
pub(crate) fn decibels(power: f32) -> Option<f64> {
    (power > 0.0).then(|| round(10.0 * power.log10(), 100.0))
}

/// A time as a result gives it.
pub(crate) fn microseconds(seconds: f32) -> f64 {
    round(1e6 * seconds, 1e3)
}

fn spell_measurements(measurements: &Measurements) -> Value {
    let antenna =
        |power: &AntennaPower| json!({"signal_db": decibels(power.signal), "noise_db": decibels(power.noise)});
    json!({
        "detected": measurements.detected,
        "snr_db": round(measurements.snr_db(), 100.0),
        "signal_db": decibels(measurements.signal_power),
        "noise_db": decibels(measurements.noise_power),
        "timing_offset_us": microseconds(measurements.timing_offset_s),
        "frequency_offset_hz": measurements.frequency_offset_hz.map(|hertz| round(hertz, 10.0)),
        "evm_percent": measurements.evm.map(|evm| round(100.0 * evm, 1e3)),
        "equalized_sinr_db": measurements.equalized_sinr.and_then(decibels),
        "antennas": Vec::from_iter(measurements.antennas.iter().map(antenna)),
    })
}
