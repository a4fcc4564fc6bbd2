//! What the receivers share: hints, measurements, verdicts and HARQ buffers.

use ulphy::{AntennaPower, BlockOutcome, HarqBuffer, Hints, Measurements, Verdict};

pub use self::ulphy_verdict::*;
use crate::args::{Args, call, create, free, read_or_default};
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

/// What the caller knows of a transmission beforehand. The default is nothing, and the receivers need no more.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_hints {
    /// The struct's size.
    pub size: u32,
    /// Flag: `frequency_offset_hz` is given.
    pub has_frequency_offset: u32,
    /// The UE's carrier frequency offset (CFO) in hertz, as tracked from earlier slots, up to half the subcarrier
    /// spacing. The search for the CFO starts there instead of at zero, and the measured CFO includes it.
    pub frequency_offset_hz: f32,
    /// Flag: `window_advance_s` is given.
    pub has_window_advance: u32,
    /// The seconds by which the FFT windows of the grid started before the end of the cyclic prefix, up to a quarter of
    /// a symbol either way.
    pub window_advance_s: f32,
}

growable!(ulphy_hints, ulphy_hints_init, last: window_advance_s);

/// Null stands for no hints. A value without its flag is refused, since it would be ignored.
pub(crate) unsafe fn read_hints(hints: *const ulphy_hints) -> Outcome<Hints> {
    let given = read_or_default("hints", hints)?;
    let flagged = |field, is_given: bool, value: f32| match is_given {
        false if value != 0.0 => Err(Failure::new(ULPHY_ERROR_VALUE, field, "must be 0 unless its flag is set")),
        _ => Ok(is_given.then_some(value)),
    };
    let mut hints = Hints::default();
    hints.frequency_offset_hz =
        flagged("frequency_offset_hz", flag!(given.has_frequency_offset), given.frequency_offset_hz)?;
    hints.window_advance_s = flagged("window_advance_s", flag!(given.has_window_advance), given.window_advance_s)?;
    Ok(hints)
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
    /// The antennas that the next two members hold. It is 0 if nothing could be measured.
    pub antennas: u32,
    /// `signal_power` on each antenna.
    pub antenna_signal_power: [f32; 8],
    /// `noise_power` on each antenna.
    pub antenna_noise_power: [f32; 8],
    /// Flag: `evm` was measured, as it is for a PUSCH.
    pub has_evm: u32,
    /// The error vector magnitude (EVM): the RMS distance of the equalised symbols from the nearest constellation
    /// points, whose RMS magnitude is 1. It reads low where noise carries symbols across to other points.
    pub evm: f32,
    /// Flag: `equalized_sinr` was measured, as it is for a PUSCH.
    pub has_equalized_sinr: u32,
    /// The linear SINR after equalisation, from the mean squared error over the layers and subcarriers.
    pub equalized_sinr: f32,
}

growable!(ulphy_measurements, ulphy_measurements_init, last: equalized_sinr);

pub(crate) unsafe fn report_measurements(
    out: Option<Prefix<ulphy_measurements>>,
    of: Measurements,
    started_late: bool,
) {
    if let Some(out) = out {
        let each = |power: fn(&AntennaPower) -> f32| std::array::from_fn(|at| of.antennas.get(at).map_or(0.0, power));
        out.write(ulphy_measurements {
            detected: of.detected.into(),
            signal_power: of.signal_power,
            noise_power: of.noise_power,
            snr_db: of.snr_db(),
            timing_offset_s: of.timing_offset_s,
            has_frequency_offset: of.frequency_offset_hz.is_some().into(),
            frequency_offset_hz: of.frequency_offset_hz.unwrap_or(0.0),
            started_late: started_late.into(),
            antennas: of.antennas.len() as u32,
            antenna_signal_power: each(|power| power.signal),
            antenna_noise_power: each(|power| power.noise),
            has_evm: of.evm.is_some().into(),
            evm: of.evm.unwrap_or(0.0),
            has_equalized_sinr: of.equalized_sinr.is_some().into(),
            equalized_sinr: of.equalized_sinr.unwrap_or(0.0),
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
pub struct ulphy_harq(pub(crate) Process);

pub(crate) unsafe fn optional_harq<'a>(args: &mut Args, harq: *mut ulphy_harq) -> Outcome<Option<&'a mut HarqBuffer>> {
    (!harq.is_null()).then(|| Ok(args.handle_mut("harq", harq)?.0.buffer())).transpose()
}

/// Allocates a soft buffer for a TBS of up to `max_block_bits`. It takes 4 to 6 bytes for each bit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_harq_new(max_block_bits: u32, harq: *mut *mut ulphy_harq) -> ulphy_status {
    create("harq", harq, || Ok(ulphy_harq(Process::new(max_block_bits as usize)?)))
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
        args.handle_mut("harq", harq)?.0.buffer().clear();
        Ok(())
    })
}
