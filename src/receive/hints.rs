//! What a caller may know of a transmission before it is received.

use crate::error::{Error, require};

/// What the caller knows of a transmission beforehand. The default is nothing, and the receivers need no more.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Hints {
    /// The UE's carrier frequency offset (CFO) in hertz, as tracked from earlier slots, up to half the subcarrier
    /// spacing. The search for the CFO starts there instead of at zero, and the measured CFO includes it.
    pub frequency_offset_hz: Option<f32>,
    /// The seconds by which the FFT windows of the grid started before the end of the cyclic prefix, up to a quarter of
    /// a symbol either way. It shapes the inter-carrier interference of a CFO. The default is that of a new
    /// demodulator. The receiver departs from it only where the DM-RS clearly shows another.
    pub window_advance_s: Option<f32>,
}

impl Hints {
    /// The hints of a caller that has tracked the UE's CFO.
    pub fn with_frequency_offset_hz(self, hertz: f32) -> Self {
        Self { frequency_offset_hz: Some(hertz), ..self }
    }

    /// The hints of a caller that knows its FFT windows.
    pub fn with_window_advance_s(self, seconds: f32) -> Self {
        Self { window_advance_s: Some(seconds), ..self }
    }

    /// Refuses values that are out of range at a subcarrier spacing of `spacing` hertz.
    pub(crate) fn check(&self, spacing: f32) -> Result<(), Error> {
        const OWN: &str = "a limit of this library";
        let is_near = self.frequency_offset_hz.is_none_or(|hertz| hertz.abs() <= spacing / 2.0);
        require(is_near, "frequency_offset_hz", "must be within half the subcarrier spacing", OWN)?;
        let is_near = self.window_advance_s.is_none_or(|seconds| (seconds * spacing).abs() <= 0.2501);
        require(is_near, "window_advance_s", "must be within a quarter of a symbol", OWN)
    }
}

/// The hints of each of `count` users, from a list that is empty or has one for each.
pub(crate) fn for_each<'a>(hints: &'a [Hints], count: usize) -> Result<impl Fn(usize) -> &'a Hints + Copy, Error> {
    const NONE: Hints = Hints { frequency_offset_hz: None, window_advance_s: None };
    if !hints.is_empty() {
        crate::error::check_len("hints", hints.len(), count)?;
    }
    Ok(move |user: usize| hints.get(user).unwrap_or(&NONE))
}
