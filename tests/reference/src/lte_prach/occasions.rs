//! Time and frequency structure (§5.7.1).

use crate::common::table::rows;
use crate::common::{Undefined, ensure};

/// Table 4.2-2.
const UL_DL: [&str; 7] =
    ["DSUUUDSUUU", "DSUUDDSUUD", "DSUDDDSUDD", "DSUUUDDDDD", "DSUUDDDDDD", "DSUDDDDDDD", "DSUUUDSUUD"];

/// A random access opportunity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occasion {
    /// n_f, 0 or 1.
    pub frame: usize,
    /// The subframe in which it starts.
    pub subframe: usize,
    /// f_RA.
    pub f_ra: usize,
    /// n_PRB^RA, which may lie outside the cell.
    pub n_prb_ra: i64,
    /// Its place in the table's entry.
    pub resource: usize,
}

/// The format and the opportunities in two frames, in order of time, for FDD or for a `ul_dl` configuration of TDD.
pub fn occasions(
    ul_dl: Option<usize>,
    index: usize,
    n_rb: i64,
    offset: i64,
) -> Result<(usize, Vec<Occasion>), Undefined> {
    let (format, mut all) = match ul_dl {
        None => frame_structure_1(index, offset)?,
        Some(ul_dl) => frame_structure_2(ul_dl, index, n_rb, offset)?,
    };
    all.sort();
    Ok((format, all))
}

fn frame_structure_1(index: usize, offset: i64) -> Result<(usize, Vec<Occasion>), Undefined> {
    let table = rows::<String>(include_str!("tables/fdd_configurations.txt"));
    let row = table.iter().find(|row| row[0] == index.to_string()).ok_or("N/A")?;
    let mut all = Vec::new();
    for frame in 0..if row[2] == "Even" { 1 } else { 2 } {
        for (resource, subframe) in row[3..].iter().enumerate() {
            all.push(Occasion { frame, subframe: subframe.parse().unwrap(), f_ra: 0, n_prb_ra: offset, resource });
        }
    }
    Ok((row[1].parse().unwrap(), all))
}

fn frame_structure_2(ul_dl: usize, index: usize, n_rb: i64, offset: i64) -> Result<(usize, Vec<Occasion>), Undefined> {
    let configurations = rows::<f64>(include_str!("tables/tdd_configurations.txt"));
    let configuration = configurations.iter().find(|row| row[0] == index as f64).ok_or("N/A")?;
    let (format, density) = (configuration[1] as usize, configuration[2]);
    let mut table = include_str!("tables/tdd_resources.txt").lines().map(|line| line.split('|').collect::<Vec<_>>());
    let entry = table.find(|row| row[0].split('/').any(|own| own == index.to_string())).unwrap()[1 + ul_dl];
    ensure(entry != "N/A", "N/A")?;

    let (kinds, mut all) = (UL_DL[ul_dl].as_bytes(), Vec::new());
    let n_sp = kinds.iter().filter(|&&kind| kind == b'S').count();
    for (resource, quadruple) in entry.trim_matches(['(', ')']).split(")(").enumerate() {
        let numbers: Vec<Option<usize>> = quadruple.split(',').map(|number| number.parse().ok()).collect();
        let [f_ra, t_0, t_1] = [0, 1, 2].map(|at| numbers[at].unwrap());
        let of_kind = |kind| (5 * t_1..5 * t_1 + 5).filter(move |&subframe| kinds[subframe] == kind);
        let subframe = numbers[3].map_or(of_kind(b'S').next(), |t_2| of_kind(b'U').nth(t_2)).unwrap();
        for &n_f in [&[0, 1][..], &[0], &[1]][t_0] {
            let f = f_ra as i64;
            let n_prb_ra = match format {
                4 if (n_f % 2 * (2 - n_sp) + t_1) % 2 == 0 => 6 * f,
                4 => n_rb - 6 * (f + 1),
                _ if f % 2 == 0 => offset + 6 * (f / 2),
                _ => n_rb - 6 - offset - 6 * (f / 2),
            };
            all.push(Occasion { frame: n_f, subframe, f_ra, n_prb_ra, resource });
        }
    }
    assert_eq!(all.len() as f64, 2.0 * density, "Tables 5.7.1-3 and 5.7.1-4 disagree on index {index}");
    Ok((format, all))
}
