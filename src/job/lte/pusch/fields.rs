//! The fields of an `lte-pusch` job.

use super::timing::NamedStart;
use crate::Modulation;
use crate::job::fields::Kind::{self, Either, Flag, List, Object, OneOf, Payload, Range, Within};
use crate::job::fields::{Field, Group};
use crate::job::harq;
use crate::job::lte::fields::{CELL, TDD_CONFIG};
use crate::job::payload::Role;
use crate::lte::pusch::{HoppingMode, McsTable, Overflow, PartialMode, StartPosition, SubslotScheduling};

pub(super) const GROUPS: &[Group] =
    &[CELL, ALLOCATION, HOPPING, TIMING, FIRST_CODEWORD, SECOND_CODEWORD, HARQ, PRECODING, UCI, DMRS];

const TYPE_0: &str = "TS 36.213 §8.1.1";
const TYPE_1: &str = "TS 36.213 §8.1.2";
const TYPE_3: &str = "TS 36.213 §8.1.4";
const HOPS: &str = "TS 36.213 §8.4";
const CODEBOOK: &str = "TS 36.211 §5.3.3A.2";
const MAPPING: &str = "TS 36.211 §5.3.4";
const Q_PRIME: &str = "TS 36.212 §5.2.2.6";
const BETA: &str = "TS 36.213 §8.6.3";
const SHIFTS: &str = "TS 36.211 §5.5.2.1.1";

const CLUSTER: &[Field] = &[
    Field::new("start", Within(0, 108), "Its first PRB").required().clause(TYPE_1),
    Field::new("count", Within(1, 104), "Its PRBs").required().clause(TYPE_1),
];

#[rustfmt::skip]
const ALLOCATION: Group = Group { title: "LTE PUSCH allocation", fields: &[
    Field::new("rnti", Kind::U16, "n_RNTI").or("1"),
    Field::flag("srs", "Leaves the subframe's last symbol to the SRS"),
    Field::object("prb", "Consecutive PRBs", &[
        Field::new("start", Within(0, 109), "The first").or("0").clause(TYPE_0),
        Field::new("count", Within(1, 110), "How many: a product of 2s, 3s and 5s").or_derived("to the cell's end").clause(TYPE_0),
        Field::new("second_hop", Within(0, 109), "The first PRB in the second slot; for a whole subframe only").clause(HOPS),
    ]),
    Field::object("clusters", "In place of `prb`: two clusters of whole RBGs, a product of 2s, 3s and 5s in all", &[
        Field::object("first", "The lower cluster", CLUSTER),
        Field::object("second", "The upper cluster, at least one RBG away", CLUSTER),
        Field::new("field", Within(0, 23750), "In place of `first` and `second`: the DCI's combinatorial index r").clause(TYPE_1),
    ]),
    Field::object("interlace", "In place of `prb`, on an LAA cell", &[
        Field::new("indices", List(&Range(0, 9)), "Interlaces of 10 PRBs each; 0 to 4 in a cell of 50 PRBs").clause(TYPE_3),
        Field::new("field", Within(0, 62), "In place of `indices`: the DCI's allocation field, a 5-bit map whose top bit is \
            interlace 0, or with 100 PRBs an RIV").clause(TYPE_3),
        Field::object("prb", "If given, it must be the whole cell", &[
            Field::new("start", Within(0, 0), "The first PRB").or("0").clause(TYPE_3),
            Field::new("count", Within(50, 100), "How many").or_derived("the whole cell").clause(TYPE_3),
        ]),
    ]),
] };

