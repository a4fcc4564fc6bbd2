//! What the receivers share: measurements, verdicts and HARQ buffers.

use ulphy::{BlockOutcome, HarqBuffer, Measurements, Verdict};

pub use self::ulphy_verdict::*;
use crate::args::{Args, call, create, free};
use crate::growable::Prefix;
use crate::*;

pub(crate) const NOT_RECEIVED: &str = "holds no transmission: its last receive failed, or there was none";

/// How far decoded UCI can be trusted. Use the bits if the verdict is `ULPHY_DETECTED` or greater.
#[repr(u32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ulphy_verdict {
    /// The CRC failed, or nothing was received. The bits are zeros.
    ULPHY_FAILED = 0,
    /// The likeliest bits of a field without a CRC, but noise could have given them. Take a HARQ-ACK as DTX.
    ULPHY_DOUBTFUL = 1,
    /// The field has no CRC, but its signal is clearly above the noise.
    ULPHY_DETECTED = 2,
    /// The CRC passed.
    ULPHY_VERIFIED = 3,
}

impl From<Verdict> for ulphy_verdict {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Failed => ULPHY_FAILED,
            Verdict::Doubtful => ULPHY_DOUBTFUL,
            Verdict::Detected => ULPHY_DETECTED,
            Verdict::Verified => ULPHY_VERIFIED,
        }
    }
}

/// The channel measurements of one transmission. Every number is finite.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_measurements {
    /// The struct's size.
    pub size: u32,
    /// Flag: the signal is clearly above the noise. If not (DTX), the other members mean little.
    pub detected: u32,
    /// The mean power of a data RE on one antenna, summed over the layers.
    pub signal_power: f32,
    /// The mean power of noise and interference in an RE on one antenna.
    pub noise_power: f32,
    /// Their ratio, the SINR, in decibels and within ±100.
    pub snr_db: f32,
    /// The timing offset in seconds. It is positive if the signal is late.
    pub timing_offset_s: f32,
    /// Flag: the carrier frequency offset (CFO) was measured, which needs two DM-RS symbols in one hop.
    pub has_frequency_offset: u32,
    /// The CFO in hertz. It is positive if the signal is above its nominal frequency.
    pub frequency_offset_hz: f32,
    /// Flag, in LTE's partial mode 1: the UE sent the second slot alone.
    pub started_late: u32,
}

growable!(ulphy_measurements, ulphy_measurements_init, last: started_late);

pub(crate) unsafe fn report_measurements(
    out: Option<Prefix<ulphy_measurements>>,
    of: Measurements,
    started_late: bool,
) {
    if let Some(out) = out {
        out.write(ulphy_measurements {
            detected: of.detected.into(),
            signal_power: of.signal_power,
            noise_power: of.noise_power,
            snr_db: of.snr_db(),
            timing_offset_s: of.timing_offset_s,
            has_frequency_offset: of.frequency_offset_hz.is_some().into(),
            frequency_offset_hz: of.frequency_offset_hz.unwrap_or(0.0),
            started_late: started_late.into(),
            ..Default::default()
        });
    }
}

/// The outcome of decoding a transport block. A failed CRC shows here, not in the status.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_block_outcome {
    /// The struct's size.
    pub size: u32,
    /// Flag: every CRC passed, and the transport block was written. If not, zeros were written.
    pub passed: u32,
    /// The code blocks that are still not decoded.
    pub failed_code_blocks: u32,
    /// With NR's code block groups (CBGs), the groups to retransmit, in the form of the CBGTI field.
    pub failed_groups: u32,
    /// The most iterations that a code block took.
    pub iterations: u32,
}

growable!(ulphy_block_outcome, ulphy_block_outcome_init, last: iterations);

impl From<BlockOutcome> for ulphy_block_outcome {
    fn from(outcome: BlockOutcome) -> Self {
        Self {
            passed: outcome.passed.into(),
            failed_code_blocks: outcome.failed_code_blocks as u32,
            failed_groups: outcome.failed_groups.into(),
            iterations: outcome.iterations.into(),
            ..Self::default()
        }
    }
}

/// The HARQ soft buffer: the LLRs of one transport block of one HARQ process, in LTE or NR.
pub struct ulphy_harq(HarqBuffer);

pub(crate) unsafe fn optional_harq<'a>(args: &mut Args, harq: *mut ulphy_harq) -> Outcome<Option<&'a mut HarqBuffer>> {
    (!harq.is_null()).then(|| Ok(&mut args.handle_mut("harq", harq)?.0)).transpose()
}

/// Allocates a soft buffer for a TBS of up to `max_block_bits`. It takes 4 to 6 bytes for each bit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_harq_new(max_block_bits: u32, harq: *mut *mut ulphy_harq) -> ulphy_status {
    create("harq", harq, || Ok(ulphy_harq(HarqBuffer::new(max_block_bits as usize)?)))
}

/// Frees a HARQ buffer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_harq_free(harq: *mut ulphy_harq) {
    free(harq);
}

/// Flushes the soft buffer, as when the NDI toggles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_harq_clear(harq: *mut ulphy_harq) -> ulphy_status {
    call(|args| {
        args.handle_mut("harq", harq)?.0.clear();
        Ok(())
    })
}
