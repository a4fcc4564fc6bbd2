//! The checks of the NR channels and procedures.

#![no_main]

use ulphy_checks::Input;
use ulphy_fuzz::Check;

const CHECKS: &[Check] = &[
    ("nr_assignment", ulphy_checks::nr_assignment::check),
    ("nr_common_pucch", ulphy_checks::nr_common_pucch::check),
    ("nr_dci", ulphy_checks::nr_dci::check),
    ("nr_direction", ulphy_checks::nr_direction::check),
    ("nr_multiplex", ulphy_checks::nr_multiplex::check),
    ("nr_overlap", ulphy_checks::nr_overlap::check),
    ("nr_prach", ulphy_checks::nr_prach::check),
    ("nr_prach_receive", ulphy_checks::nr_prach::receive::check),
    ("nr_prach_schedule", ulphy_checks::nr_prach::schedule::check),
    ("nr_prefix_extension", ulphy_checks::nr_prefix_extension::check),
    ("nr_pucch", ulphy_checks::nr_pucch::check),
    ("nr_pucch_receiver", ulphy_checks::nr_pucch_receiver::check),
    ("nr_pucch_sequence", ulphy_checks::nr_pucch_sequence::check),
    ("nr_pusch", ulphy_checks::nr_pusch::check),
    ("nr_pusch_receive", ulphy_checks::nr_pusch::receive::check),
    ("nr_repetition", ulphy_checks::nr_repetition::check),
    ("nr_srs", ulphy_checks::nr_srs::check),
    ("nr_srs_receive", ulphy_checks::nr_srs::check_receiver),
    ("nr_uci", ulphy_checks::nr_uci::check),
    ("nr_ulsch", ulphy_checks::nr_ulsch::check),
    ("nr_ulsch_decoder", ulphy_checks::nr_ulsch_decoder::check),
];

libfuzzer_sys::fuzz_target!(init: ulphy_fuzz::choose(CHECKS), |bytes: &[u8]| {
    ulphy_fuzz::chosen(CHECKS)(&mut Input::new(bytes));
});
