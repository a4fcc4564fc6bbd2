//! The estimator that the PUCCH receivers of LTE and NR share: the channel, and the noise among other users.

pub mod basis;
pub mod bins;
pub mod channel;
pub mod elements;
pub mod uneven;
