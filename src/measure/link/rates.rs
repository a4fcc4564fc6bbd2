//! The counts of a simulation.

use crate::job::decoded::{DecodedFields, Sent, Uci};
use crate::job::payload::{Role, find};

/// What a simulation counted at one SNR.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorRates {
    /// The transport blocks sent; without data, the transmissions.
    pub blocks: u64,
    /// Those that were still wrong after their last transmission; with nothing sent, the false alarms.
    pub block_errors: u64,
    /// Those that were wrong after their first.
    pub first_errors: u64,
    /// The transmissions of them all.
    pub transmissions: u64,
    /// Each kind of UCI, and each other result that can be right or wrong, counted in every transmission.
    pub control: Vec<ControlRates>,
}

/// What a simulation counted of one kind of UCI, or of another result that can be right or wrong.
///
/// The counts of bits are those of TS 38.104 §8.3 for HARQ-ACK, where 1 is an ACK. A 1 is detected only with a
/// [reliable](crate::Verdict::is_reliable) verdict, and the bits of a field that is withheld count as zeros.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "UCI")]
pub struct ControlRates {
    /// Its name in a job.
    pub field: &'static str,
    /// How often it was expected.
    pub expected: u64,
    /// How often it was lost or wrong; if it is withheld, how often it was detected.
    pub errors: u64,
    /// The bits sent as 1.
    pub ones: u64,
    /// Those of them that were not detected as 1.
    pub missed_ones: u64,
    /// The other bits.
    pub zeros: u64,
    /// Those of them that were detected as 1.
    pub false_ones: u64,
    /// The field may hold HARQ-ACK or an SR, where a missed 1 and a false 1 have different costs.
    pub is_counted_by_bit: bool,
}

impl ErrorRates {
    /// The block error rate after the last transmission.
    pub fn bler(&self) -> f64 {
        self.block_errors as f64 / self.blocks as f64
    }

    /// The block error rate after the first.
    pub fn first_bler(&self) -> f64 {
        self.first_errors as f64 / self.blocks as f64
    }

    /// The transport blocks delivered for each transmission: the fraction of the maximum throughput.
    pub fn throughput(&self) -> f64 {
        (self.blocks - self.block_errors) as f64 / self.transmissions as f64
    }

    /// Counts one transmission, with its UCI and its findings. A finding is wrong unless it `is_on_time`.
    pub(super) fn count_transmission(&mut self, decoded: &DecodedFields, sent: Sent, is_on_time: bool) {
        self.transmissions += 1;
        for (name, is_right) in decoded.judged_findings(sent) {
            self.field(name).count(is_right && is_on_time);
        }
        for field in &decoded.uci {
            let rates = self.field(field.bits.name);
            rates.is_counted_by_bit = field.bits.role != Role::Report;
            rates.count(field.is_right(sent));
            rates.count_bits(field, sent);
        }
    }

    pub(in crate::measure) fn add(&mut self, other: &Self) {
        self.blocks += other.blocks;
        self.block_errors += other.block_errors;
        self.first_errors += other.first_errors;
        self.transmissions += other.transmissions;
        for other in &other.control {
            let rates = self.field(other.field);
            rates.expected += other.expected;
            rates.errors += other.errors;
            rates.ones += other.ones;
            rates.missed_ones += other.missed_ones;
            rates.zeros += other.zeros;
            rates.false_ones += other.false_ones;
            rates.is_counted_by_bit = other.is_counted_by_bit;
        }
    }

    fn field(&mut self, field: &'static str) -> &mut ControlRates {
        let at = self.control.iter().position(|rates| rates.field == field).unwrap_or_else(|| {
            self.control.push(ControlRates { field, ..ControlRates::default() });
            self.control.len() - 1
        });
        &mut self.control[at]
    }
}

impl ControlRates {
    /// The field's block error rate; if it is withheld, its false alarm rate.
    pub fn error_rate(&self) -> f64 {
        self.errors as f64 / self.expected as f64
    }

    /// The rate of missed ACKs, if any were sent.
    pub fn missed_rate(&self) -> Option<f64> {
        (self.ones > 0).then(|| self.missed_ones as f64 / self.ones as f64)
    }

    /// The rate of NACK to ACK, or of DTX to ACK if the field is withheld; `None` if every bit was an ACK.
    pub fn false_rate(&self) -> Option<f64> {
        (self.zeros > 0).then(|| self.false_ones as f64 / self.zeros as f64)
    }

    fn count(&mut self, is_right: bool) {
        self.expected += 1;
        self.errors += u64::from(!is_right);
    }

    fn count_bits(&mut self, field: &Uci, sent: Sent) {
        let mut sent = find(sent.unwrap_or_default(), field.bits.name).into_iter().flat_map(|bits| bits.iter());
        for detected in field.bits.iter().map(|bit| bit && field.verdict.is_reliable()) {
            if sent.next() == Some(true) {
                self.ones += 1;
                self.missed_ones += u64::from(!detected);
            } else {
                self.zeros += 1;
                self.false_ones += u64::from(detected);
            }
        }
    }
}
