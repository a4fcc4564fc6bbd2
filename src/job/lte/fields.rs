//! The fields that LTE's channels share.

use crate::CyclicPrefix;
use crate::job::JobError;
use crate::job::fields::Kind::{self, Range, Within};
use crate::job::fields::{Field, Group};
use crate::job::node::Node;
use crate::lte::Duplex;

#[rustfmt::skip]
pub(super) const CELL: Group = Group { title: "LTE cell", fields: &[
    Field::object("cell", "The cell's uplink", &[
        Field::new("n_prb", Range(6, 110), "Its width in PRBs; 50 or 100 with interlaces").required().clause("TS 36.211 §5.2.1"),
        Field::new("id", Range(0, 503), "The physical cell identity").or("0").clause("TS 36.211 §6.11"),
        Field::new("cp", Kind::choice::<CyclicPrefix>(), "The cyclic prefix; not extended with subslots or LAA").or(r#""normal""#),
    ]).required(),
    Field::new("subframe", Range(0, 9), "The subframe's number in its frame; 1 or 6 in UpPTS")
        .or_derived("0, or 1 in UpPTS").clause("TS 36.211 §4"),
    Field::new("fft_size", Within(72, 65536), "Sets the sample rate, `fft_size` × 15 kHz. It is a multiple of 128, or of 4 \
        with the extended cyclic prefix, and holds the cell's subcarriers")
        .or_derived("128, 256, 512, 1024, 1536 for up to 6, 15, 25, 50, 75 PRBs; else 2048").clause("TS 36.211 §5.6"),
    Field::new("carrier_hz", Kind::Number, "The carrier's centre frequency, up to 100 GHz. It places the carrier in a recording; \
        LTE's samples do not depend on it"),
] };

pub(super) const TDD_CONFIG: Field =
    Field::new("tdd_config", Range(0, 6), "TDD's uplink-downlink configuration. Without it, the cell is FDD")
        .clause("TS 36.211 Table 4.2-2");

/// Reads [`TDD_CONFIG`].
pub(super) fn read_duplex(job: &Node) -> Result<Duplex, JobError> {
    Ok(job.get::<Option<u8>>("tdd_config")?.map_or(Ok(Duplex::FDD), Duplex::tdd)?)
}
