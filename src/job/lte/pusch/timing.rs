//! Reads the fields that choose the part of the subframe: `slot`, `subslot`, `uppts`, `laa` and `aul`.

use crate::job::JobError;
use crate::job::node::{Node, Parse};
use crate::job::scalar::{Choice, decimal, must_be_named};
use crate::lte::pusch::{
    Autonomous, AutonomousStart, Laa, PartialMode, Slot, StartPosition, Subslot, SubslotScheduling, Timing, UpPts,
};

pub(super) fn read(job: &Node) -> Result<Timing, JobError> {
    let choices = ["slot", "subslot", "uppts", "laa", "aul"];
    job.at_most_one(&choices, "a PUSCH has one timing")?;
    let transport_blocks = 1 + usize::from(job.has("second_codeword"));
    Ok(match choices.map(|name| job.has(name)) {
        [true, ..] => Timing::Slot(slot(&job.child("slot"))?),
        [_, true, ..] => Timing::Subslot(subslot(&job.child("subslot"))?),
        [_, _, true, ..] => Timing::UpPts(uppts(&job.child("uppts"))?),
        [.., true] => Timing::Autonomous(autonomous(&job.child("aul"), transport_blocks)?),
        _ if job.has("laa") || job.has("interlace") => Timing::Laa(laa(&job.child("laa"))?),
        _ => Timing::Subframe,
    })
}

/// The `index` of an object, or the number that is short for one.
fn index(node: &Node) -> Result<u8, JobError> {
    if node.value().is_object() { node.get("index") } else { node.read() }
}

fn slot(node: &Node) -> Result<Slot, JobError> {
    Ok(Slot { index: index(node)?, semi_persistent: node.get("semi_persistent")? })
}

fn subslot(node: &Node) -> Result<Subslot, JobError> {
    Ok(Subslot { index: index(node)?, dmrs_pattern: node.get("dmrs_pattern")?, scheduling: node.get("scheduling")? })
}

fn uppts(node: &Node) -> Result<UpPts, JobError> {
    Ok(UpPts {
        symbols: node.get("symbols")?,
        without_dmrs: node.get("without_dmrs")?,
        tti_bundling: node.get("tti_bundling")?,
    })
}

fn laa(node: &Node) -> Result<Laa, JobError> {
    let mode = node.get("mode")?;
    if node.get("first_slot_busy")? && mode != PartialMode::Mode1 {
        return Err(node.child("first_slot_busy").refuse("needs laa.mode 1 (TS 36.211 §5.3.4)"));
    }
    let start = match (node.get("start")?, node.get("timing_advance")?) {
        (StartPosition::After25UsAndAdvance { .. }, timing_advance) => {
            StartPosition::After25UsAndAdvance { timing_advance }
        }
        (_, 1..) => return Err(node.child("timing_advance").refuse("needs laa.start to be after_25us_and_advance")),
        (start, _) => start,
    };
    Ok(Laa { mode, start, ends_early: node.get("ends_early")? })
}

fn autonomous(node: &Node, transport_blocks: usize) -> Result<Autonomous, JobError> {
    let (mut new_data, ndi) = ([false; 2], node.child("new_data"));
    if ndi.value().is_array() {
        new_data[..transport_blocks].copy_from_slice(&ndi.items(transport_blocks, "one NDI for each transport block")?);
    } else {
        new_data[..transport_blocks].fill(ndi.read()?);
    }
    Ok(Autonomous {
        harq_process: node.get("harq_process")?,
        new_data,
        start: node.get("start")?,
        ends_early: node.get("ends_early")?,
        cot_sharing: node.get("cot_sharing")?,
    })
}

impl Choice for SubslotScheduling {
    const CHOICES: &[(&str, Self)] =
        &[("dynamic", Self::Dynamic), ("semi_persistent", Self::SemiPersistent), ("every_subslot", Self::EverySubslot)];
}

impl Choice for PartialMode {
    const CHOICES: &[(&str, Self)] = &[("0", Self::Mode0), ("1", Self::Mode1), ("2", Self::Mode2), ("3", Self::Mode3)];
}

impl Choice for StartPosition {
    const CHOICES: &[(&str, Self)] = &[
        ("first_symbol", Self::FirstSymbol),
        ("after_25us", Self::After25Us),
        ("after_25us_and_advance", Self::After25UsAndAdvance { timing_advance: 0 }),
        ("second_symbol", Self::SecondSymbol),
    ];
}

/// The values of `aul.start` that are names.
#[derive(Clone, Copy)]
pub(super) struct NamedStart(AutonomousStart);

impl Choice for NamedStart {
    const CHOICES: &[(&str, Self)] =
        &[("first_symbol", Self(AutonomousStart::FirstSymbol)), ("second_symbol", Self(AutonomousStart::SecondSymbol))];
}

impl Parse for AutonomousStart {
    fn parse(node: &Node) -> Result<Self, JobError> {
        if decimal(node).is_some() {
            return Ok(Self::AfterUs(node.required()?));
        }
        let start = NamedStart::parse(node).map(|NamedStart(start)| start);
        start.map_err(|_| must_be_named(node, &NamedStart::spellings(), ", or a number of microseconds"))
    }
}
