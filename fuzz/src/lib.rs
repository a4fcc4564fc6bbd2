//! Lets one fuzz target hold many checks, of which a run takes the one that `ULPHY_CHECK` names.
//!
//! The input plays no part in the choice. So each check has a corpus and a share of the time to itself, and an input
//! means the same case however many checks are added.

use std::sync::OnceLock;
use std::{env, process};

use ulphy_checks::Input;

/// A check's name, which is also that of its folder in `seeds`, and its function.
pub type Check = (&'static str, fn(&mut Input));

/// The same for a check that takes the fuzzer's bytes as they are.
pub type RawCheck = (&'static str, fn(&[u8]));

static CHOSEN: OnceLock<usize> = OnceLock::new();

/// Reads `ULPHY_CHECK`. Unless it names one of `checks`, this prints their names and exits.
pub fn choose<F>(checks: &[(&str, F)]) {
    let wanted = env::var("ULPHY_CHECK").unwrap_or_default();
    if let Some(index) = checks.iter().position(|&(name, _)| name == wanted) {
        eprintln!("fuzzing the check {wanted}");
        CHOSEN.get_or_init(|| index);
        return;
    }
    let only_lists = wanted == "list";
    if !only_lists {
        eprintln!("ULPHY_CHECK must name one of these checks:");
    }
    for (name, _) in checks {
        println!("{name}");
    }
    process::exit(if only_lists { 0 } else { 2 });
}

/// The function of the check that [`choose`] found.
pub fn chosen<F: Copy>(checks: &[(&str, F)]) -> F {
    checks[*CHOSEN.get().expect("the target's `init` chooses a check")].1
}
