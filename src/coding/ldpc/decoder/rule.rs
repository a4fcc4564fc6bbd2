//! The check node update: belief propagation among the three inputs of least magnitude.

use super::ops::BeliefSimd;

/// The greatest magnitude of a channel LLR, about 8 nats. Errors are too rare there to need more.
pub const INPUT_LIMIT: u8 = 31;
/// The greatest magnitude of a message: enough to overrule any channel LLR, too little for three to overturn a belief
/// that has saturated. With twice the resolution, and so half the range in nats, an error floor appears near 10⁻³.
const MESSAGE_LIMIT: u8 = 40;
/// ln(1 + e^−x) is taken as (knee − x) / 4, down to zero. The knees of the first and second box-plus operation come
/// from simulation.
const KNEES: [u8; 2] = [13, 10];

/// The inputs so far of one register of check nodes.
#[derive(Clone, Copy)]
pub struct CheckNodeState<S: BeliefSimd> {
    /// The three least magnitudes, rising.
    least: [S::Bytes; 3],
    /// Its sign is the product of all signs.
    parity: S::Bytes,
}

impl<S: BeliefSimd> CheckNodeState<S> {
    /// Starts with one variable-to-check message.
    #[inline(always)]
    pub fn new(simd: S, belief: S::Bytes) -> Self {
        let sure = simd.splat_byte(u8::MAX);
        Self { least: [simd.magnitude(belief), sure, sure], parity: belief }
    }

    #[inline(always)]
    pub fn add_input(&mut self, simd: S, belief: S::Bytes) {
        let ([first, second, third], magnitude) = (self.least, simd.magnitude(belief));
        self.least = [
            simd.lesser(first, magnitude),
            simd.lesser(second, simd.greater(first, magnitude)),
            simd.lesser(third, simd.greater(second, magnitude)),
        ];
        self.parity = simd.xor(self.parity, belief);
    }

    /// The least reliable input gets the box-plus of the next two. All others get the box-plus of all three.
    #[inline(always)]
    pub fn output(self, simd: S) -> CheckNodeOutput<S::Bytes> {
        let [first, second, third] = self.least;
        let limit = simd.splat_byte(MESSAGE_LIMIT);
        let to_least = box_plus(simd, second, third, KNEES[0]);
        let to_others = box_plus(simd, simd.lesser(first, to_least), simd.greater(first, to_least), KNEES[1]);
        [first, simd.lesser(to_least, limit), simd.lesser(to_others, limit), self.parity]
    }
}

/// The output of a register of check nodes: the least input magnitude, the message magnitudes for that input and for
/// the others, and the product of the signs.
pub type CheckNodeOutput<Bytes> = [Bytes; 4];

/// The check-to-variable message on the edge whose input was `belief`.
#[inline(always)]
pub fn message<S: BeliefSimd>(simd: S, output: CheckNodeOutput<S::Bytes>, belief: S::Bytes) -> S::Bytes {
    let [least, to_least, to_others, parity] = output;
    simd.with_sign(simd.if_equal(simd.magnitude(belief), least, to_least, to_others), simd.xor(parity, belief))
}

/// The magnitude of the LLR of the XOR of two bits: `low` − f(`high` − `low`) + f(`high` + `low`), where f(x) = ln(1
/// + e^−x). With f a straight line, the two terms never take more than half of `low`.
#[inline(always)]
fn box_plus<S: BeliefSimd>(simd: S, low: S::Bytes, high: S::Bytes, knee: u8) -> S::Bytes {
    let correction = simd.shr_bytes(simd.excess(simd.splat_byte(knee), simd.excess(high, low)), 2);
    simd.greater(simd.excess(low, correction), simd.shr_bytes(low, 1))
}
