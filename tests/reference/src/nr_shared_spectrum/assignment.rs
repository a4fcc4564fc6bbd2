//! The PRB assignment of type 2 (TS 38.214 §6.1.2.2.3).

use std::ops::Range;

/// m_0 and the values of l (Table 6.1.2.2.3-1).
const TABLE: [(usize, &[usize]); 8] = [
    (0, &[0, 5]),
    (0, &[0, 1, 5, 6]),
    (1, &[0, 5]),
    (1, &[0, 1, 2, 3, 5, 6, 7, 8]),
    (2, &[0, 5]),
    (2, &[0, 1, 2, 5, 6, 7]),
    (3, &[0, 5]),
    (4, &[0, 5]),
];

/// X and Y, for a field that chooses among `n` RB sets.
pub fn widths(mu: usize, n: usize) -> (usize, usize) {
    ([6, 5][mu], ((n * (n + 1) / 2) as f64).log2().ceil() as usize)
}

/// The interlaces, and the RB sets with the guards between them, that the X + Y LSBs of `value` indicate.
pub fn indicated(mu: usize, sets: &[Range<usize>], value: usize) -> Option<(Vec<usize>, Range<usize>)> {
    let (x, y) = widths(mu, sets.len());
    let (msbs, lsbs) = ((value >> y) % (1 << x), value % (1 << y));
    let interlaces: Vec<usize> = if mu == 1 {
        (0..5).filter(|m| msbs >> (4 - m) & 1 == 1).collect()
    } else if msbs < 55 {
        run(10, msbs)?.collect()
    } else {
        let (m_0, ls) = TABLE.get(msbs - 55)?;
        ls.iter().map(|l| m_0 + l).collect()
    };
    let chosen = run(sets.len(), lsbs)?;
    (!interlaces.is_empty()).then(|| (interlaces, sets[chosen.start].start..sets[chosen.end - 1].end))
}

/// The set of DCI 0_0 in a common search space.
pub fn common_set(sets: &[Range<usize>], cce_crbs: &[usize]) -> Range<usize> {
    sets.iter().find(|set| cce_crbs.iter().any(|block| set.contains(block))).unwrap_or(&sets[0]).clone()
}

/// The run among `n` things that has this RIV.
fn run(n: usize, riv: usize) -> Option<Range<usize>> {
    for start in 0..n {
        for l in 1..=n - start {
            let value = if l - 1 <= n / 2 { n * (l - 1) + start } else { n * (n - l + 1) + (n - 1 - start) };
            if value == riv {
                return Some(start..start + l);
            }
        }
    }
    None
}
