//! The NR PRACH (TS 38.211 §5.3.2, §5.4 and §6.3.3). Its sequences and cyclic shifts have the formulas of LTE's.

mod occasions;
mod signal;

pub use occasions::{Occasion, Row, rows};
pub use signal::{Prach, Signal};

use crate::common::{Undefined, ensure};
use crate::lte_prach::{N_CS, Set, long_root_order, take_64};

/// Table 6.3.3.1-6, with -1 for a dash. Table 6.3.3.1-5 is LTE's.
#[rustfmt::skip]
const N_CS_5_KHZ: [[i32; 3]; 16] = [
    [0, 36, 36], [13, 57, 57], [26, 72, 60], [33, 81, 63], [38, 89, 65], [41, 94, 68], [49, 103, 71], [55, 112, 77],
    [64, 121, 81], [76, 132, 85], [93, 137, 97], [119, 152, 109], [139, 173, 122], [209, 195, 137], [279, 216, -1],
    [419, 237, -1],
];
/// Table 6.3.3.1-7.
#[rustfmt::skip]
const N_CS_SHORT: [[i32; 3]; 16] = [
    [0, 0, 0], [2, 8, 17], [4, 10, 21], [6, 12, 25], [8, 15, 30], [10, 17, 35], [12, 21, 44], [13, 25, 52], [15, 31, 63],
    [17, 40, 82], [19, 51, 104], [23, 63, 127], [27, 81, 164], [34, 114, 230], [46, 190, 383], [69, 285, 575],
];

/// N_CS, and the root u and the cyclic shift C_v of each of the 64 preambles.
pub fn preambles(
    (l_ra, delta_f_ra): (usize, f64),
    logical_root: usize,
    zone_config: usize,
    set: Set,
) -> Result<(usize, Vec<(usize, usize)>), Undefined> {
    if l_ra == 839 {
        let table = if delta_f_ra == 5.0 { N_CS_5_KHZ } else { N_CS };
        return take_64(&long_root_order(), logical_root, table.get(zone_config).map(|row| row[set as usize]), set);
    }
    ensure(set == Set::Unrestricted, "a short format has no restricted set")?;
    let column = [139, 571, 1151].iter().position(|&length| length == l_ra).ok_or("no such length")?;
    let order: Vec<_> = (1..=l_ra / 2).flat_map(|u| [u, l_ra - u]).collect();
    take_64(&order, logical_root, N_CS_SHORT.get(zone_config).map(|row| row[column]), set)
}
