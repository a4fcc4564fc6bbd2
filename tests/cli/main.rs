//! The `ulphy` command, run as a user runs it.

mod arrival;
mod bench;
mod bler;
mod clipping;
mod decode;
mod example;
mod explain;
mod generate;
mod inspection;
#[cfg(unix)]
mod interruption;
mod isa;
mod job_files;
mod lte_prach;
mod lte_pucch;
mod lte_pusch;
mod lte_pusch_modes;
mod lte_srs;
mod nr_prach;
mod nr_pucch;
mod nr_pusch;
mod nr_pusch_modes;
mod nr_repetition;
mod nr_shared_spectrum;
mod nr_srs;
#[cfg(unix)]
mod outputs;
mod plot;
mod plot_reception;
mod plot_recording;
mod recordings;
mod released;
mod run;
mod schema;
mod sequence;
mod soak;
mod support;
mod time_domain;
mod windowing;