#[rustfmt::skip]
const HOPPING: Group = Group { title: "LTE PUSCH hopping", fields: &[
    Field::object("hopping", "Frequency hopping, in place of `prb.second_hop`. `prb` is then the grant's RB_START and L_CRBs", &[
        Field::new("dci_field", Within(0, 3), "The hopping bits of the DCI or the RAR grant. Below 50 PRBs, 0 is type 1 and 1 is \
            type 2; from 50 on, 0 to 2 are type 1 and 3 is type 2").required().clause(HOPS),
        Field::new("mode", Kind::choice::<HoppingMode>(), "`hoppingMode`").or(r#""inter_subframe""#),
        Field::new("offset", Within(0, 98), "`pusch-HoppingOffset`").or("0").clause(HOPS),
        Field::new("n_sb", Range(1, 4), "`n-SB`, the sub-bands of type 2").or("1").clause(MAPPING),
        Field::new("current_tx_nb", Range(0, 255), "CURRENT_TX_NB, which counts from 0. It does not set `rv`").or("0"),
    ]),
    TDD_CONFIG,
] };

#[rustfmt::skip]
const PRECODING: Group = Group { title: "LTE PUSCH precoding", fields: &[
    Field::object("precoding", "Multiplies data and DM-RS by a codebook matrix. The grid and the waveform then have a plane for each port", &[
        Field::new("ports", OneOf(&[2, 4]), "The antenna ports").required().clause(CODEBOOK),
        Field::new("tpmi", Within(0, 23), "The index in the codebook for these ports and layers").or("0").clause(CODEBOOK),
    ]),
] };

const SLOT: Field = Field::new("index", Range(0, 1), "The slot of the subframe").required().clause(MAPPING);
const SUBSLOT: Field =
    Field::new("index", Range(0, 5), "The subslot of the subframe").required().clause("TS 36.211 §4.1");

#[rustfmt::skip]
const TIMING: Group = Group { title: "LTE PUSCH timing", fields: &[
    Field::new("slot", Either(&[SLOT.kind, Object(&[
        SLOT,
        Field::flag("semi_persistent", "Scheduled by `sps-ConfigUL-STTI`, which changes the table of DM-RS cyclic shifts"),
    ])]), "A slot PUSCH. A number is short for its `index`").clause(SLOT.clause),
    Field::new("subslot", Either(&[SUBSLOT.kind, Object(&[
        SUBSLOT,
        Field::new("dmrs_pattern", Range(0, 3), "The DCI's 2-bit field. Not every subslot has every pattern").or("0").clause(MAPPING),
        Field::new("scheduling", Kind::choice::<SubslotScheduling>(),
            "By DCI, semi-persistently at an interval of several subslots, or in every subslot").or(r#""dynamic""#),
    ])]), "A subslot PUSCH. A number is short for its `index`").clause(SUBSLOT.clause),
    Field::object("uppts", "A PUSCH in the UpPTS of a special subframe", &[
        Field::new("symbols", Within(1, 6), "`symPUSCH-UpPts`, the data symbols: 2 to 5, or 1 to 4 with the extended cyclic \
            prefix; without DM-RS, up to one more").required().clause(MAPPING),
        Field::flag("without_dmrs", "`dmrsLess-UpPts`"),
        Field::flag("tti_bundling", "`ttiBundling`: `mcs` gives the TBS of a whole subframe"),
    ]),
    Field::object("laa", "A scheduled PUSCH on an LAA cell", &[
        Field::new("mode", Kind::choice::<PartialMode>(), "The partial mode").or("0"),
        Field::new("start", Kind::choice::<StartPosition>(), "The DCI's starting position, 00 to 11").or(r#""first_symbol""#),
        Field::new("timing_advance", Range(0, 1440), "N_TA in units of T_s, for `after_25us_and_advance`").or("0").clause("TS 36.211 §5.6"),
        Field::flag("ends_early", "It ends at symbol 12, not 13; in mode 3 at symbol 3, not 6"),
        Field::flag("first_slot_busy", "In mode 1, LBT succeeds only for the second slot. The grid and the waveform lose \
            the first; the codeword stays whole"),
    ]),
    Field::object("aul", "An autonomous uplink (AUL) PUSCH on an LAA cell", &[
        Field::new("harq_process", Range(0, 15), "The HARQ process").or("0").clause("TS 36.212 §5.2.2.6A"),
        Field::new("new_data", Either(&[Flag, List(&Flag)]), "The NDI, or one for each transport block").or("false"),
        Field::new("start", Either(&[Kind::choice::<NamedStart>(), OneOf(&[16, 25, 34, 43, 52, 61])]),
            "A symbol, or microseconds into symbol 0").or(r#""first_symbol""#).clause("TS 36.213 §8.0"),
        Field::flag("ends_early", "It ends at symbol 12"),
        Field::flag("cot_sharing", "The eNB may share the channel occupancy time (COT)"),
    ]),
] };

#[rustfmt::skip]
const CODEWORD: &[Field] = &[
    Field::object("mcs", "An entry of an MCS table", &[
        Field::new("index", Range(0, 28), "I_MCS. For a retransmission's reserved index, give `modulation`, `data` and `rv`")
            .required().clause("TS 36.213 §8.6.1"),
        Field::new("table", Kind::choice::<McsTable>(), "TS 36.213 Table 8.6.1-1 or -3").or(r#""qam64""#),
    ]),
    Field::new("modulation", Kind::choice::<Modulation>(), "Any but π/2-BPSK. Beside `mcs` it keeps the TBS, as for a UE without 64QAM")
        .or_derived("that of `mcs`"),
    Field::new("layers", Within(1, 4), "Its layers: 1 or 2, or 4 on a slot or subslot; no more in the first codeword than in the second")
        .or("1").clause("TS 36.211 §5.3.2A.2"),
    Field::new("data", Payload(Role::TransportBlock), "The transport block. Its length, in whole bytes, sets the TBS. `null` means UCI alone")
        .or_derived("with `mcs`, random, with the TBS of TS 36.213 §8.6.2 for the job's own PRBs; else none"),
    Field::new("rv", Range(0, 3), "The redundancy version").or("0").clause("TS 36.212 §5.1.4.1.2"),
    Field::object("initial", "The first transmission of the transport block", &[
        Field::new("prbs", Range(1, 110), "Its PRBs, which set each Q′ but not the TBS. Give `symbols` too, and the TBS in `data`").or_derived("this transmission's").clause(Q_PRIME),
        Field::new("symbols", Range(1, 12), "Its data symbols, likewise").or_derived("this transmission's").clause(Q_PRIME),
        Field::new("mcs_index", Range(0, 255), "Its I_MCS. Of two codewords the one with the higher index, or else the first, \
            carries the CQI or the AUL-UCI").or_derived("`mcs.index`, or 0"),
    ]),
];

const FIRST_CODEWORD: Group = Group { title: "LTE PUSCH codeword", fields: CODEWORD };

#[rustfmt::skip]
const SECOND_CODEWORD: Group = Group { title: "LTE PUSCH second codeword", fields: &[
    Field::object("second_codeword", "The same fields for codeword 1", CODEWORD),
] };

const HARQ: Group = Group { title: "LTE PUSCH HARQ", fields: &[harq::PROCESS, harq::RETRANSMISSION] };

#[rustfmt::skip]
const UCI: Group = Group { title: "LTE PUSCH UCI", fields: &[
    Field::new("ack", Payload(Role::HarqAck), "HARQ-ACK in the order in which it is coded, up to 1024 bits; not on an LAA cell"),
    Field::new("ri", Payload(Role::Report), "RI or CRI, up to 1024 bits; not with `aul`"),
    Field::new("cqi", Payload(Role::Report), "CQI and PMI, up to 8192 bits; required on a PUSCH without data; not with `aul`"),
    Field::new("ack_bundled", Range(1, 255), "N_bundled. It turns on the scrambling of TDD bundling for 1 or 2 bits of HARQ-ACK")
        .clause("TS 36.213 §7.3"),
    Field::new("cqi_min_bits", Within(1, 8200), "O_CQI-MIN, for a PUSCH without data")
        .or_derived("the length of `cqi` with its CRC").clause("TS 36.212 §5.2.4.1"),
    Field::object("beta_index", "The β offsets, as signalled. Each is checked only if the job has its UCI", &[
        Field::new("ack", Range(0, 15), "The index into Table 8.6.3-1").or("10").clause(BETA),
        Field::new("ri", Range(0, 12), "The index into Table 8.6.3-2").or("12").clause(BETA),
        Field::new("cqi", Range(2, 15), "The index into Table 8.6.3-3").or("15").clause(BETA),
        Field::new("aul", Range(0, 15), "The index into Table 8.6.3-1 for AUL-UCI").or("10").clause(BETA),
    ]),
    Field::new("overflow", Kind::choice::<Overflow>(), "What becomes of UCI that exceeds its room in the interleaver").or(r#""cap""#),
] };

#[rustfmt::skip]
const DMRS: Group = Group { title: "LTE PUSCH reference signal", fields: &[
    Field::object("dmrs", "The DM-RS", &[
        Field::new("cyclic_shift", Range(0, 7), "The cell's `cyclicShift`, as signalled").or("0").clause(SHIFTS),
        Field::new("dci_cyclic_shift", Range(0, 7), "The DCI's field; 0 or 1 for a slot or subslot that a DCI scheduled").or("0").clause(SHIFTS),
        Field::new("delta_ss", Range(0, 29), "`groupAssignmentPUSCH`").or("0").clause("TS 36.211 §5.5.1.3"),
        Field::flag("group_hopping", "`groupHoppingEnabled`"),
        Field::flag("sequence_hopping", "`sequenceHoppingEnabled`. Group hopping overrides it"),
        Field::flag("cover_code", "The OCC applies to one layer too: for DCI format 4, or format 0 with `dmrs-WithOCC-Activated`"),
        Field::flag("ifdma", "The DM-RS takes alternate subcarriers"),
        Field::new("n_id", Range(0, 509), "`nPUSCH-Identity`, in place of the cell's identity in the base sequence").clause("TS 36.211 §5.5.1.5"),
        Field::new("shift_n_id", Range(0, 509), "`nDMRS-CSH-Identity`, the same for the hopping of the cyclic shift").clause(SHIFTS),
    ]),
] };
