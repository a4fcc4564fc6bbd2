//! Whether a transmission goes out (TS 38.213 §11.1, §11.1.1).

use super::{Directions, Pdcch, Preamble, Sfi, Slot, SymbolSet, Tdd, Ue};
use crate::error::{Error, require};
use crate::nr::{Carrier, SubcarrierSpacing, SymbolRange};

/// d_2,1, which a cancellation's T_proc,2 takes as 1.
const EXTRA_SYMBOLS: i64 = 1;

/// An uplink channel or signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Channel {
    /// A PUSCH, or one repetition of it.
    Pusch,
    /// A PUCCH, or one repetition of it.
    Pucch,
    /// An SRS resource.
    Srs,
    /// A PRACH. Its SCS bears on T_proc,2.
    Prach(Preamble),
}

impl Channel {
    fn spacing(self, carrier: &Carrier) -> SubcarrierSpacing {
        match self {
            Self::Prach(preamble) => preamble.spacing(),
            _ => carrier.spacing,
        }
    }
}

/// An uplink transmission that would use some symbols of a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transmission {
    /// What it is.
    pub channel: Channel,
    /// Its symbols, in the carrier's SCS.
    pub symbols: SymbolRange,
    /// True if a DCI or a random access response scheduled it; false if higher layers configured it.
    pub scheduled: bool,
}

impl Transmission {
    /// A transmission that higher layers configured.
    pub const fn configured(channel: Channel, symbols: SymbolRange) -> Self {
        Self { channel, symbols, scheduled: false }
    }

    /// A transmission that a DCI or a random access response asked for.
    pub const fn scheduled(channel: Channel, symbols: SymbolRange) -> Self {
        Self { channel, symbols, scheduled: true }
    }
}

/// The rule that settled a [`Decision`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// Sent: RRC makes all its symbols uplink.
    Uplink,
    /// Sent: a grant may use flexible symbols.
    Scheduled,
    /// Sent: DCI 2_0 is not monitored, or gave format 255.
    Flexible,
    /// Sent: DCI 2_0 makes its symbols uplink.
    IndicatedUplink,
    /// Sent: DCI 2_0 was missed, but `enableConfiguredUL` is set.
    ConfiguredUlEnabled,
    /// Sent: the PDCCH that would cancel it ended less than T_proc,2 before it.
    TooLateToCancel,
    /// Sent or cut by the non-standard CUL indicator bit.
    CulIndicator,
    /// Cut: RRC makes a symbol downlink.
    Downlink,
    /// Cut: an SS/PBCH block has a symbol.
    Ssb,
    /// Cut: DCI 2_0 makes a symbol downlink.
    IndicatedDownlink,
    /// Cut: DCI 2_0 leaves a symbol flexible.
    IndicatedFlexible,
    /// Cut: DCI 2_0 was missed.
    IndicationMissed,
    /// Cut: a DCI scheduled PDSCH or CSI-RS on a symbol.
    Reception,
}

/// What becomes of a transmission. If several rules cancel symbols, the reason is that of the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    /// All of it goes out.
    Send(Reason),
    /// Only these symbols are sent. This happens to an SRS, and to other channels with partial cancellation.
    Partial(SymbolSet, Reason),
    /// None of it goes out.
    Cancel(Reason),
}

impl Ue {
    /// Decides whether `transmission` goes out in `slot`.
    ///
    /// A slot format that contradicts a downlink or uplink symbol of `tdd` is an error.
    pub fn decide(&self, tdd: &Tdd, slot: &Slot, transmission: &Transmission) -> Result<Decision, Error> {
        let carrier = &tdd.carrier;
        self.check()?;
        if let Channel::Prach(preamble) = transmission.channel {
            preamble.check(carrier)?;
        }
        let rrc = tdd.directions(slot.at)?;
        let wanted = SymbolSet::within(transmission.symbols, carrier.symbols())?;
        let indicated = check_downlink(carrier, slot, &rrc)?;
        if wanted.meets(rrc.downlink) {
            return Ok(Decision::Cancel(Reason::Downlink));
        }
        let reason = if wanted.meets(rrc.flexible) { Reason::Flexible } else { Reason::Uplink };
        let mut case = Case { ue: self, carrier, slot, channel: transmission.channel, wanted, left: wanted, reason };
        if wanted.meets(slot.ssb) {
            case.cut(if case.channel == Channel::Srs { slot.ssb } else { wanted }, Reason::Ssb);
        }
        if transmission.scheduled {
            case.allow(rrc.flexible, Reason::Scheduled);
            if indicated.is_some_and(|format| wanted.meets(format.downlink)) {
                case.cut(wanted, Reason::IndicatedDownlink);
            }
        } else {
            case.follow_sfi(rrc.flexible, indicated);
            if let Some(reception) = slot.reception {
                case.cancel(reception.symbols, &reception.pdcch, Reason::Reception);
            }
        }
        Ok(case.decision())
    }
}

