//! The fields of an `lte-srs` job.

use crate::job::fields::Kind::{OneOf, Range, Within};
use crate::job::fields::{Field, Group};
use crate::job::lte::fields::{CELL, TDD_CONFIG};
use crate::job::sounding::SHIFT_SPACING;

pub(super) const GROUPS: &[Group] = &[CELL, SIGNAL, TIMING];

pub(super) const SEQUENCE: &str = "TS 36.211 §5.5.3.1.1";
const MAPPING: &str = "TS 36.211 §5.5.3.2.1";
const PROCEDURE: &str = "TS 36.213 §8.2";
const FRAME: &str = "TS 36.211 §4.2";

#[rustfmt::skip]
const SIGNAL: Group = Group { title: "LTE SRS signal", fields: &[
    Field::object("freq_hopping", "The bandwidths", &[
        Field::new("c_srs", Range(0, 7), "`srs-BandwidthConfig`. Its widest bandwidth must fit into the cell").required().clause(MAPPING),
        Field::new("b_srs", Range(0, 3), "`srs-Bandwidth`").or("0").clause(MAPPING),
        Field::new("b_hop", Range(0, 3), "`srs-HoppingBandwidth`. A periodic SRS hops if this is less than `b_srs`").or("0").clause(MAPPING),
    ]).required(),
    Field::new("freq_domain_position", Range(0, 23), "n_RRC").or("0").clause(MAPPING),
    Field::object("transmission_comb", "The subcarriers and the cyclic shift", &[
        Field::new("size", OneOf(&[2, 4]), "`transmissionCombNum`").or("2").clause(SEQUENCE),
        Field::new("comb_offset", Within(0, 3), "`transmissionComb`, below `size`").or("0").clause(MAPPING),
        Field::new("cyclic_shift", Within(0, 11), "`cyclicShift`; up to 7 on a comb of 2").or("0").clause(SEQUENCE),
    ]),
    Field::new("nrof_srs_ports", OneOf(&[1, 2, 4]), "`srs-AntennaPort`; not 4 on a comb of 4").or("1").clause(PROCEDURE),
    Field::flag("group_hopping", "`groupHoppingEnabled`"),
    Field::flag("sequence_hopping", "`sequenceHoppingEnabled`. Group hopping overrides it"),
    Field::new("delta_ss", Range(0, 29), "`groupAssignmentPUSCH`. It seeds the sequence hopping, and does not change the group")
        .or("0").clause("TS 36.211 §5.5.1.3"),
    Field::new("n_id", Range(0, 503), "`srs-VirtualCellID`, in place of the cell's identity").clause("TS 36.211 §5.5.1.5"),
    SHIFT_SPACING.clause(SEQUENCE),
] };

#[rustfmt::skip]
const TIMING: Group = Group { title: "LTE SRS timing", fields: &[
    Field::new("config_index", Within(0, 644), "`srs-ConfigIndex` of a periodic SRS; up to 636 in FDD. Outside its subframes \
        nothing is sent. Without it the SRS is aperiodic, and does not hop").clause(PROCEDURE),
    Field::new("config_index_ap", Within(0, 24), "In place of `config_index`: `srs-ConfigIndexAp`, 0 to 16 in FDD and 1 to 24 in \
        TDD. Without either, the SRS takes the last symbol that it can have in `subframe`").clause(PROCEDURE),
    TDD_CONFIG,
    Field::object("uppts", "The special subframes, in TDD", &[
        Field::new("symbols", Range(1, 2), "The symbols of UpPTS by `specialSubframePatterns`").or("1").clause(FRAME),
        Field::new("additional_symbols", OneOf(&[0, 2, 4]), "`srs-UpPtsAdd`: symbols before those, which the SRS then uses alone")
            .or("0").clause(FRAME),
        Field::flag("max_up_pts", "`srs-MaxUpPts`: m_SRS,0 becomes the widest that leaves room for the PRACH"),
        Field::new("n_ra", Range(0, 6), "N_RA, the PRACH resources of format 4 in this UpPTS. An SRS that would overlap them is not sent")
            .or("0").clause("TS 36.211 §5.7.1"),
    ]),
] };
