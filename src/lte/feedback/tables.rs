//! The tables of channel selection (TS 36.213 §10.1), without their rows of no transmission.

use super::Selection;

/// A row of a table. Bit `j` of each mask tells whether HARQ-ACK(j) may have that value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub ack: u8,
    pub nack: u8,
    pub dtx: u8,
    pub selection: Selection,
}

/// `responses` has a letter each: `A` is ACK, `N` NACK, `D` DTX, `x` NACK or DTX, `+` ACK or NACK, and `*` any.
const fn row(responses: &[u8], index: u8, bits: u8) -> Row {
    let mut row = Row { ack: 0, nack: 0, dtx: 0, selection: Selection { index, bits: bits << 6 } };
    let mut j = 0;
    while j < responses.len() {
        row.ack |= (matches!(responses[j], b'A' | b'+' | b'*') as u8) << j;
        row.nack |= (matches!(responses[j], b'N' | b'x' | b'+' | b'*') as u8) << j;
        row.dtx |= (matches!(responses[j], b'D' | b'x' | b'*') as u8) << j;
        j += 1;
    }
    row
}

#[rustfmt::skip]
pub(super) const FDD: [&[Row]; 3] = [
    // Table 10.1.2.2.1-3
    &[
        row(b"AA", 1, 0b11), row(b"Ax", 0, 0b11), row(b"xA", 1, 0b00), row(b"Nx", 0, 0b00),
    ],
    // Table 10.1.2.2.1-4
    &[
        row(b"AAA", 1, 0b11), row(b"AxA", 1, 0b10), row(b"xAA", 1, 0b01), row(b"xxA", 2, 0b11),
        row(b"AAx", 0, 0b11), row(b"Axx", 0, 0b10), row(b"xAx", 0, 0b01), row(b"xxN", 2, 0b00),
        row(b"NxD", 0, 0b00), row(b"xND", 0, 0b00),
    ],
    // Table 10.1.2.2.1-5
    &[
        row(b"AAAA", 1, 0b11), row(b"AxAA", 2, 0b01), row(b"xAAA", 1, 0b01), row(b"xxAA", 3, 0b11),
        row(b"AAAx", 1, 0b10), row(b"AxAx", 2, 0b00), row(b"xAAx", 1, 0b00), row(b"xxAx", 3, 0b10),
        row(b"AAxA", 2, 0b11), row(b"AxxA", 2, 0b10), row(b"xAxA", 3, 0b01), row(b"xxxA", 3, 0b00),
        row(b"AAxx", 0, 0b11), row(b"Axxx", 0, 0b10), row(b"xAxx", 0, 0b01), row(b"xNxx", 0, 0b00),
        row(b"Nxxx", 0, 0b00),
    ],
];

#[rustfmt::skip]
pub(super) const TDD_MULTIPLEXING: [&[Row]; 3] = [
    // Table 10.1.3-2
    &[
        row(b"AA", 1, 0b11), row(b"Ax", 0, 0b01), row(b"xA", 1, 0b00), row(b"xN", 1, 0b10),
        row(b"ND", 0, 0b10),
    ],
    // Table 10.1.3-3
    &[
        row(b"AAA", 2, 0b11), row(b"AAx", 1, 0b11), row(b"AxA", 0, 0b11), row(b"Axx", 0, 0b01),
        row(b"xAA", 2, 0b10), row(b"xAx", 1, 0b00), row(b"xxA", 2, 0b00), row(b"DDN", 2, 0b01),
        row(b"DNx", 1, 0b10), row(b"Nxx", 0, 0b10),
    ],
    // Table 10.1.3-4
    &[
        row(b"AAAA", 1, 0b11), row(b"AAAx", 1, 0b10), row(b"xxND", 2, 0b11), row(b"AAxA", 1, 0b10),
        row(b"NDDD", 0, 0b10), row(b"AAxx", 1, 0b10), row(b"AxAA", 3, 0b01), row(b"xxxN", 3, 0b11),
        row(b"AxAx", 2, 0b01), row(b"AxxA", 0, 0b01), row(b"Axxx", 0, 0b11), row(b"xAAA", 3, 0b01),
        row(b"xNDD", 1, 0b00), row(b"xAAx", 2, 0b10), row(b"xAxA", 3, 0b10), row(b"xAxx", 1, 0b01),
        row(b"xxAA", 3, 0b01), row(b"xxAx", 2, 0b00), row(b"xxxA", 3, 0b00),
    ],
];

#[rustfmt::skip]
pub(super) const TDD: [&[Row]; 3] = [
    // Table 10.1.3-5
    &[
        row(b"AA", 1, 0b10), row(b"Ax", 0, 0b11), row(b"xA", 1, 0b01), row(b"Nx", 0, 0b00),
    ],
    // Table 10.1.3-6
    &[
        row(b"AAA", 2, 0b11), row(b"AAx", 1, 0b10), row(b"AxA", 2, 0b10), row(b"Axx", 0, 0b11),
        row(b"xAA", 2, 0b01), row(b"xAx", 1, 0b01), row(b"xxA", 2, 0b00), row(b"Nxx", 0, 0b00),
    ],
    // Table 10.1.3-7
    &[
        row(b"AAAA", 1, 0b11), row(b"AAAx", 2, 0b11), row(b"AAxA", 0, 0b10), row(b"AAxx", 1, 0b10),
        row(b"AxAA", 3, 0b11), row(b"AxAx", 2, 0b10), row(b"AxxA", 0, 0b01), row(b"Axxx", 0, 0b11),
        row(b"xAAA", 1, 0b00), row(b"xAAx", 2, 0b01), row(b"xAxA", 3, 0b10), row(b"xAxx", 1, 0b01),
        row(b"xxAA", 3, 0b01), row(b"xxAx", 2, 0b00), row(b"xxxA", 3, 0b00), row(b"Nxxx", 0, 0b00),
    ],
];

