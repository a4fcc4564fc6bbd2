//! The fields of an `lte-pucch` job.

use crate::job::fields::Kind::{self, Payload, Range, Within};
use crate::job::fields::{Field, Group};
use crate::job::lte::fields::CELL;
use crate::job::payload::Role;
use crate::lte::pucch::Format;

pub(super) const GROUPS: &[Group] = &[CELL, RESOURCE, PAYLOAD];

const LAYOUT: &str = "TS 36.211 §5.4";

#[rustfmt::skip]
const RESOURCE: Group = Group { title: "LTE PUCCH resource", fields: &[
    Field::new("format", Kind::choice::<Format>(), "The PUCCH format; 2a and 2b need the normal cyclic prefix").required().clause(LAYOUT),
    Field::new("resource", Within(0, 7919), "n_PUCCH^(1), n_PUCCH^(2) or n_PUCCH^(3), by the format's number. Its PRB must \
        lie in the cell, and in formats 2 to 2b among those that `n_rb_cqi` and `n_cs_an` give").or("0").clause("TS 36.211 §5.4.3"),
    Field::new("delta_pucch_shift", Range(1, 3), "`deltaPUCCH-Shift`: the step between the cyclic shifts of formats 1 to 1b")
        .or("1").clause("TS 36.211 §5.4.1"),
    Field::new("n_cs_an", Range(0, 7), "`nCS-AN`, a multiple of that step: the cyclic shifts that formats 1 to 1b have in the \
        PRB that they share with formats 2 to 2b. With 0 there is no such PRB").or("0").clause(LAYOUT),
    Field::new("n_rb_cqi", Range(0, 98), "`nRB-CQI`: the PRBs in each slot that lie outside those of formats 1 to 1b")
        .or("1").clause("TS 36.331 §6.3.2"),
    Field::flag("srs", "The shortened format 1, 1a, 1b or 3, which leaves the last symbol to the SRS"),
    Field::flag("group_hopping", "The cell's `groupHoppingEnabled`"),
    Field::new("n_id", Range(0, 503), "`nPUCCH-Identity`, for the base sequence and the hopping of the cyclic shift")
        .or_derived("`cell.id`").clause("TS 36.211 §5.5.1.5"),
    Field::new("rnti", Kind::U16, "The C-RNTI, which scrambles formats 2 to 3").or("1"),
] };

#[rustfmt::skip]
const PAYLOAD: Group = Group { title: "LTE PUCCH payload", fields: &[
    Field::new("ack", Payload(Role::HarqAck), "HARQ-ACK. In format 3 it is in the order before the split into even and odd bits"),
    Field::new("sr", Payload(Role::Request), "Formats 1 and 3: `true` is a positive SR, `false` a negative one, and `{\"bits\": 1}` a random one"),
    Field::new("cqi", Payload(Role::Report), "A CSI report, be it CQI, PMI or RI"),
] };
