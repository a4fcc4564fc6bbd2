//! What the PUCCH receivers of LTE and NR share. `docs/pucch-receivers.md` gives their method and limits.

pub mod basis;
pub mod cfo;
pub mod channel;
pub mod elements;
pub mod hermitian;
pub mod multiplex;
mod tones;
pub mod uneven;
mod whitening;
