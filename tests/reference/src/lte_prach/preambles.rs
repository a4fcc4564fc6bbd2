//! Preamble sequence generation (§5.7.2).

use crate::common::table::rows;
use crate::common::{Undefined, ensure};

/// A set of cyclic shifts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Set {
    /// The unrestricted set.
    Unrestricted,
    /// Restricted set type A.
    A,
    /// Restricted set type B.
    B,
}

/// Table 5.7.2-2, with -1 for a dash.
#[rustfmt::skip]
pub(crate) const N_CS: [[i32; 3]; 16] = [
    [0, 15, 15], [13, 18, 18], [15, 22, 22], [18, 26, 26], [22, 32, 32], [26, 38, 38], [32, 46, 46], [38, 55, 55],
    [46, 68, 68], [59, 82, 82], [76, 100, 100], [93, 128, 118], [119, 158, 137], [167, 202, -1], [279, 237, -1],
    [419, -1, -1],
];
/// Table 5.7.2-3.
const N_CS_FORMAT_4: [i32; 7] = [2, 4, 6, 8, 10, 12, 15];

/// N_CS, and the root u and the cyclic shift C_v of each of the 64 preambles.
pub fn preambles(
    format: usize,
    logical_root: usize,
    zone_config: usize,
    set: Set,
) -> Result<(usize, Vec<(usize, usize)>), Undefined> {
    let (order, n_cs): (Vec<_>, _) = if format == 4 {
        ensure(set == Set::Unrestricted, "format 4 has no restricted set")?;
        ((1..=69).flat_map(|u| [u, 139 - u]).collect(), N_CS_FORMAT_4.get(zone_config).copied())
    } else {
        (long_root_order(), N_CS.get(zone_config).map(|row| row[set as usize]))
    };
    take_64(&order, logical_root, n_cs, set)
}

/// Table 5.7.2-4, which is also TS 38.211 Table 6.3.3.1-3.
pub(crate) fn long_root_order() -> Vec<usize> {
    rows::<usize>(include_str!("tables/root_order.txt")).concat()
}

/// What [`preambles`] gives, for this `order` of all the roots and this entry of a table of N_CS.
pub(crate) fn take_64(
    order: &[usize],
    logical_root: usize,
    n_cs: Option<i32>,
    set: Set,
) -> Result<(usize, Vec<(usize, usize)>), Undefined> {
    let n_cs = n_cs.and_then(|n_cs| usize::try_from(n_cs).ok()).ok_or("the table has no N_CS")?;
    ensure(logical_root < order.len(), "the table has no such root")?;
    let mut found = Vec::new();
    for &u in order.iter().cycle().skip(logical_root) {
        found.extend(cyclic_shifts(order.len() + 1, u, n_cs, set).into_iter().map(|c_v| (u, c_v)));
        if found.len() >= 64 {
            break;
        }
    }
    found.truncate(64);
    Ok((n_cs, found))
}

