//! The tables of TS 38.212 §7.3.1.1.2, without their reserved rows.

/// A table of precoding information. The column of each narrower `codebookSubset` is the top of the widest one.
pub struct PrecodingTable {
    /// The layers and the TPMI.
    pub rows: &'static [(u8, u8)],
    /// The rows of `nonCoherent` and of `partialAndNonCoherent`.
    pub subset_rows: [usize; 2],
}

/// Table 7.3.1.1.2-2: 4 ports, `maxRank` 2 to 4.
#[rustfmt::skip]
pub const FOUR_PORTS: PrecodingTable = PrecodingTable { subset_rows: [12, 32], rows: &[
    (1, 0), (1, 1), (1, 2), (1, 3), (2, 0), (2, 1), (2, 2), (2, 3), (2, 4), (2, 5), (3, 0), (4, 0), (1, 4), (1, 5),
    (1, 6), (1, 7), (1, 8), (1, 9), (1, 10), (1, 11), (2, 6), (2, 7), (2, 8), (2, 9), (2, 10), (2, 11), (2, 12),
    (2, 13), (3, 1), (3, 2), (4, 1), (4, 2), (1, 12), (1, 13), (1, 14), (1, 15), (1, 16), (1, 17), (1, 18), (1, 19),
    (1, 20), (1, 21), (1, 22), (1, 23), (1, 24), (1, 25), (1, 26), (1, 27), (2, 14), (2, 15), (2, 16), (2, 17),
    (2, 18), (2, 19), (2, 20), (2, 21), (3, 3), (3, 4), (3, 5), (3, 6), (4, 3), (4, 4),
] };

/// Table 7.3.1.1.2-2A: 4 ports, `maxRank` 2, `fullpowerMode1`.
#[rustfmt::skip]
pub const FOUR_PORTS_RANK_2_MODE_1: PrecodingTable = PrecodingTable { subset_rows: [12, 30], rows: &[
    (1, 0), (1, 1), (1, 2), (1, 3), (2, 0), (2, 1), (2, 2), (2, 3), (2, 4), (2, 5), (1, 13), (2, 6), (1, 4), (1, 5),
    (1, 6), (1, 7), (1, 8), (1, 9), (1, 10), (1, 11), (1, 12), (1, 14), (1, 15), (2, 7), (2, 8), (2, 9), (2, 10),
    (2, 11), (2, 12), (2, 13),
] };

/// Table 7.3.1.1.2-2B: 4 ports, `maxRank` 3 or 4, `fullpowerMode1`.
#[rustfmt::skip]
pub const FOUR_PORTS_MODE_1: PrecodingTable = PrecodingTable { subset_rows: [15, 36], rows: &[
    (1, 0), (1, 1), (1, 2), (1, 3), (2, 0), (2, 1), (2, 2), (2, 3), (2, 4), (2, 5), (3, 0), (4, 0), (1, 13), (2, 6),
    (3, 1), (1, 4), (1, 5), (1, 6), (1, 7), (1, 8), (1, 9), (1, 10), (1, 11), (1, 12), (1, 14), (1, 15), (2, 7),
    (2, 8), (2, 9), (2, 10), (2, 11), (2, 12), (2, 13), (3, 2), (4, 1), (4, 2),
] };

/// Table 7.3.1.1.2-3: 4 ports, one layer.
#[rustfmt::skip]
pub const FOUR_PORTS_RANK_1: PrecodingTable = PrecodingTable { subset_rows: [4, 12], rows: &[
    (1, 0), (1, 1), (1, 2), (1, 3), (1, 4), (1, 5), (1, 6), (1, 7), (1, 8), (1, 9), (1, 10), (1, 11), (1, 12),
    (1, 13), (1, 14), (1, 15), (1, 16), (1, 17), (1, 18), (1, 19), (1, 20), (1, 21), (1, 22), (1, 23), (1, 24),
    (1, 25), (1, 26), (1, 27),
] };

/// Table 7.3.1.1.2-3A: 4 ports, one layer, `fullpowerMode1`.
#[rustfmt::skip]
pub const FOUR_PORTS_RANK_1_MODE_1: PrecodingTable = PrecodingTable { subset_rows: [5, 16], rows: &[
    (1, 0), (1, 1), (1, 2), (1, 3), (1, 13), (1, 4), (1, 5), (1, 6), (1, 7), (1, 8), (1, 9), (1, 10), (1, 11),
    (1, 12), (1, 14), (1, 15),
] };

/// Table 7.3.1.1.2-4: 2 ports, `maxRank` 2.
#[rustfmt::skip]
pub const TWO_PORTS: PrecodingTable = PrecodingTable { subset_rows: [3, 3], rows: &[
    (1, 0), (1, 1), (2, 0), (1, 2), (1, 3), (1, 4), (1, 5), (2, 1), (2, 2),
] };

/// Table 7.3.1.1.2-4A: 2 ports, `maxRank` 2, `fullpowerMode1`.
#[rustfmt::skip]
pub const TWO_PORTS_MODE_1: PrecodingTable = PrecodingTable { subset_rows: [4, 4], rows: &[
    (1, 0), (1, 1), (2, 0), (1, 2),
] };

/// Table 7.3.1.1.2-5: 2 ports, one layer.
#[rustfmt::skip]
pub const TWO_PORTS_RANK_1: PrecodingTable = PrecodingTable { subset_rows: [2, 2], rows: &[
    (1, 0), (1, 1), (1, 2), (1, 3), (1, 4), (1, 5),
] };