/// "(ACK, NACK/DTX, any, any), except for (ACK, DTX, DTX, DTX)" takes three rows: `AN**`, `AD+*` and `ADD+`.
#[rustfmt::skip]
pub(super) const TDD_TWO_CELLS: [&[Row]; 2] = [
    // Table 10.1.3.2-5
    &[
        row(b"AAAAAA", 1, 0b11), row(b"AAxAAA", 1, 0b00), row(b"Ax*AAA", 3, 0b11), row(b"x**AAA", 3, 0b01),
        row(b"AAAAAx", 0, 0b10), row(b"AAxAAx", 3, 0b10), row(b"Ax*AAx", 0, 0b01), row(b"x**AAx", 3, 0b00),
        row(b"AAAAx*", 2, 0b11), row(b"AAxAx*", 2, 0b01), row(b"Ax*Ax*", 2, 0b10), row(b"x**Ax*", 2, 0b00),
        row(b"AAAx**", 1, 0b10), row(b"AAxx**", 1, 0b01), row(b"Ax*x**", 0, 0b11), row(b"N**x**", 0, 0b00),
    ],
    // Table 10.1.3.2-6
    &[
        row(b"AAAxAAAx", 1, 0b11), row(b"AAx*AAAx", 1, 0b00), row(b"ADDDAAAx", 3, 0b11),
        row(b"AAAAAAAx", 3, 0b11), row(b"x***AAAx", 3, 0b01), row(b"AN**AAAx", 3, 0b01),
        row(b"AD+*AAAx", 3, 0b01), row(b"ADD+AAAx", 3, 0b01), row(b"AAAxAAx*", 0, 0b10),
        row(b"AAx*AAx*", 3, 0b10), row(b"ADDDAAx*", 0, 0b01), row(b"AAAAAAx*", 0, 0b01),
        row(b"x***AAx*", 3, 0b00), row(b"AN**AAx*", 3, 0b00), row(b"AD+*AAx*", 3, 0b00),
        row(b"ADD+AAx*", 3, 0b00), row(b"AAAxADDD", 2, 0b11), row(b"AAAxAAAA", 2, 0b11),
        row(b"AAx*ADDD", 2, 0b01), row(b"AAx*AAAA", 2, 0b01), row(b"ADDDADDD", 2, 0b10),
        row(b"ADDDAAAA", 2, 0b10), row(b"AAAAADDD", 2, 0b10), row(b"AAAAAAAA", 2, 0b10),
        row(b"x***ADDD", 2, 0b00), row(b"x***AAAA", 2, 0b00), row(b"AN**ADDD", 2, 0b00),
        row(b"AD+*ADDD", 2, 0b00), row(b"ADD+ADDD", 2, 0b00), row(b"AN**AAAA", 2, 0b00),
        row(b"AD+*AAAA", 2, 0b00), row(b"ADD+AAAA", 2, 0b00), row(b"AAAxx***", 1, 0b10),
        row(b"AAAxAN**", 1, 0b10), row(b"AAAxAD+*", 1, 0b10), row(b"AAAxADD+", 1, 0b10),
        row(b"AAx*x***", 1, 0b01), row(b"AAx*AN**", 1, 0b01), row(b"AAx*AD+*", 1, 0b01),
        row(b"AAx*ADD+", 1, 0b01), row(b"ADDDx***", 0, 0b11), row(b"ADDDAN**", 0, 0b11),
        row(b"ADDDAD+*", 0, 0b11), row(b"ADDDADD+", 0, 0b11), row(b"AAAAx***", 0, 0b11),
        row(b"AAAAAN**", 0, 0b11), row(b"AAAAAD+*", 0, 0b11), row(b"AAAAADD+", 0, 0b11),
        row(b"N***x***", 0, 0b00), row(b"N***AN**", 0, 0b00), row(b"N***AD+*", 0, 0b00),
        row(b"N***ADD+", 0, 0b00), row(b"AN**x***", 0, 0b00), row(b"AD+*x***", 0, 0b00),
        row(b"ADD+x***", 0, 0b00), row(b"AN**AN**", 0, 0b00), row(b"AN**AD+*", 0, 0b00),
        row(b"AN**ADD+", 0, 0b00), row(b"AD+*AN**", 0, 0b00), row(b"AD+*AD+*", 0, 0b00),
        row(b"AD+*ADD+", 0, 0b00), row(b"ADD+AN**", 0, 0b00), row(b"ADD+AD+*", 0, 0b00),
        row(b"ADD+ADD+", 0, 0b00),
    ],
];
