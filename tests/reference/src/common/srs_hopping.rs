//! The frequency hopping of the SRS (TS 36.211 §5.5.3.2.1, TS 38.211 §6.4.1.4.3).

/// F_b(n_SRS), where `n` holds N_b.
pub(crate) fn f_b(mut n: [usize; 4], b_hop: usize, b: usize, n_srs: usize) -> usize {
    n[b_hop] = 1;
    let product = |last: usize| n[b_hop..=last].iter().product::<usize>();
    if n[b].is_multiple_of(2) {
        (n[b] / 2) * ((n_srs % product(b)) / product(b - 1)) + (n_srs % product(b)) / (2 * product(b - 1))
    } else {
        (n[b] / 2) * (n_srs / product(b - 1))
    }
}
