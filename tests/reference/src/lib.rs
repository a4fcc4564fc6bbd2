//! A slow, literal reading of the specifications: a byte a bit, double precision, the pseudo-code's own loops.
//!
//! This crate does not depend on `ulphy` and has its own copy of each table, so the two share no logic.

// Index loops mirror the pseudo-code.
#![allow(clippy::needless_range_loop)]

pub mod common;
pub mod lte_coding;
pub mod lte_dci;
pub mod lte_feedback;
pub mod lte_prach;
pub mod lte_pucch;
pub mod lte_pusch;
pub mod lte_srs;
pub mod lte_tables;
pub mod nr_coding;
pub mod nr_dci;
pub mod nr_direction;
pub mod nr_prach;
pub mod nr_pucch;
pub mod nr_pusch;
pub mod nr_repetition;
pub mod nr_shared_spectrum;
pub mod nr_srs;
