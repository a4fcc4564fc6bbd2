//! Forward DFTs of 2 to 10 points, one in each lane.

use std::f32::consts::FRAC_1_SQRT_2;

use num_complex::Complex32;

use crate::simd::{Split, SplitSimd};

pub(super) const MAX_RADIX: usize = 10;

/// Each radix with its rough cost in vector operations a point.
pub(super) const RADICES: [(usize, f32); 8] =
    [(2, 2.0), (3, 4.0), (4, 4.0), (5, 6.4), (6, 6.0), (8, 6.8), (9, 9.8), (10, 8.4)];

/// Calls `$function::<_, R>(…)` with the constant for one of [`RADICES`].
macro_rules! with_radix {
    ($radix:expr, $function:ident($($argument:expr),*)) => {
        match $radix {
            2 => $function::<_, 2>($($argument),*),
            3 => $function::<_, 3>($($argument),*),
            4 => $function::<_, 4>($($argument),*),
            5 => $function::<_, 5>($($argument),*),
            6 => $function::<_, 6>($($argument),*),
            8 => $function::<_, 8>($($argument),*),
            9 => $function::<_, 9>($($argument),*),
            _ => $function::<_, 10>($($argument),*),
        }
    };
}
pub(super) use with_radix;

/// Takes `R` points from `x`, and then gives each result to `y`; `R` is one of [`RADICES`].
///
/// Points are fetched late and results handed on early, because the compiler keeps this order and registers are few.
#[inline(always)]
pub(crate) fn butterfly<S: SplitSimd, const R: usize>(
    simd: S,
    x: impl Fn(usize) -> Split<S>,
    mut y: impl FnMut(usize, Split<S>),
) {
    macro_rules! give {
        ($($index:literal),* = $results:expr) => {{
            let mut results = $results.into_iter();
            $(y($index, results.next().expect("a result for each index"));)*
        }};
    }
    let ops = Ops(simd);
    match R {
        2 => give!(0, 1 = ops.two(x(0), x(1))),
        3 => give!(0, 1, 2 = ops.three(x(0), x(1), x(2))),
        4 => give!(0, 1, 2, 3 = ops.four(x(0), x(1), x(2), x(3))),
        5 => give!(0, 1, 2, 3, 4 = ops.five([x(0), x(1), x(2), x(3), x(4)])),
        // Coprime factors need no twiddles (Good and Thomas).
        6 => {
            let (a, b, c) = (ops.two(x(0), x(3)), ops.two(x(2), x(5)), ops.two(x(4), x(1)));
            give!(0, 4, 2 = ops.three(a[0], b[0], c[0]));
            give!(3, 1, 5 = ops.three(a[1], b[1], c[1]));
        }
        8 => {
            let (even, odd) = (ops.four(x(0), x(2), x(4), x(6)), ops.four(x(1), x(3), x(5), x(7)));
            give!(0, 4 = ops.two(even[0], odd[0]));
            give!(2, 6 = ops.two_turned(even[2], odd[2]));
            // A rotation by −45° is (1 − j)/√2, and the √2 goes into the last step.
            let first = ops.two_turned(odd[1], odd[1])[0];
            give!(1, 5 = [ops.plus(even[1], FRAC_1_SQRT_2, first), ops.plus(even[1], -FRAC_1_SQRT_2, first)]);
            give!(3, 7 = ops.two_turned_by(even[3], FRAC_1_SQRT_2, ops.two_turned(odd[3], odd[3])[0]));
        }
        9 => {
            const W1: Complex32 = Complex32::new(0.766_044_44, -0.642_787_64);
            const W2: Complex32 = Complex32::new(0.173_648_18, -0.984_807_7);
            const W4: Complex32 = Complex32::new(-0.939_692_6, -0.342_020_15);
            let (a, b, c) = (ops.three(x(0), x(3), x(6)), ops.three(x(1), x(4), x(7)), ops.three(x(2), x(5), x(8)));
            give!(0, 3, 6 = ops.three(a[0], b[0], c[0]));
            give!(1, 4, 7 = ops.three(a[1], rotate(simd, b[1], W1), rotate(simd, c[1], W2)));
            give!(2, 5, 8 = ops.three(a[2], rotate(simd, b[2], W2), rotate(simd, c[2], W4)));
        }
        _ => {
            let (a, b, c) = (ops.two(x(0), x(5)), ops.two(x(2), x(7)), ops.two(x(4), x(9)));
            let (d, e) = (ops.two(x(6), x(1)), ops.two(x(8), x(3)));
            give!(0, 6, 2, 8, 4 = ops.five([a[0], b[0], c[0], d[0], e[0]]));
            give!(5, 1, 7, 3, 9 = ops.five([a[1], b[1], c[1], d[1], e[1]]));
        }
    }
}

