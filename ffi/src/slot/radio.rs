//! The radio's end of a pipeline.

use std::ptr::null;

use ulphy::Sample;
use ulphy::slot::{Access, Radio, Unsent};

pub use self::ulphy_access::*;
use crate::args::{call, free};
use crate::*;

pub(crate) enum EitherRadio {
    Cf32(Radio<ulphy_cf32>),
    Ci16(Radio<Ci16>),
}

/// Where the radio takes a pipeline's finished samples. No call waits.
pub struct ulphy_radio(pub(super) EitherRadio);

/// The result of listen-before-talk (LBT).
#[repr(u32)]
pub enum ulphy_access {
    /// The channel is free, or needs no LBT: start at `first_start`.
    ULPHY_ACCESS_CLEAR = 0,
    /// Take the earliest start that is not before `clear_from`.
    ULPHY_ACCESS_CLEAR_FROM = 1,
    /// The channel is busy: cancel the slot.
    ULPHY_ACCESS_BUSY = 2,
}

/// A finished slot, and the readings of the clock at which its signal may start.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_offer {
    /// The struct's size.
    pub size: u32,
    /// The slot.
    pub time: ulphy_slot_time,
    /// The start that was granted.
    pub first_start: u64,
    /// The latest start: the second slot in LTE's partial mode 1, the end of NR's CP extension, or `first_start`.
    pub last_start: u64,
}

growable!(ulphy_offer, ulphy_offer_init, last: last_start);

/// A slot's samples from its start on. They are lent until the radio's next poll, take or free.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_burst {
    /// The struct's size.
    pub size: u32,
    /// The pipeline's layers.
    pub layers: u32,
    /// The slot.
    pub time: ulphy_slot_time,
    /// The air time of the first sample.
    pub start: u64,
    /// The samples of each layer.
    pub len: usize,
    /// Each layer in `ULPHY_FORMAT_CF32`, else null.
    pub cf32: [*const ulphy_cf32; 4],
    /// Each layer in `ULPHY_FORMAT_CI16`, else null.
    pub ci16: [*const i16; 4],
}

growable!(ulphy_burst, ulphy_burst_init, last: ci16);

/// Frees the radio's end, which stops the pipeline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_radio_free(radio: *mut ulphy_radio) {
    free(radio);
}

/// Offers the oldest finished slot that can still be sent, or returns `ULPHY_NOTHING`. The slot stays on offer until it
/// is taken or its last start is missed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_radio_poll(radio: *mut ulphy_radio, offer: *mut ulphy_offer) -> ulphy_status {
    call(|args| {
        let (radio, offer) = (args.handle_mut("radio", radio)?, args.report("offer", offer)?);
        let found = match &mut radio.0 {
            EitherRadio::Cf32(radio) => radio.poll()?,
            EitherRadio::Ci16(radio) => radio.poll()?,
        };
        let ulphy::slot::Offer { time, first_start, last_start, .. } = found.ok_or(Failure(ULPHY_NOTHING))?;
        offer.write(ulphy_offer { time: time.into(), first_start, last_start, ..Default::default() });
        Ok(())
    })
}

/// Reports the LBT result `access`, a `ulphy_access`, for the slot on offer. It gives the samples, or drops the slot
/// with `ULPHY_ERROR_CHANNEL_BUSY` or `ULPHY_ERROR_LATE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_radio_take(
    radio: *mut ulphy_radio,
    access: u32,
    clear_from: u64,
    burst: *mut ulphy_burst,
) -> ulphy_status {
    call(|args| {
        let (radio, burst) = (args.handle_mut("radio", radio)?, args.report("burst", burst)?);
        let access = choose!("access", access,
            ULPHY_ACCESS_CLEAR => Access::Clear,
            ULPHY_ACCESS_CLEAR_FROM => Access::ClearFrom(clear_from),
            ULPHY_ACCESS_BUSY => Access::Busy,
        );
        burst.write(match &mut radio.0 {
            EitherRadio::Cf32(radio) => take(radio, access).map(|(burst, cf32)| ulphy_burst { cf32, ..burst })?,
            EitherRadio::Ci16(radio) => take(radio, access).map(|(burst, ci16)| ulphy_burst { ci16, ..burst })?,
        });
        Ok(())
    })
}

fn take<S: Sample, T>(radio: &mut Radio<S>, access: Access) -> Outcome<(ulphy_burst, [*const T; 4])> {
    let burst = radio.take(access).map_err(|unsent| {
        let status = match unsent {
            Unsent::ChannelBusy => ULPHY_ERROR_CHANNEL_BUSY,
            Unsent::Missed => ULPHY_ERROR_LATE,
            _ => ULPHY_ERROR_STATE,
        };
        Failure::new(status, "", unsent)
    })?;
    let report = ulphy_burst {
        layers: burst.layers() as u32,
        time: burst.time().into(),
        start: burst.start(),
        len: burst.layer(0).map_or(0, <[S]>::len),
        ..Default::default()
    };
    Ok((report, std::array::from_fn(|layer| burst.layer(layer).map_or(null(), |samples| samples.as_ptr().cast()))))
}
