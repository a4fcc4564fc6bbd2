//! The checks of what LTE and NR share: codes, sequences, modulation, the channel models and the pipeline.

#![no_main]

use ulphy_checks::Input;
use ulphy_fuzz::Check;

const CHECKS: &[Check] = &[
    ("channel", ulphy_checks::channel::check),
    ("channel_samples", ulphy_checks::channel::samples::check),
    ("codebook", ulphy_checks::codebook::check),
    ("crc", ulphy_checks::crc::check),
    ("demapper", ulphy_checks::demapper::check),
    ("demodulator", ulphy_checks::demodulator::check),
    ("descramble", ulphy_checks::descramble::check),
    ("dft", ulphy_checks::dft::check),
    ("estimate", ulphy_checks::estimate::check),
    ("gold", ulphy_checks::gold::check),
    ("labels", ulphy_checks::labels::check),
    ("ldpc", ulphy_checks::ldpc::check),
    ("ldpc_decoder", ulphy_checks::ldpc_decoder::check),
    ("low_papr", ulphy_checks::low_papr::check),
    ("mapper", ulphy_checks::mapper::check),
    ("ofdm", ulphy_checks::ofdm::check),
    ("polar", ulphy_checks::polar::check),
    ("precoding", ulphy_checks::precoding::check),
    ("pusch_radio", ulphy_checks::pusch_radio::check),
    ("slot", ulphy_checks::slot::check),
    ("transport_block", ulphy_checks::transport_block::check),
    ("turbo", ulphy_checks::turbo::check),
    ("turbo_decoder", ulphy_checks::turbo_decoder::check),
    ("uci_decoding", ulphy_checks::uci_decoding::check),
    ("window", ulphy_checks::window::check),
    ("windowing", ulphy_checks::windowing::check),
];

libfuzzer_sys::fuzz_target!(init: ulphy_fuzz::choose(CHECKS), |bytes: &[u8]| {
    ulphy_fuzz::chosen(CHECKS)(&mut Input::new(bytes));
});
