//! The jobs that are built in.

use super::{JobError, names};

/// A job of the `examples` folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// Its file's name, without `.json`.
    pub name: &'static str,
    /// What it shows, in one line.
    pub summary: &'static str,
    /// Its JSON.
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:literal: $summary:literal,)*) => {
        &[$(Example {
            name: $name,
            summary: $summary,
            text: include_str!(concat!("../../examples/", $name, ".json")),
        }),*]
    };
}

impl Example {
    /// Every example, by name.
    pub const ALL: &[Self] = examples! {
        "lte-prach": "An LTE PRACH preamble of format 0",
        "lte-prach-high-speed": "An LTE PRACH preamble of format 2, in restricted set A",
        "lte-pucch": "LTE PUCCH format 1a: an ACK",
        "lte-pucch-csi": "LTE PUCCH format 2b: a CQI and two bits of HARQ-ACK",
        "lte-pucch-format3": "The shortened LTE PUCCH format 3, with HARQ-ACK, SR and CSI",
        "lte-pusch": "LTE data with HARQ-ACK, RI and CQI",
        "lte-pusch-autonomous": "LTE autonomous uplink on one interlace, with its AUL-UCI",
        "lte-pusch-hopping": "LTE data that hops among four sub-bands",
        "lte-pusch-laa": "LTE on two interlaces, starting in the second slot after LBT",
        "lte-pusch-precoding": "Two LTE codewords on two clusters, precoded onto four antenna ports",
        "lte-pusch-subslot": "An LTE subslot with HARQ-ACK and RI",
        "lte-pusch-two-codewords": "Two LTE codewords on three layers",
        "lte-srs": "A periodic LTE SRS on two ports, with frequency hopping",
        "lte-srs-uppts": "An LTE SRS in both symbols of a TDD cell's UpPTS",
        "nr-prach": "An NR PRACH preamble of format B4",
        "nr-prach-high-speed": "An NR PRACH preamble of format 0, over two slots, in restricted set A",
        "nr-pucch": "NR PUCCH format 1: two bits of HARQ-ACK, with hopping",
        "nr-pucch-common": "NR PUCCH on a default resource that a DCI chose",
        "nr-pucch-csi": "NR PUCCH format 3 with CSI in two parts",
        "nr-pucch-repetition": "NR PUCCH format 1 over four slots that hop, one of them dropped",
        "nr-pusch": "NR data on a whole 20 MHz carrier, with HARQ-ACK and CSI",
        "nr-pusch-hopping": "NR data that hops within a bandwidth part",
        "nr-pusch-precoding": "Two NR layers on resource block groups, precoded onto four antenna ports",
        "nr-pusch-ptrs": "Two layers of 256QAM at 120 kHz, with PT-RS",
        "nr-pusch-ptrs-groups": "NR data with transform precoding at 120 kHz, with PT-RS before the DFT",
        "nr-pusch-repetition": "NR data repeated over four slots, with inter-slot hopping",
        "nr-pusch-transform-precoding": "NR data in pi/2-BPSK with transform precoding",
        "nr-pusch-uci-mapping": "HARQ-ACK and both parts of CSI among NR data, for `ulphy plot`",
        "nr-pusch-uci-only": "HARQ-ACK and CSI on an NR PUSCH without data",
        "nr-srs": "A periodic NR SRS on four ports, which hops within its slot",
        "nr-u-prach": "An NR PRACH preamble of length 571, in the second RB set",
        "nr-u-pucch": "NR PUCCH format 2 on an interlace, with a cyclic prefix extension",
        "nr-u-pusch": "An NR configured grant on two interlaces, with its CG-UCI",
        "nr-u-pusch-interlace": "NR data and UCI on one interlace, for `ulphy plot`",
        "nr-u-srs": "An aperiodic NR SRS early in its slot, with a cyclic prefix extension",
        "sensitivity-lte-16qam": "LTE 16QAM on 25 PRBs, for `ulphy bler`",
        "sensitivity-lte-qpsk": "LTE QPSK on 25 PRBs, for `ulphy bler`",
        "sensitivity-nr-64qam": "NR 64QAM on 25 PRBs, for `ulphy bler`",
        "sensitivity-nr-qpsk": "NR QPSK on 25 PRBs, for `ulphy bler`",
    };

    /// The example called `name`, in any case. The error gives the nearest name.
    pub fn named(name: &str) -> Result<Self, JobError> {
        let plain = names::plain(name.trim_end_matches(".json"));
        Self::ALL.iter().copied().find(|example| names::plain(example.name) == plain).ok_or_else(|| {
            // A name with a word left out is nearer than its letters suggest.
            let all = Self::ALL.iter().map(|example| example.name);
            let fuller = all.clone().filter(|own| name.split('-').all(|word| own.split('-').any(|it| it == word)));
            let nearest = names::nearest(name, fuller).or_else(|| names::nearest(name, all)).unwrap_or_default();
            JobError::new(format_args!("there is no example {name:?}; the nearest is {nearest}"))
        })
    }
}
