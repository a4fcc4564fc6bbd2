//! The fields of an `nr-prach` job.

use crate::job::fields::Kind::{self, OneOf, Range, Within};
use crate::job::fields::{Field, Group};
use crate::job::nr::fields::CARRIER;
use crate::nr::prach::{Format, RestrictedSet};

pub(super) const GROUPS: &[Group] = &[CARRIER, PREAMBLE];

const SIGNAL: &str = "TS 38.211 §5.3.2";
pub(super) const SEQUENCES: &str = "TS 38.211 §6.3.3.1";
const RESOURCES: &str = "TS 38.211 §6.3.3.2";

#[rustfmt::skip]
const PREAMBLE: Group = Group { title: "NR PRACH", fields: &[
    Field::new("format", Kind::choice::<Format>(), "The preamble format; of a mixed format, the one that this occasion uses")
        .required().clause(SEQUENCES),
    Field::new("msg1_subcarrier_spacing_khz", OneOf(&[15, 30, 60, 120]), "Δf_RA, in a short format alone")
        .or_derived("the carrier's").clause(SEQUENCES),
    Field::new("sequence_length", OneOf(&[139, 571, 839, 1151]), "L_RA")
        .or_derived("839 in formats 0 to 3, and otherwise 139").clause(SEQUENCES),
    Field::new("starting_symbol", Within(0, 26), "l_0 + n_t N_dur, in symbols of the PRACH's spacing from the start of `slot`; \
        in formats 0 to 3 it is 0 or 7, at 15 kHz. Where the PRACH's slots are longer than the carrier's, `slot` must start one")
        .or("0").clause(RESOURCES),
    Field::new("msg1_frequency_start", Within(0, 273), "The lowest occasion's first PRB, counted from the bandwidth part's")
        .or("0").clause(SIGNAL),
    Field::new("fdm_index", Range(0, 7), "n_RA: which of the occasions that lie side by side. In FR1, those of length 571 or \
        1151 lie one in each nominal RB set").or("0").clause(RESOURCES),
    Field::new("root_sequence_index", Range(0, 1149), "`prach-RootSequenceIndex`, the logical index of the first root; up to \
        L_RA − 2").or("0").clause(SEQUENCES),
    Field::new("zero_correlation_zone", Range(0, 15), "`zeroCorrelationZoneConfig`, which gives N_CS. In formats 0 to 2 it is up \
        to 14 in type A and 12 in type B, and in format 3 up to 13 in type B").or("0").clause(SEQUENCES),
    Field::new("restricted_set", Kind::choice::<RestrictedSet>(), "`restrictedSetConfig`. The short formats are unrestricted")
        .or(r#""unrestricted""#).clause(SEQUENCES),
    Field::new("preamble", Range(0, 63), "The index of the preamble that is sent. A receiver searches for all 64").or("0")
        .clause(SEQUENCES),
] };