/// Every C_v of root `u`. A name has as many 1s as its symbol has bars.
pub fn cyclic_shifts(n_zc: usize, u: usize, n_cs: usize, set: Set) -> Vec<usize> {
    if set == Set::Unrestricted {
        return (0..n_zc.checked_div(n_cs).unwrap_or(1)).map(|v| v * n_cs).collect();
    }
    let p = (0..n_zc).find(|p| p * u % n_zc == 1).expect("the length is a prime") as f64;
    let (n_zc, n_cs) = (n_zc as f64, n_cs as f64);
    let d_u = if p < n_zc / 2.0 { p } else { n_zc - p };
    let (floor, min, max) = (f64::floor, f64::min, f64::max);

    let (n_shift, d_start, n_group, n_shift_1);
    let (mut d_start_11, mut d_start_111, mut n_shift_11, mut n_shift_111) = (0.0, 0.0, 0.0, 0.0);
    if set == Set::A && n_cs <= d_u && d_u < n_zc / 3.0 {
        n_shift = floor(d_u / n_cs);
        d_start = 2.0 * d_u + n_shift * n_cs;
        n_group = floor(n_zc / d_start);
        n_shift_1 = max(floor((n_zc - 2.0 * d_u - n_group * d_start) / n_cs), 0.0);
    } else if set == Set::A && n_zc / 3.0 <= d_u && d_u <= (n_zc - n_cs) / 2.0 {
        n_shift = floor((n_zc - 2.0 * d_u) / n_cs);
        d_start = n_zc - 2.0 * d_u + n_shift * n_cs;
        n_group = floor(d_u / d_start);
        n_shift_1 = min(max(floor((d_u - n_group * d_start) / n_cs), 0.0), n_shift);
    } else if set == Set::B && n_cs <= d_u && d_u < n_zc / 5.0 {
        n_shift = floor(d_u / n_cs);
        d_start = 4.0 * d_u + n_shift * n_cs;
        n_group = floor(n_zc / d_start);
        n_shift_1 = max(floor((n_zc - 4.0 * d_u - n_group * d_start) / n_cs), 0.0);
    } else if set == Set::B && n_zc / 5.0 <= d_u && d_u <= (n_zc - n_cs) / 4.0 {
        n_shift = floor((n_zc - 4.0 * d_u) / n_cs);
        d_start = n_zc - 4.0 * d_u + n_shift * n_cs;
        n_group = floor(d_u / d_start);
        n_shift_1 = min(max(floor((d_u - n_group * d_start) / n_cs), 0.0), n_shift);
    } else if set == Set::B && (n_zc + n_cs) / 4.0 <= d_u && d_u < 2.0 * n_zc / 7.0 {
        n_shift = floor((4.0 * d_u - n_zc) / n_cs);
        d_start = 4.0 * d_u - n_zc + n_shift * n_cs;
        n_group = floor(d_u / d_start);
        n_shift_1 = max(floor((n_zc - 3.0 * d_u - n_group * d_start) / n_cs), 0.0);
        n_shift_11 = floor(min(d_u - n_group * d_start, 4.0 * d_u - n_zc - n_shift_1 * n_cs) / n_cs);
        let room = (1.0 - min(1.0, n_shift_1)) * (d_u - n_group * d_start)
            + min(1.0, n_shift_1) * (4.0 * d_u - n_zc - n_shift_1 * n_cs);
        n_shift_111 = floor(room / n_cs) - n_shift_11;
        d_start_11 = n_zc - 3.0 * d_u + n_group * d_start + n_shift_1 * n_cs;
        d_start_111 = n_zc - 2.0 * d_u + n_group * d_start + n_shift_11 * n_cs;
    } else if set == Set::B && 2.0 * n_zc / 7.0 <= d_u && d_u <= (n_zc - n_cs) / 3.0 {
        n_shift = floor((n_zc - 3.0 * d_u) / n_cs);
        d_start = n_zc - 3.0 * d_u + n_shift * n_cs;
        n_group = floor(d_u / d_start);
        n_shift_1 = max(floor((4.0 * d_u - n_zc - n_group * d_start) / n_cs), 0.0);
        n_shift_11 = floor(min(d_u - n_group * d_start, n_zc - 3.0 * d_u - n_shift_1 * n_cs) / n_cs);
        d_start_11 = d_u + n_group * d_start + n_shift_1 * n_cs;
    } else if set == Set::B && (n_zc + n_cs) / 3.0 <= d_u && d_u < 2.0 * n_zc / 5.0 {
        n_shift = floor((3.0 * d_u - n_zc) / n_cs);
        d_start = 3.0 * d_u - n_zc + n_shift * n_cs;
        n_group = floor(d_u / d_start);
        n_shift_1 = max(floor((n_zc - 2.0 * d_u - n_group * d_start) / n_cs), 0.0);
    } else if set == Set::B && 2.0 * n_zc / 5.0 <= d_u && d_u <= (n_zc - n_cs) / 2.0 {
        n_shift = floor((n_zc - 2.0 * d_u) / n_cs);
        d_start = 2.0 * (n_zc - 2.0 * d_u) + n_shift * n_cs;
        n_group = floor((n_zc - d_u) / d_start);
        n_shift_1 = max(floor((3.0 * d_u - n_zc - n_group * d_start) / n_cs), 0.0);
    } else {
        return Vec::new();
    }

    let w = n_shift * n_group + n_shift_1;
    let c_v = |v: f64| {
        if v < w {
            d_start * floor(v / n_shift) + v % n_shift * n_cs
        } else if v < w + n_shift_11 {
            d_start_11 + (v - w) * n_cs
        } else {
            d_start_111 + (v - w - n_shift_11) * n_cs
        }
    };
    (0..(w + n_shift_11 + n_shift_111) as usize).map(|v| c_v(v as f64) as usize).collect()
}
