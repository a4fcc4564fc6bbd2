//! Each entry point does what the Rust interface does, without the heap, and refuses bad input.

#![allow(clippy::undocumented_unsafe_blocks, reason = "the tests stand in for a C caller, with live buffers")]
#![allow(clippy::field_reassign_with_default, reason = "`with!` also serves structs that have no literal")]

#[macro_use]
mod support;

mod boundary;
mod code_blocks;
mod fields;
mod kernels;
mod lte_prach;
mod lte_procedures;
mod lte_pucch;
mod lte_pusch;
mod lte_srs;
mod nr_dci;
mod nr_prach;
mod nr_pucch;
mod nr_pusch;
mod nr_repetition;
mod nr_srs;
mod ofdm;
mod pipeline;
mod random;
mod released;
mod stages;

#[test]
fn random_structs_and_lengths_cause_no_panic() {
    let mut rng = fastrand::Rng::with_seed(0);
    let cases = (0..600).map(|_| random::check(&std::array::from_fn::<_, 128, _>(|_| rng.u8(..))));
    let completed = cases.filter(|&completed| completed).count();
    assert!((60..540).contains(&completed), "{completed} of the cases ran to their end");
}