#[inline(always)]
pub(super) fn multiply<S: SplitSimd>(simd: S, [re, im]: Split<S>, [by_re, by_im]: Split<S>) -> Split<S> {
    [simd.mul_sub_from(im, by_im, simd.mul(re, by_re)), simd.mul_add(re, by_im, simd.mul(im, by_re))]
}

#[inline(always)]
pub(crate) fn rotate<S: SplitSimd>(simd: S, x: Split<S>, by: Complex32) -> Split<S> {
    multiply(simd, x, [simd.splat(by.re), simd.splat(by.im)])
}

#[derive(Clone, Copy)]
struct Ops<S>(S);

impl<S: SplitSimd> Ops<S> {
    #[inline(always)]
    fn two(self, a: Split<S>, b: Split<S>) -> [Split<S>; 2] {
        let simd = self.0;
        [[simd.add(a[0], b[0]), simd.add(a[1], b[1])], [simd.sub(a[0], b[0]), simd.sub(a[1], b[1])]]
    }

    /// a − j·b and a + j·b.
    #[inline(always)]
    fn two_turned(self, a: Split<S>, b: Split<S>) -> [Split<S>; 2] {
        let simd = self.0;
        [[simd.add(a[0], b[1]), simd.sub(a[1], b[0])], [simd.sub(a[0], b[1]), simd.add(a[1], b[0])]]
    }

    /// a + k·b.
    #[inline(always)]
    fn plus(self, a: Split<S>, k: f32, b: Split<S>) -> Split<S> {
        let (simd, k) = (self.0, self.0.splat(k));
        [simd.mul_add(b[0], k, a[0]), simd.mul_add(b[1], k, a[1])]
    }

    /// a − j·k·b and a + j·k·b.
    #[inline(always)]
    fn two_turned_by(self, a: Split<S>, k: f32, b: Split<S>) -> [Split<S>; 2] {
        let (simd, k) = (self.0, self.0.splat(k));
        [
            [simd.mul_add(b[1], k, a[0]), simd.mul_sub_from(b[0], k, a[1])],
            [simd.mul_sub_from(b[1], k, a[0]), simd.mul_add(b[0], k, a[1])],
        ]
    }

    #[inline(always)]
    fn three(self, a: Split<S>, b: Split<S>, c: Split<S>) -> [Split<S>; 3] {
        const SIN_120: f32 = 0.866_025_4;
        let [sum, difference] = self.two(b, c);
        let [y1, y2] = self.two_turned_by(self.plus(a, -0.5, sum), SIN_120, difference);
        [self.two(a, sum)[0], y1, y2]
    }

    #[inline(always)]
    fn four(self, a: Split<S>, b: Split<S>, c: Split<S>, d: Split<S>) -> [Split<S>; 4] {
        let ([even_sum, even_difference], [odd_sum, odd_difference]) = (self.two(a, c), self.two(b, d));
        let ([y0, y2], [y1, y3]) = (self.two(even_sum, odd_sum), self.two_turned(even_difference, odd_difference));
        [y0, y1, y2, y3]
    }

    #[inline(always)]
    fn five(self, x: [Split<S>; 5]) -> [Split<S>; 5] {
        const COS_72: f32 = 0.309_017;
        const COS_144: f32 = -0.809_017;
        const SIN_72: f32 = 0.951_056_54;
        const SIN_144_OVER_72: f32 = 0.618_034;
        let ([outer_sum, outer_difference], [inner_sum, inner_difference]) =
            (self.two(x[1], x[4]), self.two(x[2], x[3]));
        let first = self.plus(self.plus(x[0], COS_72, outer_sum), COS_144, inner_sum);
        let second = self.plus(self.plus(x[0], COS_144, outer_sum), COS_72, inner_sum);
        let [y1, y4] =
            self.two_turned_by(first, SIN_72, self.plus(outer_difference, SIN_144_OVER_72, inner_difference));
        let [y3, y2] =
            self.two_turned_by(second, SIN_72, self.plus(inner_difference, -SIN_144_OVER_72, outer_difference));
        [self.two(self.two(x[0], outer_sum)[0], inner_sum)[0], y1, y2, y3, y4]
    }
}
