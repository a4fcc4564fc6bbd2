//! The decoding of UCI fields of both standards: the reference's codewords, and exhaustive search.

mod field;
#[cfg(test)]
mod tests;

use field::{Decoders, Field, Kind};
use ulphy::internals::{lte, nr};
use ulphy::{Isa, Verdict};

use crate::{Input, MODULATIONS};

/// Sends a codeword and then arbitrary LLRs through the same decoders.
pub fn check(input: &mut Input) {
    let mut decoders = Decoders::new(Isa::available());
    let field = draw(input);
    if field.kind == Kind::Nr && field.nr_coding().is_err() {
        return;
    }
    let (payload, top) = (input.bits(field.bits), input.pick(&[1, 7, 127]));
    let magnitudes = input.bytes(field.coded_bits()).into_iter().map(|byte| (byte % top + 1) as i8);
    // What stands in the place of x must not matter.
    let llrs = field.signs(&payload).into_iter().zip(magnitudes).map(|(sign, size)| size * (sign | 1));
    check_noiseless(&mut decoders, field, &payload, &llrs.collect::<Vec<_>>());

    let shift = input.int(0..=7);
    let llrs: Vec<i8> = input.bytes(field.coded_bits()).into_iter().map(|byte| (byte ^ 0x80) as i8 >> shift).collect();
    if field.crc_bits() == 0 {
        let _ = check_likeliest(&mut decoders, field, &llrs);
    } else {
        assert!(matches!(decoders.decode(field, &llrs).0, Verdict::Failed | Verdict::Verified));
    }
}

fn draw(input: &mut Input) -> Field {
    let (kind, bits) = match input.int(0..=7) {
        0 => (Kind::Nr, input.int(1..=24)),
        1..=2 => (Kind::Nr, input.size(12..=nr::uci::MAX_BITS)),
        3 => (Kind::Ack(None), input.int(1..=24)),
        4 => (Kind::Ack(Some(input.int(1..=u8::MAX))), input.int(1..=2)),
        5 => (Kind::Cqi, input.size(1..=200)),
        6 if input.one_in(16) => (Kind::Cqi, input.size(1..=lte::uci::MAX_BITS)),
        6 => (Kind::Ack(None), input.size(1..=128)),
        _ => (Kind::Aul, input.int(26..=27)),
    };
    let modulation = input.pick(&MODULATIONS[usize::from(kind != Kind::Nr)..]);
    let coded_bits = if input.one_in(8) { input.size(0..=2 * bits) } else { bits + 8 + input.size(0..=4000) };
    Field { kind, bits, symbols: coded_bits.div_ceil(modulation.bits_per_symbol()), modulation }
}

fn check_noiseless(decoders: &mut Decoders, field: Field, payload: &[u8], llrs: &[i8]) {
    let block = field.bits + field.crc_bits();
    if field.crc_bits() == 0 {
        if let (verdict, Some(likeliest)) = check_likeliest(decoders, field, llrs) {
            assert_eq!((verdict, &likeliest[..]), (Verdict::Detected, payload), "{field:?}");
        }
    } else if field.kind == Kind::Nr || llrs.len() >= block + if block.is_multiple_of(63) { 32 } else { 0 } {
        // The first stream of the tail-biting code is invertible on its own unless its period, 63, divides the code
        // block.
        assert_eq!(decoders.decode(field, llrs), (Verdict::Verified, payload.to_vec()), "{field:?}");
    }
}

/// Compares a field without a CRC with exhaustive search. Returns the verdict, and the bits if none are as likely.
fn check_likeliest(decoders: &mut Decoders, field: Field, llrs: &[i8]) -> (Verdict, Option<Vec<u8>>) {
    let (verdict, bits) = decoders.decode(field, llrs);
    let correlate = |signs: &[i8]| signs.iter().zip(llrs).map(|(&a, &b)| i32::from(a) * i32::from(b)).sum::<i32>();
    let zero = field.signs(&vec![0; field.bits]);
    // Each bit flips a set of coded bits. LLRs that the same bits flip are summed, so the search is short.
    let mut columns = vec![0u32; llrs.len()];
    for k in 0..field.bits {
        let unit: Vec<u8> = (0..field.bits).map(|i| (i == k).into()).collect();
        for (at, sign) in field.signs(&unit).into_iter().enumerate() {
            columns[at] |= u32::from(sign != zero[at]) << k;
        }
    }
    let mut sums = std::collections::BTreeMap::new();
    for (at, &column) in columns.iter().enumerate() {
        *sums.entry(column).or_insert(0) += i32::from(zero[at]) * i32::from(llrs[at]);
    }
    // No coded bit depends on both halves of a field of more than 11 bits.
    let half = if field.bits > 11 { field.bits.div_ceil(2) } else { field.bits };
    let (mut best, mut unique) = (0, true);
    for (first, count) in [(0, half), (half, field.bits - half)] {
        let part: Vec<(u32, i32)> = sums
            .iter()
            .map(|(column, &sum)| (column >> first & ((1 << count) - 1), sum))
            .filter(|x| x.0 != 0)
            .collect();
        let correlation = |message: u32| -> i32 {
            part.iter().map(|&(column, sum)| if (column & message).count_ones() % 2 == 1 { -sum } else { sum }).sum()
        };
        let all: Vec<i32> = (0..1 << count).map(correlation).collect();
        let peak = all.iter().copied().max().unwrap_or(0);
        best += peak;
        unique &= all.iter().filter(|&&correlation| correlation == peak).count() == 1;
    }
    assert_eq!(correlate(&field.signs(&bits)), best, "not the likeliest bits in {field:?}");
    let blank = zero.iter().zip(llrs).all(|(&sign, &value)| sign == 0 || value == 0);
    assert_eq!(verdict == Verdict::Failed, blank, "{field:?}");
    assert!(verdict != Verdict::Verified && (unique || verdict != Verdict::Detected), "{verdict:?} in {field:?}");
    (verdict, unique.then_some(bits))
}
