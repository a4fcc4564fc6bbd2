//! The fields of an `nr-pusch` job.

use super::repetition::REPETITION;
use crate::Modulation;
use crate::job::fields::Kind::{self, Flag, List, Number, Object, OneOf, Payload, Range, Within};
use crate::job::fields::{Field, Group};
use crate::job::harq;
use crate::job::nr::fields::{CARRIER, PRBS, cp_extension, interlace, prb};
use crate::job::payload::Role;
use crate::nr::pusch::{Alpha, DmrsType, Mapping, McsTable, PtrsBoost};
use crate::nr::{RbgSize, SequenceHopping};

pub(super) const GROUPS: &[Group] =
    &[CARRIER, GRANT, PRECODING, INTERLACES, EXTENSION, MCS, DATA, UCI, REFERENCE_SIGNALS, REPETITION, PROPOSALS];

const CELL_ID: &str = "`carrier.cell_id`";
const SYMBOLS: &str = "TS 38.214 Table 6.1.2.1-1";
const BETA: &str = "TS 38.213 §9.3";
const CG_UCI: &str = "TS 38.212 Table 6.3.2.1.3-1";
const DMRS: &str = "TS 38.211 §6.4.1.1.3";
const PTRS: &str = "TS 38.211 §6.4.1.2.2.1";
const PTRS_GROUPS: &str = "TS 38.211 Table 6.4.1.2.2.2-1";
const TYPE_0: &str = "TS 38.214 §6.1.2.2.1";
const CODEBOOK: &str = "TS 38.211 §6.3.1.5";

