//! The fields that NR's channels share.

use crate::CyclicPrefix;
use crate::job::fields::Kind::{self, Flag, List, Number, Object, OneOf, Range, Refused, Within};
use crate::job::fields::{Field, Group};

const RRC: &str = "TS 38.331 SCS-SpecificCarrier";
pub(super) const INTERLACES: &str = "TS 38.211 §4.4.4.6";
pub(super) const PRBS: &str = "TS 38.211 §4.4.4.4";

#[rustfmt::skip]
pub(super) const CARRIER: Group = Group { title: "NR carrier", fields: &[
    Field::object("carrier", "The uplink carrier", &[
        Field::new("n_prb", Range(1, 275), "Its width in PRBs").required().clause(RRC),
        Field::new("scs_khz", OneOf(&[15, 30, 60, 120]), "The subcarrier spacing").or("30").clause("TS 38.211 §4.2"),
        Field::new("cell_id", Range(0, 1007), "The physical cell identity").or("0").clause("TS 38.211 §7.4.2.1"),
        Field::new("cp", Kind::choice::<CyclicPrefix>(), "The cyclic prefix; extended at 60 kHz only").or(r#""normal""#),
        Field::new("start_crb", Range(0, 2199), "`offsetToCarrier`: its first CRB, counted from point A").or("0").clause(RRC),
        Field::object("bwp", "The active bandwidth part", &[
            Field::new("start", Within(0, 274), "Its first PRB, counted from the carrier's").or("0").clause("TS 38.211 §4.4.5"),
            Field::new("count", Within(1, 275), "Its PRBs").or_derived("to the carrier's end").clause("TS 38.211 §4.4.5"),
        ]).or_derived("the whole carrier"),
        Field::new("interlaced", Flag, "`useInterlacePUCCH-PUSCH`. A cell cannot mix interlaces with consecutive PRBs")
            .or_derived("whether the job has `interlace`"),
        Field::new("guards", List(&Object(&[
            Field::new("start", Within(1, 274), "Its first PRB, counted from the carrier's").required().clause("TS 38.214 §7"),
            Field::new("count", Within(0, 15), "Its PRBs").required().clause("TS 38.214 §7, TS 38.331 GuardBand"),
        ])), "Up to four guard bands between RB sets").or_derived("the nominal ones"),
    ]).required(),
    Field::new("slot", Within(0, 79), "The slot's number in its frame").or("0").clause("TS 38.211 §4.3.2"),
    Field::new("fft_size", Within(12, 65536), "Sets the sample rate, `fft_size` × spacing. It is a multiple of 128, or of 4 \
        with the extended cyclic prefix, and holds the carrier's subcarriers")
        .or_derived("the least power of two, from 128, that the carrier fills to 85% at most").clause("TS 38.211 §5.3.1"),
    Field::new("carrier_hz", Number, "The radio's centre frequency, up to 100 GHz. It turns on the phase term, which a \
        receiver over the air expects").clause("TS 38.211 §5.4"),
] };

/// An interlaced allocation does not hop, wherever a job may put the field.
const NO_HOPPING: Field = Field::new(
    "second_hop",
    Refused,
    "cannot be given with interlace: interlaces do not hop (TS 38.213 §9.2.1, TS 38.214 §6.3)",
);

#[rustfmt::skip]
pub(super) mod interlace {
    use super::*;

    pub const INDICES: Field =
        Field::new("indices", List(&Within(0, 9)), "The interlaces: 0 to 9 at 15 kHz, 0 to 4 at 30 kHz").clause(INTERLACES);
    pub const PRB: Field = Field::object("prb", "The PRBs within which they are used", &[
        Field::new("start", Within(0, 274), "The first, counted from the bandwidth part's").or("0").clause(INTERLACES),
        Field::new("count", Within(1, 275), "How many").or_derived("to the bandwidth part's end").clause(INTERLACES),
        NO_HOPPING,
    ]).or_derived("the bandwidth part");
    pub const RB_SETS: Field = Field::object("rb_sets", "In place of `interlace.prb`: RB sets, with the guard bands between them", &[
        Field::new("start", Within(0, 4), "The first").or("0").clause("TS 38.214 §7"),
        Field::new("count", Within(1, 5), "How many").or("1").clause("TS 38.214 §7"),
    ]);
    pub const SECOND_HOP: Field = NO_HOPPING;
}

#[rustfmt::skip]
pub(super) mod prb {
    use super::*;

    pub const START: Field =
        Field::new("start", Within(0, 274), "The first PRB, counted from the bandwidth part's").or("0").clause(PRBS);
    pub const SECOND_HOP: Field = Field::new("second_hop", Within(0, 274),
        "The second hop's first PRB. It turns on intra-slot hopping, even where it equals `prb.start`").clause(PRBS);
}

#[rustfmt::skip]
pub(super) mod cp_extension {
    use super::*;

    const RRC: &str = "TS 38.331 BWP-UplinkDedicated";
    const MOST: &str = "the most that keep the extension under a symbol";
    pub const CLAUSE: &str = "TS 38.211 §5.3.1";
    pub const ABOUT: &str = "Lengthens the cyclic prefix of the first symbol, at 15 to 60 kHz";
    pub const TIMING_ADVANCE: Field =
        Field::new("timing_advance_tc", Range(0, u32::MAX as u64), "The timing advance T_TA in units of T_c").or("0");
    pub const C2: Field = Field::new("c2", Within(1, 28), "`cp-ExtensionC2`; at least 2 at 60 kHz").or_derived(MOST).clause(RRC);
    pub const C3: Field =
        Field::new("c3", Within(1, 28), "`cp-ExtensionC3`; at least 2 at 30 kHz and 3 at 60 kHz").or_derived(MOST).clause(RRC);
    /// That of a transmission which only a DCI can schedule.
    pub const SCHEDULED: Field = Field::object("cp_extension", ABOUT, &[
        Field::new("index", Range(0, 3), "The row of Table 5.3.1-1").required().clause(CLAUSE),
        TIMING_ADVANCE, C2, C3,
    ]);
}
