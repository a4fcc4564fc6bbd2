//! The HARQ processes that jobs name, and the combining of their retransmissions.

use std::collections::VecDeque;

use serde_json::Value;

use super::decoded::{DecodedFields, Finding, GrantUci};
use super::fields::{Field, Kind};
use super::node::Node;
use super::occasion::Occasion;
use super::receivers::{Received, Receivers};
use super::{Job, JobError};
use crate::{Error, HarqBuffer};

const MAX_PROCESS: u8 = 31;
/// The bound on the transport blocks that wait for a retransmission, and on their bits. The oldest give way.
const MAX_WAITING: usize = 1024;
const MAX_WAITING_BITS: usize = 1 << 25;

pub(super) const PROCESS: Field = Field::new(
    "harq_process",
    Kind::Range(0, MAX_PROCESS as u64),
    "The HARQ process, within which `decode` [combines retransmissions](decode.md#retransmissions). The signal does not depend on it",
);
pub(super) const RETRANSMISSION: Field = Field::new(
    "retransmission",
    Kind::Flag,
    "With `harq_process`: the NDI has not toggled, so the transport block is that process's last",
)
.or_derived("whether `rv` is not 0");

/// A job's `harq_process`, and whether each of its transport blocks is a retransmission.
#[derive(Clone, Copy, Debug)]
pub(super) struct Harq {
    process: u8,
    is_retransmission: [bool; 2],
}

impl Harq {
    pub fn read(job: &Node, has_data: bool) -> Result<Option<Self>, JobError> {
        let has = |name: &str| !job.value()[name].is_null();
        if !has(PROCESS.name) && !has(RETRANSMISSION.name) {
            return Ok(None);
        }
        let (node, told) = (job.child(PROCESS.name), job.get::<Option<bool>>(RETRANSMISSION.name)?);
        let process = node.optional()?.ok_or_else(|| job.child(RETRANSMISSION.name).refuse("needs harq_process"))?;
        if process > MAX_PROCESS {
            return Err(node.must_be(format_args!("0 to {MAX_PROCESS}")));
        }
        if let Some(other) = ["cg_uci", "aul"].into_iter().find(|name| has(name)) {
            return Err(node.refuse(format_args!("cannot be given with {other}, which sends its own")));
        }
        if !has_data {
            return Err(node.refuse("needs a transport block"));
        }
        let second = if has("second_codeword") { job.child("second_codeword").get("rv")? } else { 0 };
        let is_retransmission = [job.get("rv")?, second].map(|rv: u8| told.unwrap_or(rv != 0));
        Ok(Some(Self { process, is_retransmission }))
    }
}

/// The transport blocks that have failed, oldest first.
#[derive(Debug, Default)]
pub(crate) struct HarqProcesses(VecDeque<Waiting>);

/// The RNTI, the HARQ process, and which of its transport blocks.
type Key = (u64, u64, usize);

#[derive(Debug)]
struct Waiting {
    key: Key,
    /// The NDI that the UE sent with it, if it sends one.
    ndi: Value,
    bits: usize,
    transmissions: u32,
    buffer: HarqBuffer,
}

/// How many transmissions the result rests on.
#[derive(Debug)]
struct Combined(u32);

impl Finding for Combined {
    fn name(&self) -> &'static str {
        "transmissions_combined"
    }

    fn spell(&self) -> Value {
        self.0.into()
    }
}

impl HarqProcesses {
    /// Takes what `job` has `decoded` alone. If it names a process, a transport block that failed is decoded again
    /// together with its earlier transmissions. One that passes empties the process, so no result can be an old one.
    pub fn combine(
        &mut self,
        receivers: &mut Receivers,
        (job, occasion): (&Job, Occasion),
        received: &Received,
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let sent = decoded.finding::<GrantUci>().filter(|it| it.verdict.is_reliable()).map(|it| it.decoded.clone());
        let sent = sent.unwrap_or_default();
        let Some(process) = job.harq.map(|harq| harq.process.into()).or(sent["harq_process"].as_u64()) else {
            return Ok(());
        };
        let (rnti, mut retried) = (sent["rnti"].as_u64().unwrap_or(occasion.rnti.into()), Vec::new());
        for (at, block) in decoded.transport_blocks.iter_mut().enumerate() {
            let (key, bits, ndi) =
                ((rnti, process, at), block.bits.len(), sent["new_data"].get(at).unwrap_or(&sent["new_data"]));
            let earlier = self.0.iter().position(|it| it.key == key).and_then(|place| self.0.remove(place));
            let is_same = |it: &Waiting| {
                it.bits == bits && it.ndi == *ndi && job.harq.is_none_or(|harq| harq.is_retransmission[at])
            };
            match earlier.filter(is_same) {
                _ if block.outcome.passed => {}
                // A UE that missed its grant would only add noise.
                earlier if !decoded.measurements.detected => self.0.extend(earlier),
                earlier => {
                    let transmissions = earlier.as_ref().map_or(0, |it| it.transmissions) + 1;
                    block.harq = Some(earlier.map_or_else(|| HarqBuffer::new(bits), |it| Ok(it.buffer))?);
                    retried.push((key, ndi.clone(), transmissions));
                }
            }
        }
        if !retried.is_empty() && receivers.receive(job, occasion, received, decoded).is_err() {
            // The same TBS may have another code, and is then another transport block.
            decoded.transport_blocks.iter_mut().filter_map(|block| block.harq.as_mut()).for_each(HarqBuffer::clear);
            retried.iter_mut().for_each(|(.., transmissions)| *transmissions = 1);
            receivers.receive(job, occasion, received, decoded)?;
        }
        let most = retried.iter().map(|&(.., transmissions)| transmissions).max();
        decoded.findings.push(Box::new(Combined(most.unwrap_or(1))));
        for (key, ndi, transmissions) in retried {
            let block = &mut decoded.transport_blocks[key.2];
            if let Some(buffer) = block.harq.take().filter(|_| !block.outcome.passed) {
                self.0.push_back(Waiting { key, ndi, bits: block.bits.len(), transmissions, buffer });
            }
        }
        while self.0.len() > MAX_WAITING || self.0.iter().map(|it| it.bits).sum::<usize>() > MAX_WAITING_BITS {
            self.0.pop_front();
        }
        Ok(())
    }
}
