//! PUCCH resources before dedicated configuration (TS 38.213 §9.2.1).

use crate::common::table::rows;

/// Where a resource lies in frequency.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The PRB of each hop.
    Hops(i64, i64),
    /// The interlace m.
    Interlace(i64),
}

/// One resource of the set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resource {
    /// 0 or 1.
    pub format: i64,
    /// The first symbol.
    pub first_symbol: i64,
    /// The number of symbols.
    pub symbols: i64,
    /// The PRBs.
    pub place: Place,
    /// The initial cyclic shift.
    pub shift: i64,
    /// The OCC's index.
    pub occ: i64,
}

/// r_PUCCH.
pub fn r_pucch(delta_pri: i64, n_cce_0: i64, n_cce: i64) -> i64 {
    2 * n_cce_0 / n_cce + 2 * delta_pri
}

/// Resource `r` of row `index` in a bandwidth part of `size` PRBs, with M `interlaces` if it uses them.
pub fn resource(index: usize, r: i64, size: i64, interlaces: Option<i64>) -> Option<Resource> {
    let table = rows::<i64>(include_str!("tables/common_pucch.txt"));
    let row = table.get(index)?;
    let (mut first_symbol, mut occ) = (row[1], 0);
    let (offset, shifts) = (if row[3] < 0 { size / 4 } else { row[3] }, &row[4..]);
    let n_cs = shifts.len() as i64;
    let (place, entry) = match interlaces {
        None if r / 8 == 0 => (Place::Hops(offset + r / n_cs, size - offset - (1 + r / n_cs)), r % n_cs),
        None => (Place::Hops(size - offset - (1 + (r - 8) / n_cs), offset + (r - 8) / n_cs), (r - 8) % n_cs),
        Some(m) => {
            match index {
                0 if r >= 10 => first_symbol = 9,
                1 | 2 if r == 15 => first_symbol = 9,
                3 | 7 | 11 if r >= 10 => occ = 1,
                15 => return None,
                _ => {}
            }
            (Place::Interlace((offset + r / n_cs) % m), r % n_cs)
        }
    };
    let exists = r <= 15 && !matches!(place, Place::Hops(first, second) if first.min(second) < 0);
    exists.then(|| Resource {
        format: row[0],
        first_symbol,
        symbols: row[2],
        place,
        shift: shifts[entry as usize],
        occ,
    })
}
