//! The fields of an `nr-pucch` job.

use super::read::SizingName;
use super::resource::PucchModulation;
use super::slots::{LIMIT, MAX_OFFSET, REPEATED};
use crate::job::fields::Kind::{self, Either, List, Object, OneOf, Payload, Range, Within};
use crate::job::fields::{Field, Group};
use crate::job::nr::fields::{CARRIER, PRBS, cp_extension, interlace, prb};
use crate::job::payload::Role;
use crate::nr::SequenceHopping;
use crate::nr::pucch::MaxCodeRate;

pub(super) const GROUPS: &[Group] =
    &[CARRIER, RESOURCE, DEFAULT_RESOURCE, REPETITION, IDENTITIES, PAYLOAD, EXTENSION, PROPOSALS];

const FORMATS: &str = "TS 38.211 §6.3.2.1";
const RESOURCES: &str = "TS 38.213 §9.2.1";
const CELL_ID: &str = "`carrier.cell_id`";

#[rustfmt::skip]
const RESOURCE: Group = Group { title: "NR PUCCH resource", fields: &[
    Field::new("format", Range(0, 4), "The PUCCH format").or_derived("required without `common`").clause(FORMATS),
    Field::object("prb", "Consecutive PRBs", &[
        prb::START,
        Field::new("count", Within(1, 275), "How many: up to 16 in formats 2 and 3, else 1. In format 3, a product of 2s, 3s and 5s")
            .or("1").clause(PRBS),
        prb::SECOND_HOP,
    ]),
    Field::object("interlace", "In place of `prb`, in formats 0 to 3: one interlace, or in formats 2 and 3 a first and a \
        second. Each must have 10 or 11 PRBs, of which format 3 uses the lowest 10",
        &[interlace::INDICES.required(), interlace::PRB, interlace::RB_SETS, interlace::SECOND_HOP]),
    Field::object("symbols", "The symbols in the slot", &[
        Field::new("start", Within(0, 13), "The first").or_derived("formats 0 and 2: so as to end with the slot; else 0").clause(FORMATS),
        Field::new("count", Within(1, 14), "How many: 1 or 2 in formats 0 and 2, else 4 to 14")
            .or_derived("to the slot's end, but at most 2 in formats 0 and 2").clause(FORMATS),
    ]),
    Field::new("initial_cyclic_shift", Range(0, 11), "Formats 0 and 1: m_0").or("0").clause("TS 38.211 §6.3.2.2.2"),
    Field::object("occ", "The orthogonal cover code: in time in format 1, across frequency in formats 2 to 4", &[
        Field::new("index", Within(0, 6), "`timeDomainOCC` or `occ-Index`").or("0").clause(RESOURCES),
        Field::new("length", OneOf(&[1, 2, 4]), "`occ-Length`: 2 or 4 in format 4; any in formats 2 and 3 on one interlace")
            .or_derived("2 in format 4, else 1").clause(RESOURCES),
    ]),
    Field::new("modulation", Kind::choice::<PucchModulation>(), "Formats 3 and 4").or(r#""qpsk""#),
    Field::flag("additional_dmrs", "Formats 3 and 4: `additionalDMRS`"),
    Field::flag("low_papr_dmrs", "Formats 3 and 4 with `pi2bpsk`: `dmrs-UplinkTransformPrecodingPUCCH`, the DM-RS of Release 16"),
    Field::new("max_code_rate", Kind::choice::<MaxCodeRate>(),
        "Formats 2 to 4: `maxCodeRate`. Without it, the PUCCH takes all its PRBs or interlaces"),
    Field::new("sizing", Either(&[Kind::choice::<SizingName>(), Object(&[
        Field::new("assumed_csi2_bits", Kind::U16, "As `payload`, but as if CSI part 2 had this size, which is that at rank 1").required(),
    ])]), "How many PRBs it takes with `max_code_rate`. `payload`: the fewest that keep within the rate. `whole`: all, as \
        for CSI without HARQ-ACK that answers a DCI").or(r#""payload""#).clause("TS 38.213 §9.2.5.2"),
] };

#[rustfmt::skip]
const DEFAULT_RESOURCE: Group = Group { title: "NR PUCCH default resource", fields: &[
    Field::object("common", "A resource of TS 38.213 Table 9.2.1-1", &[
        Field::new("row", Range(0, 15), "`pucch-ResourceCommon`; not 15 with interlaces").required().clause(RESOURCES),
        Field::new("index", Range(0, 15), "r_PUCCH").or_derived("from the next three").clause(RESOURCES),
        Field::new("indicator", Range(0, 7), "The DCI's PUCCH resource indicator").or("0").clause(RESOURCES),
        Field::new("first_cce", Within(0, 65534), "The PDCCH's first CCE").or("0").clause(RESOURCES),
        Field::new("coreset_cces", Range(1, 65535), "The CCEs in its CORESET").or_derived("required with `first_cce`").clause(RESOURCES),
    ]),
] };

#[rustfmt::skip]
const REPETITION: Group = Group { title: "NR PUCCH repetition", fields: &[
    Field::object("repetition", "Repeats the PUCCH over several slots, from `slot` on", &[
        Field::new("slots", OneOf(&[1, 2, 4, 8]), "`nrofSlots` or `pucch-RepetitionNrofSlots`").or("1").clause(REPEATED),
        Field::flag("inter_slot_hopping", "`interslotFrequencyHopping`: the odd slots start at `prb.second_hop`, and no slot \
            hops within itself"),
        Field::new("hopping_interval", Range(1, 10), "The slots from one hop to the next, with `pucch-DMRS-Bundling`")
            .or("1").clause(REPEATED),
        Field::new("offsets", List(&Within(0, MAX_OFFSET as u64)), "On unpaired spectrum: for each repetition, how many slots \
            after `slot` it lies").or_derived("0, 1 and so on").clause(LIMIT),
        Field::new("omitted", List(&Within(0, 7)), "The repetitions, numbered from 0, that are dropped. The others keep their \
            slots and hops").clause(REPEATED),
    ]),
] };

#[rustfmt::skip]
const IDENTITIES: Group = Group { title: "NR PUCCH identities", fields: &[
    Field::new("rnti", Kind::U16, "The C-RNTI, which scrambles formats 2 to 4").or("1"),
    Field::new("n_id", Range(0, 1023), "`dataScramblingIdentityPUSCH`, which does so too").or_derived(CELL_ID).clause("TS 38.211 §6.3.2.5.1"),
    Field::new("dmrs_n_id", Kind::U16, "`scramblingID0`, for the DM-RS of format 2, and for `low_papr_dmrs` from 3 PRBs up").or_derived(CELL_ID),
    Field::new("hopping", Kind::choice::<SequenceHopping>(), "`pucch-GroupHopping`: `group` is its \"enable\", and `sequence` its \"disable\"")
        .or(r#""neither""#),
    Field::new("hopping_id", Range(0, 1023), "`hoppingId`").or_derived(CELL_ID).clause("TS 38.211 §6.3.2.2"),
] };

#[rustfmt::skip]
const PAYLOAD: Group = Group { title: "NR PUCCH payload", fields: &[
    Field::new("ack", Payload(Role::HarqAck), "Formats 0 and 1: 1 or 2 bits of HARQ-ACK"),
    Field::new("sr", Payload(Role::Request), "Formats 0 and 1: `true` is a positive SR, and `{\"bits\": 1}` a random one. \
        Beside `ack`, it does not change format 1"),
    Field::new("uci", Payload(Role::Joint), "Required in formats 2 to 4: HARQ-ACK, SR and CSI part 1, coded jointly, 3 to 1706 bits"),
    Field::new("csi2", Payload(Role::Report), "Formats 3 and 4: CSI part 2, up to 1706 bits. It needs `max_code_rate`"),
] };

#[rustfmt::skip]
const EXTENSION: Group = Group { title: "NR PUCCH cyclic prefix extension", fields: &[
    cp_extension::SCHEDULED,
] };

#[rustfmt::skip]
const PROPOSALS: Group = Group { title: "NR PUCCH proposals", fields: &[
    Field::object("proposals", "Options that are not in the standard", &[
        Field::new("shift_step", Range(0, 11), "The step of the cyclic shift from PRB to PRB of interlaced formats 0 and 1, in place of 5")
            .clause("a proposal"),
        Field::flag("sr_in_step", "In format 0, a positive SR beside HARQ-ACK adds 6 to that step"),
        Field::new("block_offset", Range(0, 11), "The number that the resource's first PRB has within its interlace").clause("a proposal"),
        Field::flag("without_occ_cycling", "Format 2 keeps one OCC in every PRB"),
        Field::flag("alt1_table", "The other table of interlaced default resources. It needs `common`"),
    ]),
] };
