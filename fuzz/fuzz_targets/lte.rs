//! The checks of the LTE channels.

#![no_main]

use ulphy_checks::Input;
use ulphy_fuzz::Check;

const CHECKS: &[Check] = &[
    ("lte_dci", ulphy_checks::lte_dci::check),
    ("lte_feedback", ulphy_checks::lte_feedback::check),
    ("lte_interleave", ulphy_checks::lte_interleave::check),
    ("lte_ofdm", ulphy_checks::lte_ofdm::check),
    ("lte_prach", ulphy_checks::lte_prach::check),
    ("lte_prach_receive", ulphy_checks::lte_prach::receive::check),
    ("lte_prach_schedule", ulphy_checks::lte_prach::schedule::check),
    ("lte_pucch", ulphy_checks::lte_pucch::check),
    ("lte_pucch_receive", ulphy_checks::lte_pucch::receive::check),
    ("lte_pusch", ulphy_checks::lte_pusch::check),
    ("lte_pusch_receive", ulphy_checks::lte_pusch::receive::check),
    ("lte_srs", ulphy_checks::lte_srs::check),
    ("lte_srs_procedure", ulphy_checks::lte_srs::procedure::check),
    ("lte_srs_receive", ulphy_checks::lte_srs::receive::check),
    ("lte_tables", ulphy_checks::lte_tables::check),
    ("lte_uci", ulphy_checks::lte_uci::check),
    ("lte_ulsch", ulphy_checks::lte_ulsch::check),
    ("lte_ulsch_decoder", ulphy_checks::lte_ulsch_decoder::check),
];

libfuzzer_sys::fuzz_target!(init: ulphy_fuzz::choose(CHECKS), |bytes: &[u8]| {
    ulphy_fuzz::chosen(CHECKS)(&mut Input::new(bytes));
});
