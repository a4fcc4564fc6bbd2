//! The fields of an `nr-srs` job.

use crate::job::fields::Kind::{self, OneOf, Range, Within};
use crate::job::fields::{Field, Group};
use crate::job::nr::fields::{CARRIER, cp_extension};
use crate::job::sounding::SHIFT_SPACING;
use crate::nr::SequenceHopping;
use crate::nr::pusch::CodebookSubset;

pub(super) const GROUPS: &[Group] = &[CARRIER, SIGNAL, TIMING, RECEIVER];

const RESOURCE: &str = "TS 38.211 §6.4.1.4.1";
pub(super) const SEQUENCE: &str = "TS 38.211 §6.4.1.4.2";
const MAPPING: &str = "TS 38.211 §6.4.1.4.3";
const RRC: &str = "TS 38.331 SRS-Config";

#[rustfmt::skip]
const SIGNAL: Group = Group { title: "NR SRS signal", fields: &[
    Field::object("freq_hopping", "The bandwidths", &[
        Field::new("c_srs", Within(0, 63), "`c-SRS`. Every PRB that the SRS can hop to must lie in the bandwidth part").required().clause(MAPPING),
        Field::new("b_srs", Range(0, 3), "`b-SRS`").or("0").clause(MAPPING),
        Field::new("b_hop", Range(0, 3), "`b-hop`. The SRS hops if this is less than `b_srs`").or("0").clause(MAPPING),
    ]).required(),
    Field::new("freq_domain_position", Range(0, 67), "n_RRC").or("0").clause(RRC),
    Field::new("freq_domain_shift", Range(0, 268), "n_shift in PRBs: from CRB 0, or from the bandwidth part if that starts above it")
        .or("0").clause(RRC),
    Field::object("transmission_comb", "The subcarriers and the cyclic shift", &[
        Field::new("size", OneOf(&[2, 4, 8]), "K_TC").or("2").clause(SEQUENCE),
        Field::new("comb_offset", Within(0, 7), "`combOffset`, below `size`").or("0").clause(MAPPING),
        Field::new("cyclic_shift", Within(0, 11), "`cyclicShift`; up to 7 on a comb of 2, and 5 on a comb of 8").or("0").clause(SEQUENCE),
    ]),
    Field::new("nrof_srs_ports", OneOf(&[1, 2, 4]), "`nrofSRS-Ports`").or("1").clause(RESOURCE),
    Field::new("group_or_sequence_hopping", Kind::choice::<SequenceHopping>(), "`groupOrSequenceHopping`").or(r#""neither""#).clause(SEQUENCE),
    Field::new("sequence_id", Range(0, 1023), "`sequenceId`").or_derived("`carrier.cell_id`").clause(RRC),
] };

#[rustfmt::skip]
const TIMING: Group = Group { title: "NR SRS timing", fields: &[
    Field::object("resource_mapping", "The symbols, anywhere in the slot", &[
        Field::new("nrof_symbols", OneOf(&[1, 2, 4, 8, 10, 12, 14]), "How many").or("1").clause(RESOURCE),
        Field::new("start_position", Within(0, 13), "The first, counted back from the slot's last, which is 0")
            .or_derived("the SRS ends with the slot").clause(RESOURCE),
        Field::new("repetition_factor", Within(1, 14), "The symbols of each hop: a divisor of `nrof_symbols`")
            .or_derived("`nrof_symbols`").clause(MAPPING),
    ]),
    Field::object("periodicity_and_offset", "The slots of a periodic or semi-persistent SRS. Without it, the SRS is aperiodic", &[
        Field::new("periodicity", OneOf(&[1, 2, 4, 5, 8, 10, 16, 20, 32, 40, 64, 80, 160, 320, 640, 1280, 2560]), "T_SRS in slots")
            .required().clause(RRC),
        Field::new("offset", Within(0, 2559), "T_offset in slots, below `periodicity`").or("0").clause(RRC),
    ]),
    cp_extension::SCHEDULED,
] };

#[rustfmt::skip]
const RECEIVER: Group = Group { title: "NR SRS receiver", fields: &[
    SHIFT_SPACING.clause(SEQUENCE),
    Field::object("precoding_limits", "For the receiver: what the UE's `PUSCH-Config` allows `best_precoding` to be", &[
        Field::new("codebook_subset", Kind::choice::<CodebookSubset>(), "`codebookSubset`; partial coherence needs 4 ports")
            .or(r#""fully_and_partial_and_non_coherent""#).clause("TS 38.214 §6.1.1.1"),
        Field::new("max_rank", Range(1, 4), "`maxRank`").or("4").clause("TS 38.331 PUSCH-Config"),
        Field::flag("transform_precoding", "The PUSCH has transform precoding, and so one layer and a codebook of its own"),
    ]),
] };
