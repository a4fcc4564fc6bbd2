//! PUSCH repetition type A (TS 38.214 §6.1.2.1, §6.1.2.3.1, §6.3.1).

/// Table 6.1.2.1-2: the DCI's RV, and then the RVs for n mod 4 = 0 to 3.
const VERSIONS: [[usize; 5]; 4] = [[0, 0, 2, 3, 1], [2, 2, 3, 1, 0], [3, 3, 1, 0, 2], [1, 1, 0, 2, 3]];

/// Where the RVs come from.
#[derive(Clone, Copy, Debug)]
pub enum Versions {
    /// The RV that the DCI indicates.
    Dci(usize),
    /// `repK-RV`.
    Configured([usize; 4]),
}

/// The RV of occasion n = 0, 1, … K − 1.
pub fn rv(versions: Versions, n: usize) -> usize {
    match versions {
        Versions::Dci(rv) => VERSIONS.iter().find(|row| row[0] == rv).unwrap()[1 + n % 4],
        Versions::Configured(sequence) => {
            // §6.1.2.3.1 counts both the occasions and the values from 1.
            let nth = n + 1;
            let value = (nth - 1) % 4 + 1;
            sequence[value - 1]
        }
    }
}

/// Whether the initial transmission of a transport block may start at occasion n of K.
pub fn may_start(versions: Versions, n: usize, k: usize) -> bool {
    n < k
        && match versions {
            Versions::Configured([0, 3, 0, 3]) => rv(versions, n) == 0,
            Versions::Configured([0, 0, 0, 0]) => !(n == k - 1 && k >= 8),
            _ => n == 0,
        }
}

/// RB_start(n_s) under inter-slot hopping. N_FH is 1 without DM-RS bundling.
pub fn first_prb(rb_start: usize, rb_offset: usize, bwp_size: usize, n_s: usize, n_fh: usize) -> usize {
    if (n_s / n_fh).is_multiple_of(2) { rb_start } else { (rb_start + rb_offset) % bwp_size }
}

/// The first K slots, from 0, in which no symbol of `symbols` is `barred` by the downlink or an SS/PBCH block. It looks
/// at no more than `limit` slots.
pub fn available_slots(
    k: usize,
    symbols: std::ops::Range<usize>,
    limit: usize,
    barred: impl Fn(usize, usize) -> bool,
) -> Option<Vec<usize>> {
    let mut counted = Vec::new();
    for slot in 0..limit {
        if counted.len() < k && !symbols.clone().any(|symbol| barred(slot, symbol)) {
            counted.push(slot);
        }
    }
    (counted.len() == k).then_some(counted)
}
