//! The physical uplink control channel.

mod grant;

pub use grant::{Config, Format, Grant, Payload};
