//! Channel selection: HARQ-ACK responses told by the choice of a resource and two bits of format 1b.

use super::tables::{self, Row};
use crate::error::{Error, check_range};

/// HARQ-ACK(j): the answer to one transport block, subframe or SPS release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Response {
    /// It was decoded.
    Ack,
    /// It was not decoded.
    Nack,
    /// No assignment was detected.
    Dtx,
}

/// A set of tables for channel selection. The number of responses chooses the table within it.
///
/// ```
/// use ulphy::lte::feedback::Response::{Ack, Dtx, Nack};
/// use ulphy::lte::feedback::{Selection, SelectionTable};
///
/// let selection = SelectionTable::Fdd.select(&[Ack, Nack, Ack, Dtx])?;
/// assert_eq!(selection, Some(Selection { index: 2, bits: 0x00 }));
/// let reading = SelectionTable::Fdd.interpret(&[true; 4], Selection { index: 2, bits: 0x00 })?;
/// assert_eq!(reading.map(|reading| reading.acked), Some(0b0101));
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SelectionTable {
    /// Two FDD cells, with A = 2, 3 or 4 responses: TS 36.213 Tables 10.1.2.2.1-3 to -5.
    Fdd,
    /// One TDD cell with HARQ-ACK multiplexing, and M = 2, 3 or 4 responses: Tables 10.1.3-2 to -4.
    TddMultiplexing,
    /// One TDD cell with M = 2, 3 or 4 responses: Tables 10.1.3-5 to -7. Two TDD cells with M ≤ 2 have the same
    /// entries, in Tables 10.1.3.2-1 to -3.
    Tdd,
    /// Two TDD cells with M = 3 or 4: Tables 10.1.3.2-5 and -6. Of the 6 or 8 responses, the primary cell's come first.
    TddTwoCells,
}

/// What the UE sends in channel selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Selection {
    /// j of the chosen resource n_PUCCH,j^(1), 0..=3.
    pub index: u8,
    /// b(0) and b(1) as a payload holds them: b(0) is the MSB, and the lower six bits are spare.
    pub bits: u8,
}

/// What a [`Selection`] tells the eNB, with a bit for each response. The first response has the LSB.
///
/// The two masks differ only where a table gives several sets of responses the same selection: in Table 10.1.3-4 and
/// in [`SelectionTable::TddTwoCells`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Reading {
    /// The responses that must have been ACK.
    pub acked: u16,
    /// The responses that can have been ACK, which include those.
    pub maybe_acked: u16,
}

impl SelectionTable {
    /// The UE's choice for `responses`, or `None` where it sends nothing.
    pub fn select(self, responses: &[Response]) -> Result<Option<Selection>, Error> {
        let rows = self.rows("responses", responses.len())?;
        let [acks, nacks, dtxs] =
            [Response::Ack, Response::Nack, Response::Dtx].map(|kind| mask(responses, |&response| response == kind));
        let fits = |row: &&Row| acks & !row.ack | nacks & !row.nack | dtxs & !row.dtx == 0;
        Ok(rows.iter().find(fits).map(|row| row.selection))
    }

    /// The eNB's reading of `selection`. `scheduled` tells for each response whether it can be other than DTX.
    ///
    /// The result is `None` if no responses lead to this selection, which was then detected in error.
    pub fn interpret(self, scheduled: &[bool], selection: Selection) -> Result<Option<Reading>, Error> {
        let rows = self.rows("scheduled", scheduled.len())?;
        check_range("selection.index", usize::from(selection.index), 0..=scheduled.len().min(4) - 1, self.clause())?;
        let (selection, idle) = (Selection { bits: selection.bits & 0xc0, ..selection }, mask(scheduled, |&it| !it));
        let readings = rows.iter().filter(|row| row.selection == selection && idle & !row.dtx == 0).map(|row| {
            Reading { acked: (row.ack & !row.nack & !row.dtx).into(), maybe_acked: (row.ack & !idle).into() }
        });
        Ok(readings.reduce(|a, b| Reading { acked: a.acked & b.acked, maybe_acked: a.maybe_acked | b.maybe_acked }))
    }

    fn rows(self, field: &'static str, responses: usize) -> Result<&'static [Row], Error> {
        let refuse = |allowed| Err(Error::not_allowed(field, responses, allowed, self.clause()));
        Ok(match (self, responses) {
            (Self::Fdd, 2..=4) => tables::FDD[responses - 2],
            (Self::TddMultiplexing, 2..=4) => tables::TDD_MULTIPLEXING[responses - 2],
            (Self::Tdd, 2..=4) => tables::TDD[responses - 2],
            (Self::TddTwoCells, 6 | 8) => tables::TDD_TWO_CELLS[responses / 2 - 3],
            (Self::TddTwoCells, _) => return refuse("6 or 8 in number"),
            _ => return refuse("2, 3 or 4 in number"),
        })
    }

    fn clause(self) -> &'static str {
        match self {
            Self::Fdd => "TS 36.213 §10.1.2.2.1",
            Self::TddMultiplexing | Self::Tdd => "TS 36.213 §10.1.3.1",
            Self::TddTwoCells => "TS 36.213 §10.1.3.2.1",
        }
    }
}

/// Bit `j` tells whether `holds` for item `j` of up to 8.
fn mask<T>(items: &[T], holds: impl Fn(&T) -> bool) -> u8 {
    items.iter().enumerate().map(|(j, item)| u8::from(holds(item)) << j).sum()
}
