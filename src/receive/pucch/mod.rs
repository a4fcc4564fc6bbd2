//! The estimator that the PUCCH receivers of LTE and NR share: the channel, the noise among other users, and the
//! statistics of DTX detection.

pub mod basis;
pub mod bins;
pub mod channel;
pub mod elements;
pub mod p_value;