/// Validates the downlink signalling in `slot`, and returns the directions that DCI 2_0 indicated.
fn check_downlink(carrier: &Carrier, slot: &Slot, rrc: &Directions) -> Result<Option<Directions>, Error> {
    slot.ssb.check("ssb", carrier)?;
    if let Some(reception) = slot.reception {
        reception.symbols.check("reception.symbols", carrier)?;
        reception.pdcch.check(carrier)?;
    }
    let indication = match slot.sfi {
        Sfi::NotMonitored => return Ok(None),
        Sfi::Missed(pdcch) => return pdcch.check(carrier).map(|()| None),
        Sfi::Detected(indication) => indication,
    };
    indication.pdcch.check(carrier)?;
    let indicated = indication.format.directions(carrier, slot.at.slot)?;
    let agrees = indicated.is_none_or(|sfi| ((rrc.downlink - sfi.downlink) | (rrc.uplink - sfi.uplink)).is_empty());
    require(agrees, "sfi.format", "must keep the pattern's downlink and uplink symbols", "TS 38.213 §11.1.1")?;
    Ok(indicated)
}

/// A transmission while the rules are applied to it: the symbols that it wants, and those that it has left.
struct Case<'a> {
    ue: &'a Ue,
    carrier: &'a Carrier,
    slot: &'a Slot,
    channel: Channel,
    wanted: SymbolSet,
    left: SymbolSet,
    reason: Reason,
}

impl Case<'_> {
    /// Notes why a transmission that is still whole may use `symbols`.
    fn allow(&mut self, symbols: SymbolSet, reason: Reason) {
        if self.left == self.wanted && self.wanted.meets(symbols) {
            self.reason = reason;
        }
    }

    fn cut(&mut self, symbols: SymbolSet, reason: Reason) {
        if self.left.meets(symbols) {
            (self.left, self.reason) = (self.left - symbols, reason);
        }
    }

    /// Applies DCI 2_0 to a configured transmission, on the symbols that RRC leaves `flexible`.
    fn follow_sfi(&mut self, flexible: SymbolSet, indicated: Option<Directions>) {
        match self.slot.sfi {
            Sfi::NotMonitored => {}
            Sfi::Missed(_) if self.ue.enable_configured_ul => self.allow(flexible, Reason::ConfiguredUlEnabled),
            Sfi::Missed(pdcch) => self.cancel(flexible, &pdcch, Reason::IndicationMissed),
            Sfi::Detected(indication) => {
                let (pdcch, open) = (&indication.pdcch, indicated.map_or(flexible, |format| format.flexible));
                if let Some(format) = indicated {
                    self.allow(flexible, Reason::IndicatedUplink);
                    self.cancel(format.downlink, pdcch, Reason::IndicatedDownlink);
                }
                match (self.ue.proposals.cul_indicator, indication.cul) {
                    (true, true) if self.reason != Reason::TooLateToCancel => self.allow(open, Reason::CulIndicator),
                    (true, false) => self.cancel(open, pdcch, Reason::CulIndicator),
                    (false, _) if indicated.is_some() => self.cancel(open, pdcch, Reason::IndicatedFlexible),
                    _ => {}
                }
            }
        }
    }

    /// Cancels the `barred` symbols, except those that start within T_proc,2 of the end of `pdcch`.
    fn cancel(&mut self, barred: SymbolSet, pdcch: &Pdcch, reason: Reason) {
        if !self.wanted.meets(barred) {
            return;
        }
        let spacing = self.channel.spacing(self.carrier);
        let committed = self.ue.too_soon(self.carrier, self.slot.at, pdcch, spacing, EXTRA_SYMBOLS);
        let avoidable = (self.wanted & barred) - committed;
        let lost = match (self.channel, self.ue.partial_cancellation) {
            (Channel::Srs, _) => avoidable,
            (_, false) if self.wanted.meets(committed) => SymbolSet::EMPTY,
            // The rule for a missed DCI speaks of flexible symbols only; a channel that has stopped does not resume.
            (_, true) if reason == Reason::IndicationMissed => {
                SymbolSet::select(self.carrier.symbols(), |symbol| usize::from(symbol) >= avoidable.first_from(0))
            }
            _ => self.wanted - committed,
        };
        self.allow(barred, Reason::TooLateToCancel);
        self.cut(lost, reason);
    }

    fn decision(&self) -> Decision {
        match self.left {
            SymbolSet::EMPTY => Decision::Cancel(self.reason),
            left if left == self.wanted => Decision::Send(self.reason),
            left => Decision::Partial(left, self.reason),
        }
    }
}