/// Table 7.3.1.1.2-5A: 2 ports, one layer, `fullpowerMode1`.
#[rustfmt::skip]
pub const TWO_PORTS_RANK_1_MODE_1: PrecodingTable = PrecodingTable { subset_rows: [3, 3], rows: &[
    (1, 0), (1, 1), (1, 2),
] };

/// The CDM groups without data, the DM-RS ports, and the front-loaded symbols.
///
/// Each table below is that of `maxLength` 2. Its rows with one symbol come first, and are the table of `maxLength` 1.
pub type PortRow = (u8, &'static [u8], u8);

/// Tables 7.3.1.1.2-6 and -7: transform precoding.
#[rustfmt::skip]
pub const PRECODED_PORTS: &[PortRow] = &[
    (2, &[0], 1), (2, &[1], 1), (2, &[2], 1), (2, &[3], 1), (2, &[0], 2), (2, &[1], 2), (2, &[2], 2), (2, &[3], 2),
    (2, &[4], 2), (2, &[5], 2), (2, &[6], 2), (2, &[7], 2),
];

/// Tables 7.3.1.1.2-6A and -7A: the DM-RS of π/2-BPSK. n_SCID is 0 in the even rows and 1 in the odd ones.
#[rustfmt::skip]
pub const PI2_BPSK_PORTS: &[PortRow] = &[
    (2, &[0], 1), (2, &[0], 1), (2, &[2], 1), (2, &[2], 1), (2, &[0], 2), (2, &[0], 2), (2, &[2], 2), (2, &[2], 2),
    (2, &[4], 2), (2, &[4], 2), (2, &[6], 2), (2, &[6], 2),
];

/// Tables 7.3.1.1.2-8 to -15: DM-RS type 1, for 1 to 4 layers.
#[rustfmt::skip]
pub const TYPE_1_PORTS: [&[PortRow]; 4] = [
    &[
        (1, &[0], 1), (1, &[1], 1), (2, &[0], 1), (2, &[1], 1), (2, &[2], 1), (2, &[3], 1), (2, &[0], 2),
        (2, &[1], 2), (2, &[2], 2), (2, &[3], 2), (2, &[4], 2), (2, &[5], 2), (2, &[6], 2), (2, &[7], 2),
    ],
    &[
        (1, &[0, 1], 1), (2, &[0, 1], 1), (2, &[2, 3], 1), (2, &[0, 2], 1), (2, &[0, 1], 2), (2, &[2, 3], 2),
        (2, &[4, 5], 2), (2, &[6, 7], 2), (2, &[0, 4], 2), (2, &[2, 6], 2),
    ],
    &[(2, &[0, 1, 2], 1), (2, &[0, 1, 4], 2), (2, &[2, 3, 6], 2)],
    &[(2, &[0, 1, 2, 3], 1), (2, &[0, 1, 4, 5], 2), (2, &[2, 3, 6, 7], 2), (2, &[0, 2, 4, 6], 2)],
];

/// Tables 7.3.1.1.2-16 to -23: DM-RS type 2, for 1 to 4 layers.
#[rustfmt::skip]
pub const TYPE_2_PORTS: [&[PortRow]; 4] = [
    &[
        (1, &[0], 1), (1, &[1], 1), (2, &[0], 1), (2, &[1], 1), (2, &[2], 1), (2, &[3], 1), (3, &[0], 1),
        (3, &[1], 1), (3, &[2], 1), (3, &[3], 1), (3, &[4], 1), (3, &[5], 1), (3, &[0], 2), (3, &[1], 2),
        (3, &[2], 2), (3, &[3], 2), (3, &[4], 2), (3, &[5], 2), (3, &[6], 2), (3, &[7], 2), (3, &[8], 2),
        (3, &[9], 2), (3, &[10], 2), (3, &[11], 2), (1, &[0], 2), (1, &[1], 2), (1, &[6], 2), (1, &[7], 2),
    ],
    &[
        (1, &[0, 1], 1), (2, &[0, 1], 1), (2, &[2, 3], 1), (3, &[0, 1], 1), (3, &[2, 3], 1), (3, &[4, 5], 1),
        (2, &[0, 2], 1), (3, &[0, 1], 2), (3, &[2, 3], 2), (3, &[4, 5], 2), (3, &[6, 7], 2), (3, &[8, 9], 2),
        (3, &[10, 11], 2), (1, &[0, 1], 2), (1, &[6, 7], 2), (2, &[0, 1], 2), (2, &[2, 3], 2), (2, &[6, 7], 2),
        (2, &[8, 9], 2),
    ],
    &[
        (2, &[0, 1, 2], 1), (3, &[0, 1, 2], 1), (3, &[3, 4, 5], 1), (3, &[0, 1, 6], 2), (3, &[2, 3, 8], 2),
        (3, &[4, 5, 10], 2),
    ],
    &[
        (2, &[0, 1, 2, 3], 1), (3, &[0, 1, 2, 3], 1), (3, &[0, 1, 6, 7], 2), (3, &[2, 3, 8, 9], 2),
        (3, &[4, 5, 10, 11], 2),
    ],
];

/// Table 7.3.1.1.2-31 for four SRS resources, where bit i stands for resource i. The other columns of Tables -28 to
/// -31 leave out the rows that have a resource or a layer too many.
#[rustfmt::skip]
pub const SRS_RESOURCES: [u8; 15] = [
    0b0001, 0b0010, 0b0100, 0b1000, 0b0011, 0b0101, 0b1001, 0b0110, 0b1010, 0b1100, 0b0111, 0b1011, 0b1101, 0b1110,
    0b1111,
];
