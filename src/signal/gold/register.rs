//! The shift registers x1 and x2, a word at a time, with a jump to any offset.

/// N_C, the bits discarded at the start.
const DISCARDED: usize = 1600;
/// The length of each register.
const LENGTH: u32 = 31;
/// The period of each register, and the mask of its bits.
const PERIOD: usize = (1 << LENGTH) - 1;
/// The longest single jump.
const REACH: usize = 48 * 1024;

/// A register's impulse response: its packed output from the state of thirty zeros and a one.
type Impulse = [[u8; 8]; REACH / 64 + 2];

type X1 = Register<false>;
type X2 = Register<true>;

static X1_IMPULSE: Impulse = X1::impulse();
static X2_IMPULSE: Impulse = X2::impulse();

/// Yields c(n) in words.
pub(super) struct Generator(X1, X2);

impl Generator {
    #[inline(always)]
    pub(super) fn new(c_init: u32, offset: usize) -> Self {
        let c_init = u64::from(c_init);
        let (x1, x2) = if offset <= REACH - DISCARDED {
            // x1 starts as a one and thirty zeros, which is one step before its impulse response.
            (window(&X1_IMPULSE, offset + DISCARDED - 1), X2::jump(c_init, offset + DISCARDED))
        } else {
            far_states(c_init, offset)
        };
        Self(X1::new(x1), X2::new(x2))
    }

    #[inline(always)]
    pub(super) fn next_word(&mut self) -> u64 {
        self.0.next_word() ^ self.1.next_word()
    }
}

/// The states of x1 and x2 at an offset that takes several jumps.
#[cold]
fn far_states(c_init: u64, offset: usize) -> (u64, u64) {
    let distance = offset % PERIOD + DISCARDED;
    let jumps = std::iter::repeat_n(REACH, distance / REACH).chain([distance % REACH]);
    jumps.fold((1, c_init), |(x1, x2), distance| (X1::jump(x1, distance), X2::jump(x2, distance)))
}

/// The next 128 bits of x1, which has taps 0 and 3, or of x2, which has taps 0 to 3.
struct Register<const IS_X2: bool>([u64; 2]);

impl<const IS_X2: bool> Register<IS_X2> {
    /// Starts from the lowest 31 bits of `state`.
    #[inline(always)]
    const fn new(state: u64) -> Self {
        let state = state & PERIOD as u64;
        // Each round of feedback makes 28 more bits right.
        let first = state | Self::taps_down(state, 1) << LENGTH;
        let first = state | Self::taps_down(first, 1) << LENGTH;
        // This uses the recurrence between chunks of two bits. The second word's high bits depend on its own low bits.
        let partial = Self::taps_down(first, 2) >> 2;
        Self([first, partial ^ Self::taps_up(partial, 2) << 56])
    }

    /// Steps by the recurrence between chunks of four bits.
    #[inline(always)]
    const fn next_word(&mut self) -> u64 {
        let [first, second] = self.0;
        self.0 = [second, Self::taps_down(first, 4) >> 4 ^ Self::taps_up(second, 4) << 48];
        first
    }

    /// The sum of `bits >> tap * chunk` over the taps.
    #[inline(always)]
    const fn taps_down(bits: u64, chunk: u32) -> u64 {
        let pair = bits ^ bits >> chunk;
        if IS_X2 { pair ^ pair >> (2 * chunk) } else { bits ^ bits >> (3 * chunk) }
    }

    /// The sum of `bits << (3 - tap) * chunk` over the taps.
    #[inline(always)]
    const fn taps_up(bits: u64, chunk: u32) -> u64 {
        let pair = bits ^ bits << chunk;
        if IS_X2 { pair ^ pair << (2 * chunk) } else { bits ^ bits << (3 * chunk) }
    }

    const fn impulse() -> Impulse {
        let (mut impulse, mut register) = ([[0; 8]; _], Self::new(1 << (LENGTH - 1)));
        let mut i = 0;
        while i < impulse.len() {
            impulse[i] = register.next_word().to_le_bytes();
            i += 1;
        }
        impulse
    }

    /// The state `distance` ≤ [`REACH`] steps after `state`, each in the lowest 31 bits.
    ///
    /// The output is the impulse response convolved with the 31 input bits that would have produced `state`.
    #[inline(always)]
    fn jump(state: u64, distance: usize) -> u64 {
        let input = (state ^ Self::taps_up(state, 1) << (LENGTH - 3)) & PERIOD as u64;
        let impulse = if IS_X2 { &X2_IMPULSE } else { &X1_IMPULSE };
        carryless_product(input, window(impulse, distance)) >> (LENGTH - 1)
    }
}

/// 64 bits of an impulse response from bit `at` on.
#[inline(always)]
fn window(impulse: &Impulse, at: usize) -> u64 {
    let bytes = bytemuck::pod_read_unaligned(&impulse.as_flattened()[at / 64 * 8..][..16]);
    (u128::from_le_bytes(bytes) >> (at % 64)) as u64
}

/// The low word of the product over GF(2) of `short` < 2^32 and `long`.
///
/// With only every fourth bit kept, an integer product sums at most eight ones a place, so no carry reaches the next.
#[inline(always)]
fn carryless_product(short: u64, long: u64) -> u64 {
    let every_fourth = |bits: u64, first: usize| bits & 0x1111_1111_1111_1111 << (first % 4);
    let mut product = 0;
    for place in 0..4 {
        let mut sum = 0;
        for i in 0..4 {
            sum ^= every_fourth(short, i).wrapping_mul(every_fourth(long, 4 + place - i));
        }
        product |= every_fourth(sum, place);
    }
    product
}
