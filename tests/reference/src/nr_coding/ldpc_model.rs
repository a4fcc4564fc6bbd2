//! The library's LDPC decoder, one check at a time on H itself. No specification fixes a decoder: this model states
//! the arithmetic that every instruction set must match.

use super::ldpc::ParityCheckMatrix;

/// Layered belief propagation in 8 bits.
#[derive(Clone, Copy, Debug)]
pub struct LdpcModel {
    /// 1 or 2.
    pub base_graph: u8,
    /// Z_c.
    pub z: usize,
    /// The most passes over the rows.
    pub max_iterations: u8,
    /// A message also needs the first 4Z checks to hold.
    pub confirm: bool,
}

impl LdpcModel {
    /// Decodes the N LLRs of `d`, in which a filler is `None`, until `accept` takes a message without an undecided
    /// bit. Returns the last message, whether it was taken, and the iterations begun.
    pub fn decode(&self, d: &[Option<i8>], mut accept: impl FnMut(&[u8]) -> bool) -> (Vec<u8>, bool, u8) {
        let (h, z) = (ParityCheckMatrix::get(self.base_graph, self.z), self.z);
        let k_prime = h.k - d.iter().filter(|soft| soft.is_none()).count();
        let mut beliefs = vec![0; 2 * z];
        beliefs.extend(d.iter().map(|soft| soft.map_or(127, |soft| soft.clamp(-31, 31))));
        let mut messages: Vec<Vec<i8>> = h.rows.iter().map(|check| vec![0; check.len()]).collect();

        let mut layers: Vec<usize> = (0..h.rows.len() / z).collect();
        layers.retain(|&i| i < 4 || beliefs[h.k + i * z..][..z].iter().any(|&belief| belief != 0));
        let punctured = |check: &[u16]| check.iter().filter(|&&bit| usize::from(bit) < 2 * z).count();
        layers.sort_by_key(|&i| (h.rows[i * z].len(), punctured(&h.rows[i * z])));
        let mut steps = vec![(1, vec![1, 0]), (1, layers.iter().copied().filter(|&i| i > 1).collect())];
        steps.extend((2..=self.max_iterations).map(|iteration| (iteration, layers.clone())));
        steps.retain(|step| step.0 <= self.max_iterations);

        let (mut c, mut fewest_doubtful, mut idle) = (Vec::new(), usize::MAX, 0);
        for (iteration, layers) in steps {
            for n in layers.into_iter().flat_map(|i| i * z..(i + 1) * z) {
                update(&h.rows[n], n >= 4 * z, &mut messages[n], &mut beliefs);
            }
            c = beliefs[..k_prime].iter().map(|&belief| u8::from(belief < 0)).collect();
            let odd = |check: &Vec<u16>| check.iter().filter(|&&bit| beliefs[usize::from(bit)] < 0).count() % 2 == 1;
            let confirmed = !self.confirm || !h.rows[..4 * z].iter().any(odd);
            if !beliefs[..k_prime].contains(&0) && accept(&c) && confirmed {
                return (c, true, iteration);
            }
            if iteration > 1 {
                let doubtful = beliefs[..k_prime].iter().filter(|belief| belief.unsigned_abs() < 16).count();
                idle += 1;
                if doubtful < fewest_doubtful - fewest_doubtful / 64 {
                    (fewest_doubtful, idle) = (doubtful, 0);
                }
                if idle == 5 + 4096 / k_prime {
                    return (c, false, iteration);
                }
            }
        }
        (c, false, self.max_iterations)
    }
}

/// One check hears its `bits` and answers them, but not a last bit that is its own.
fn update(bits: &[u16], owns_last: bool, messages: &mut [i8], beliefs: &mut [i8]) {
    let heard: Vec<i8> =
        bits.iter().zip(&*messages).map(|(&bit, &told)| beliefs[usize::from(bit)].saturating_sub(told)).collect();
    let mut sorted: Vec<i32> = heard.iter().map(|&belief| i32::from(belief).abs()).collect();
    if !owns_last {
        sorted.push(127);
    }
    sorted.sort_unstable();
    let to_least = box_plus(sorted[1], sorted[2], 13);
    let to_others = box_plus(sorted[0], to_least, 10);
    let negatives = heard.iter().filter(|&&belief| belief < 0).count();
    for edge in 0..bits.len() - usize::from(owns_last) {
        let size = if i32::from(heard[edge]).abs() == sorted[0] { to_least } else { to_others }.min(40) as i8;
        let other_negatives = negatives - usize::from(heard[edge] < 0);
        let belief = heard[edge].saturating_add(if other_negatives % 2 == 1 { -size } else { size });
        messages[edge] = belief - heard[edge];
        beliefs[usize::from(bits[edge])] = belief;
    }
}

fn box_plus(a: i32, b: i32, knee: i32) -> i32 {
    let correction = (knee - (a - b).abs()).max(0) / 4;
    (a.min(b) - correction).max(a.min(b) / 2)
}
