//! The users of formats 0 and 1, detected together.

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::reception::{check_field, check_sr};
use super::{Receiver, detector};
use crate::coding::Verdict;
use crate::error::{Error, check_len, require};
use crate::nr::pucch::Plan;
use crate::receive::pucch::multiplex::MAX_USERS;
use crate::receive::{Hints, Measurements, hints};

/// One user of format 0 or 1, as [`Receiver::detect_all`] found it. The default has no fields, and serves to make room.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Detection {
    pub(super) measurements: Measurements,
    /// The first bit is on top.
    pub(super) ack: u8,
    pub(super) sr: bool,
    ack_bits: u16,
    has_sr: bool,
}

impl Detection {
    /// The user of `plan` sent `signal`, if the `measurements` say that it was detected.
    pub(super) fn new(plan: &Plan, signal: usize, measurements: Measurements) -> Self {
        let (ack, sr) = if measurements.detected { detector::meaning(plan, signal) } else { (0, false) };
        let ack_bits = plan.grant.uci_bits;
        Self {
            measurements,
            ack: ack << 6 & !(0xff >> ack_bits),
            sr,
            ack_bits,
            has_sr: plan.grant.sr_occasion || ack_bits == 0,
        }
    }

    /// The channel measurements, and whether anything was detected.
    pub fn measurements(&self) -> Measurements {
        self.measurements
    }

    /// [`Verdict::Detected`], or for DTX [`Verdict::Failed`].
    pub fn verdict(&self) -> Verdict {
        if self.measurements.detected { Verdict::Detected } else { Verdict::Failed }
    }

    /// As [`Reception::uci`](super::Reception::uci): the HARQ-ACK, in one byte.
    pub fn uci(&self, bytes: &mut [u8]) -> Result<Verdict, Error> {
        check_field("uci", self.ack_bits, bytes)?;
        bytes[0] = self.ack;
        Ok(self.verdict())
    }

    /// As [`Reception::sr`](super::Reception::sr).
    pub fn sr(&self) -> Result<bool, Error> {
        check_sr(self.has_sr).map(|()| self.sr)
    }
}

impl Receiver {
    /// Detects the users of many `plans` of formats 0 and 1, and writes as many `detections`.
    ///
    /// The plans may lie on any PRBs, in any order. Those that share their PRBs, symbols and format are correlated once
    /// and fitted together, each with its own delay and CFO. There may still be users that are not listed. `hints` is
    /// empty, or has one for each plan. Formats 2 to 4 gain nothing from a list, and are refused.
    ///
    /// ```
    /// use ulphy::nr::pucch::{Detection, Format, Format1, Grant, Payload, Plan, Receiver, Resource, Transmitter};
    /// use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};
    ///
    /// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);
    /// let with_shift = |shift| {
    ///     let format = Format::One(Format1::new(shift, 0));
    ///     Plan::new(&carrier, &Grant::new(1, Resource::new(Allocation::contiguous(0, 1), SymbolRange::new(0, 14), format), 1))
    /// };
    /// let (plans, mut grid) = ([with_shift(0)?, with_shift(1)?], carrier.grid(1)?);
    /// Transmitter::new(&carrier)?.transmit(&plans[1], &Payload::new(&[0x80]), &mut grid)?;
    ///
    /// let mut detections = [Detection::default(); 2];
    /// Receiver::new(&carrier, 1)?.detect_all(&plans, &[], &grid, &mut detections)?;
    /// assert_eq!(detections.map(|user| user.measurements().detected), [false, true]);
    /// # Ok::<(), ulphy::Error>(())
    /// ```
    pub fn detect_all(
        &mut self,
        plans: &[Plan],
        hints: &[Hints],
        grid: &[Complex32],
        detections: &mut [Detection],
    ) -> Result<(), Error> {
        let hints = hints::for_each(hints, plans.len())?;
        for (at, plan) in plans.iter().enumerate() {
            self.check(plan, grid, hints(at))?;
            require(
                plan.parts.is_none(),
                "format",
                "must be 0 or 1 for users to be detected together",
                "a limit of this library",
            )?;
        }
        check_len("detections", detections.len(), plans.len())?;
        detections.fill(Detection::default());
        for (first, plan) in plans.iter().enumerate() {
            // Every plan has a field, so a detection without any is still to be made.
            let is_open = |detection: &Detection| detection.ack_bits == 0 && !detection.has_sr;
            if !is_open(&detections[first]) {
                continue;
            }
            let others = (first + 1..plans.len())
                .filter(|&at| is_open(&detections[at]) && detector::is_shared(plan, &plans[at]));
            let group: ArrayVec<_, MAX_USERS> = [first].into_iter().chain(others).take(MAX_USERS).collect();
            if !self.load(plan, grid) {
                group.iter().for_each(|&at| detections[at] = Detection::new(&plans[at], 0, Measurements::default()));
                continue;
            }
            let users = group.iter().map(|&at| (&plans[at], hints(at)));
            self.detector.detect(users, &mut self.elements, (self.threshold.rate, false), &mut |number, found| {
                detections[group[number]] = Detection::new(&plans[group[number]], found.best, found.measurements);
            });
        }
        Ok(())
    }
}
