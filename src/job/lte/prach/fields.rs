//! The fields of an `lte-prach` job.

use crate::job::fields::Kind::{self, Range, Within};
use crate::job::fields::{Field, Group};
use crate::job::lte::fields::CELL;
use crate::lte::prach::{Format, RestrictedSet};

pub(super) const GROUPS: &[Group] = &[CELL, PREAMBLE];

const STRUCTURE: &str = "TS 36.211 §5.7.1";
const SEQUENCES: &str = "TS 36.211 §5.7.2";

#[rustfmt::skip]
const PREAMBLE: Group = Group { title: "LTE PRACH", fields: &[
    Field::new("format", Kind::choice::<Format>(), "The preamble format. Format 4 lies in UpPTS").required()
        .clause(STRUCTURE),
    Field::object("prb", "Its six PRBs", &[
        Field::new("start", Within(0, 104), "n_PRB^RA, the first").or("0").clause(STRUCTURE),
    ]),
    Field::new("root_sequence_index", Range(0, 837), "`rootSequenceIndex`, the logical index of the first root; up to 137 in \
        format 4").or("0").clause(SEQUENCES),
    Field::new("zero_correlation_zone", Range(0, 15), "`zeroCorrelationZoneConfig`, which gives N_CS; up to 14 in type A, 12 \
        in type B and 6 in format 4").or("0").clause(SEQUENCES),
    Field::new("restricted_set", Kind::choice::<RestrictedSet>(), "The set of cyclic shifts: type A is `highSpeedFlag`. Format 4 \
        is unrestricted").or(r#""unrestricted""#).clause(SEQUENCES),
    Field::new("preamble", Range(0, 63), "The preamble that is sent. A receiver searches for all 64").or("0").clause(SEQUENCES),
] };
