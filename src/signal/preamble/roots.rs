//! The order of the root sequences, and arithmetic modulo their prime length.

/// The length of the long sequences. It alone has an order by table, and restricted sets.
pub const LONG: u16 = 839;
/// That of the short sequences, where they are not made wider for shared spectrum.
pub const SHORT: u16 = 139;

/// The root u with this `logical` index, which is below `len` − 1.
///
/// Every order pairs u with `len` − u. The short sequences take the pairs from u = 1 upwards.
pub fn physical_root(len: u16, logical: u16) -> u16 {
    let first = if len == LONG { LONG_PAIRS[usize::from(logical / 2)] } else { logical / 2 + 1 };
    if logical.is_multiple_of(2) { first } else { len - first }
}

/// d_u: by how many samples a frequency offset of one subcarrier moves the correlation peak of `root`.
pub fn doppler_shift(len: u16, root: u16) -> u16 {
    let p = inverse(len, root);
    p.min(len - p)
}

/// The p for which p · `root` is 1 modulo `len`.
pub(super) fn inverse(len: u16, root: u16) -> u16 {
    if len == LONG { LONG_INVERSES[usize::from(root)] } else { power(root, len - 2, len) }
}

/// `base` to the `exponent`, modulo `modulus`.
pub(super) const fn power(base: u16, mut exponent: u16, modulus: u16) -> u16 {
    let (mut result, mut square, modulus) = (1, base as u32, modulus as u32);
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = result * square % modulus;
        }
        (square, exponent) = (square * square % modulus, exponent / 2);
    }
    result as u16
}

/// A planner may pass over hundreds of roots that have no shift in a restricted set.
static LONG_INVERSES: [u16; LONG as usize] = {
    let (mut inverses, mut root) = ([0; LONG as usize], 1);
    while root < LONG {
        inverses[root as usize] = power(root, LONG - 2, LONG);
        root += 1;
    }
    inverses
};

/// The roots with even logical indices (TS 36.211 Table 5.7.2-4, TS 38.211 Table 6.3.3.1-3).
static LONG_PAIRS: [u16; LONG as usize / 2] = [
    129, 140, 120, 210, 168, 84, 105, 93, 70, 60, 2, 1, 56, 112, 148, 80, 42, 40, 35, 73, 146, 31, 28, 30, 27, 29, 24,
    48, 68, 74, 178, 136, 86, 78, 43, 39, 20, 21, 95, 202, 190, 181, 137, 125, 151, 217, 128, 142, 122, 203, 118, 110,
    89, 103, 61, 55, 15, 14, 12, 23, 34, 37, 46, 207, 179, 145, 130, 223, 228, 227, 132, 133, 143, 135, 161, 201, 173,
    106, 83, 91, 66, 53, 10, 9, 7, 8, 16, 47, 64, 57, 104, 101, 108, 208, 184, 197, 191, 121, 141, 149, 216, 218, 152,
    144, 134, 138, 199, 162, 176, 119, 158, 164, 174, 171, 170, 87, 169, 88, 107, 81, 82, 100, 98, 71, 59, 65, 50, 49,
    26, 17, 13, 6, 5, 33, 51, 75, 99, 96, 97, 166, 172, 175, 187, 163, 185, 200, 114, 189, 115, 194, 195, 192, 182,
    157, 156, 211, 154, 123, 139, 212, 153, 213, 215, 150, 225, 224, 221, 220, 127, 147, 124, 193, 205, 206, 116, 160,
    186, 167, 79, 85, 77, 92, 58, 62, 69, 54, 36, 32, 25, 18, 11, 4, 3, 19, 22, 41, 38, 44, 52, 45, 63, 67, 72, 76, 94,
    102, 90, 109, 165, 111, 209, 204, 117, 188, 159, 198, 113, 183, 180, 177, 196, 155, 214, 126, 131, 219, 222, 226,
    230, 232, 262, 252, 418, 416, 413, 411, 376, 395, 283, 285, 379, 390, 363, 384, 388, 386, 361, 387, 360, 310, 354,
    328, 315, 337, 349, 335, 324, 323, 320, 334, 359, 295, 385, 292, 291, 381, 399, 380, 397, 369, 377, 410, 407, 281,
    414, 247, 277, 271, 272, 264, 259, 237, 239, 244, 243, 275, 278, 250, 246, 417, 248, 394, 393, 370, 365, 300, 299,
    364, 362, 298, 312, 313, 314, 353, 352, 343, 327, 350, 326, 319, 332, 333, 348, 347, 322, 330, 338, 341, 340, 342,
    301, 366, 401, 371, 408, 375, 249, 269, 238, 234, 257, 273, 255, 254, 245, 251, 412, 372, 282, 403, 396, 392, 391,
    382, 389, 294, 297, 311, 344, 345, 318, 331, 325, 321, 346, 339, 351, 306, 289, 400, 378, 374, 415, 270, 241, 231,
    260, 268, 276, 409, 398, 290, 304, 308, 358, 316, 293, 288, 284, 368, 253, 256, 263, 242, 274, 402, 383, 357, 329,
    317, 307, 286, 287, 266, 261, 236, 303, 356, 355, 405, 404, 406, 235, 267, 302, 309, 265, 233, 367, 296, 336, 305,
    373, 280, 279, 419, 240, 258, 229,
];