#[rustfmt::skip]
const GRANT: Group = Group { title: "NR PUSCH grant", fields: &[
    Field::new("rnti", Kind::U16, "n_RNTI").or("1"),
    Field::new("n_id", Range(0, 1023), "`dataScramblingIdentityPUSCH`").or_derived(CELL_ID).clause("TS 38.211 §6.3.1.1"),
    Field::new("rapid", Range(0, 63), "The preamble of the MsgA that the PUSCH belongs to, which enters its scrambling. `rnti` is \
        then the RA-RNTI, below 32768, and `n_id` is `msgA-DataScramblingIndex`").clause("TS 38.211 §6.3.1.1"),
    Field::object("prb", "The PRBs: consecutive ones, or with CP-OFDM any (allocation type 0)", &[
        prb::START,
        Field::new("count", Within(1, 275), "How many. With transform precoding, a product of 2s, 3s and 5s")
            .or_derived("to the bandwidth part's end").clause(PRBS),
        prb::SECOND_HOP,
        Field::new("list", List(&Within(0, 274)), "In place of those three: the PRBs in rising order, counted like `prb.start`").clause(TYPE_0),
        Field::new("rbg_bitmap", Within(1, (1 << 19) - 1), "In place of `prb.list`: the DCI's bitmap as a number, with a bit for each \
            resource block group (RBG) of the bandwidth part. The top bit is RBG 0").clause(TYPE_0),
        Field::new("rbg_size", Kind::choice::<RbgSize>(), "`rbg-Size`, for `prb.rbg_bitmap`").or(r#""config1""#),
    ]),
    Field::object("symbols", "The symbols in the slot", &[
        Field::new("start", Within(0, 13), "S, the first; 0 with mapping type A").or("0").clause(SYMBOLS),
        Field::new("count", Within(1, 14), "L, how many; at least 4 with mapping type A").or_derived("to the slot's end").clause(SYMBOLS),
    ]),
    Field::new("mapping", Kind::choice::<Mapping>(), "The PUSCH mapping type").or(r#""A""#),
    Field::new("layers", Range(1, 4), "The layers; 1 with transform precoding").or("1").clause("TS 38.211 §6.3.1.3"),
    Field::flag("transform_precoding", "DFT-s-OFDM in place of CP-OFDM"),
] };

#[rustfmt::skip]
const PRECODING: Group = Group { title: "NR PUSCH precoding", fields: &[
    Field::object("precoding", "Multiplies data, DM-RS and PT-RS by a codebook matrix", &[
        Field::new("ports", OneOf(&[2, 4]), "`nrofSRS-Ports`, the antenna ports").required().clause(CODEBOOK),
        Field::new("tpmi", Within(0, 27), "The index in the table for these ports, `layers` and `transform_precoding`").or("0").clause(CODEBOOK),
    ]),
] };

#[rustfmt::skip]
const INTERLACES: Group = Group { title: "NR PUSCH interlaces", fields: &[
    Field::object("interlace", "In place of `prb`, at 15 and 30 kHz", &[
        interlace::INDICES, interlace::PRB, interlace::RB_SETS, interlace::SECOND_HOP,
        Field::new("field", Within(0, 1023), "In place of all three: the X + Y bits of DCI 0_1, as a number").clause("TS 38.214 §6.1.2.2.3"),
    ]),
] };

#[rustfmt::skip]
const EXTENSION: Group = Group { title: "NR PUSCH cyclic prefix extension", fields: &[
    Field::object("cp_extension", cp_extension::ABOUT, &[
        Field::new("index", Range(0, 6), "The row of Table 5.3.1-1, up to 3, or on a configured grant of Table 5.3.1-2")
            .required().clause(cp_extension::CLAUSE),
        Field::flag("configured_grant", "The PUSCH is on a configured grant, which has none of the fields below"),
        cp_extension::TIMING_ADVANCE, cp_extension::C2, cp_extension::C3,
    ]),
] };

#[rustfmt::skip]
const MCS: Group = Group { title: "NR PUSCH modulation and rate", fields: &[
    Field::object("mcs", "An entry of an MCS table", &[
        Field::new("index", Range(0, 28), "I_MCS. A reserved index has no rate and is refused").required().clause("TS 38.214 §6.1.4.1"),
        Field::new("table", Kind::choice::<McsTable>(),
            "With transform precoding, the first and last stand for TS 38.214 Tables 6.1.4.1-1 and -2").or(r#""qam64""#),
        Field::flag("pi2bpsk", "`tp-pi2BPSK`: the lowest entries of those two tables take π/2-BPSK"),
    ]),
    Field::new("modulation", Kind::choice::<Modulation>(), "In place of `mcs`. π/2-BPSK needs transform precoding"),
    Field::new("code_rate_x1024", Number, "With `modulation`: the target code rate × 1024, a multiple of 0.5 from 0.5 to 1023.5"),
] };

#[rustfmt::skip]
const DATA: Group = Group { title: "NR PUSCH data", fields: &[
    Field::new("data", Payload(Role::TransportBlock), "The transport block. Its length, in whole bytes, sets the TBS")
        .or_derived("random, with the TBS of TS 38.214 §6.1.4.2"),
    Field::new("ulsch", Flag, "Whether there is a transport block").or_derived("whether the job has `data` or `mcs`"),
    Field::new("rv", Range(0, 3), "The redundancy version").or("0").clause("TS 38.212 §5.4.2.1"),
    harq::PROCESS,
    harq::RETRANSMISSION,
    Field::new("overhead", OneOf(&[0, 6, 12, 18]), "`xOverhead`. It enters only a TBS that is worked out").or("0").clause("TS 38.214 §6.1.4.2"),
    Field::new("limited_buffer_bits", Within(1, u32::MAX as u64), "TBS_LBRM. It turns on limited-buffer rate matching").clause("TS 38.212 §5.4.2.1"),
    Field::object("cbg", "Code block groups. Without them, every code block is sent", &[
        Field::new("max", OneOf(&[2, 4, 6, 8]), "`maxCodeBlockGroupsPerTransportBlock`").required().clause("TS 38.214 §6.1.5.1"),
        Field::new("transmitted", Within(1, 255), "The DCI's CBGTI as a number of `cbg.max` bits. The top bit is group 0, and a 1 sends the group")
            .required().clause("TS 38.214 §6.1.5.2"),
    ]),
] };

#[rustfmt::skip]
const BETA_INDICES: &[Field] = &[
    Field::new("ack", Range(0, 20), "The index into Table 9.3-1. With up to 2 bits of HARQ-ACK, or none, it also sizes the reserved REs")
        .or("11").clause(BETA),
    Field::new("csi1", Range(0, 18), "The index into Table 9.3-2 for CSI part 1").or("13").clause(BETA),
    Field::new("csi2", Range(0, 18), "The same for CSI part 2").or("13").clause(BETA),
    Field::new("cg_uci", Range(0, 20), "The index into Table 9.3-1 for CG-UCI without HARQ-ACK").or("11").clause(BETA),
];

#[rustfmt::skip]
const UCI: Group = Group { title: "NR PUSCH UCI", fields: &[
    Field::new("ack", Payload(Role::HarqAck), "HARQ-ACK, up to 1706 bits"),
    Field::new("csi1", Payload(Role::Report), "CSI part 1, up to 1706 bits; required on a PUSCH without data"),
    Field::new("csi2", Payload(Role::Report), "CSI part 2, up to 1706 bits. It needs part 1"),
    Field::object("beta_index", "The β offsets, as signalled", BETA_INDICES),
    Field::object("cg_uci", "An object, even an empty one, sends CG-UCI, jointly coded with any `ack`. It needs data, and takes its RV from `rv`", &[
        Field::new("harq_process", Range(0, 31), "The HARQ process; above 15 only with `wide_harq_process`").or("0").clause(CG_UCI),
        Field::flag("wide_harq_process", "The HARQ process has 5 bits, not 4"),
        Field::flag("new_data", "The NDI"),
        Field::new("cot_sharing", Within(0, 65535), "The channel occupancy time (COT) sharing information").or("0").clause(CG_UCI),
        Field::new("cot_sharing_bits", Range(0, 16), "Its width").or("0").clause(CG_UCI),
    ]),
    Field::new("alpha", Kind::choice::<Alpha>(), "`scaling`: the greatest part of the REs that UCI may take").or("1"),
] };

#[rustfmt::skip]
const REFERENCE_SIGNALS: Group = Group { title: "NR PUSCH reference signals", fields: &[
    Field::object("dmrs", "The DM-RS", &[
        Field::new("type", Kind::choice::<DmrsType>(), "`dmrs-Type`; 1 with transform precoding").or("1"),
        Field::new("type_a_position", Range(2, 3), "`dmrs-TypeA-Position`: the first DM-RS symbol of mapping type A").or("2").clause(DMRS),
        Field::new("additional_position", Range(0, 3), "`dmrs-AdditionalPosition`; 0 or 1 with a length of 2").or("1").clause(DMRS),
        Field::new("length", Range(1, 2), "The symbols at each position; 1 with frequency hopping").or("1").clause(DMRS),
        Field::new("cdm_groups_without_data", Range(1, 3), "3 needs type 2. It is 2 with transform precoding, and every \
            group on a PUSCH without data").or("2").clause("TS 38.214 §6.2.2"),
        Field::new("ports", List(&Within(0, 11)), "One port for each layer").or_derived("0, 1 and so on").clause("TS 38.211 Table 6.4.1.1.3-5"),
        Field::new("n_id", Kind::U16, "The scrambling identity; with transform precoding the sequence identity, up to 1007 \
            unless `dmrs.low_papr_type2` is set").or_derived(CELL_ID),
        Field::new("n_scid", Range(0, 1), "n_SCID, for CP-OFDM and `dmrs.low_papr_type2`").or("0").clause("TS 38.211 §6.4.1.1.1.1"),
        Field::new("hopping", Kind::choice::<SequenceHopping>(), "Group or sequence hopping, for transform precoding").or(r#""neither""#),
        Field::flag("low_papr_type2", "`dmrs-UplinkTransformPrecoding`: Release 16's sequence, which needs π/2-BPSK. `dmrs.n_id` is then \
            `pi2BPSK-ScramblingID0` or `1`").clause("TS 38.211 §5.2.3"),
    ]),
    Field::object("ptrs", "An object, even an empty one, turns the PT-RS on. The fields of the other waveform must keep their defaults", &[
        Field::new("time_density", OneOf(&[1, 2, 4]), "L_PT-RS: the symbols from one to the next; 4 needs CP-OFDM").or("1").clause(PTRS),
        Field::new("frequency_density", OneOf(&[2, 4]), "CP-OFDM: K_PT-RS, the PRBs from one to the next").or("2").clause(PTRS),
        Field::new("re_offset", Range(0, 3), "CP-OFDM: `resourceElementOffset`").or("0").clause(PTRS),
        Field::new("layer", Within(0, 3), "CP-OFDM: the layer that carries PT-RS port 0").or("0").clause("TS 38.214 §6.2.3.1"),
        Field::new("second_layer", Within(0, 3), "CP-OFDM: the layer that carries port 1").clause("TS 38.214 §6.2.3.1"),
        Field::new("boost", Kind::choice::<PtrsBoost>(), "CP-OFDM: the column of TS 38.214 Table 6.2.3.1-3").or(r#""non_coherent""#),
        Field::new("groups", OneOf(&[2, 4, 8]), "Transform precoding: the groups of samples in a symbol").or("2").clause(PTRS_GROUPS),
        Field::new("samples_per_group", OneOf(&[2, 4]), "Transform precoding: the samples of each; 4 with 8 groups").or("2").clause(PTRS_GROUPS),
        Field::new("n_id", Range(0, 1007), "Transform precoding: `nPUSCH-Identity`")
            .or_derived("`dmrs.n_id`; with `dmrs.low_papr_type2`, `carrier.cell_id`").clause("TS 38.211 §6.4.1.2.1.2"),
    ]),
] };

#[rustfmt::skip]
const PROPOSALS: Group = Group { title: "NR PUSCH proposals", fields: &[
    Field::object("proposals", "Options that are not in the standard", &[
        Field::flag("whole_symbol_reservation", "HARQ-ACK reserves whole symbols"),
        Field::flag("uci_on_dmrs_symbols", "UCI may lie in DM-RS symbols"),
        Field::flag("payload_ratio_split", "The kinds of UCI divide the REs by the ratio of their payloads"),
        Field::new("beta_by_rank", List(&Object(BETA_INDICES)), "In place of `beta_index`: four such objects, for 1 to 4 layers"),
        Field::flag("sizes_without_filler", "Q′ leaves out the filler bits"),
        Field::new("interlace_offset", Within(0, 9), "The interlaces by which each RB set is offset from the one below").clause("a proposal"),
    ]),
] };
