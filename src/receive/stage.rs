//! How far a PUSCH receiver has come with a transmission.

use crate::error::{Error, require};

/// The last stage that was completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Idle,
    Estimated,
    Equalized,
    Demapped,
}

impl Stage {
    const ORDER: &str = "the order of the receiver's stages";

    pub fn check_may_equalize(self) -> Result<(), Error> {
        require(self == Self::Estimated, "receiver", "must have just estimated the channel, to equalise", Self::ORDER)
    }

    pub fn check_may_demap(self) -> Result<(), Error> {
        require(self == Self::Equalized, "receiver", "must have just equalised, to demap", Self::ORDER)
    }
}
