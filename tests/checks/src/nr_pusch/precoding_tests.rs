//! The codebooks.

use ulphy::Modulation;
use ulphy::nr::SubcarrierSpacing;
use ulphy::nr::pusch::{CodebookSubset, Precoding, Ptrs};
use ulphy_reference::nr_pusch::precoding_matrix;

use super::tests::{compare_valid, grant};
use super::*;

/// Each table's ports and layers, and whether it is for transform precoding.
const TABLES: [(u8, u8, bool); 7] =
    [(2, 1, false), (4, 1, true), (4, 1, false), (2, 2, false), (4, 2, false), (4, 3, false), (4, 4, false)];

#[test]
fn all_99_matrices_match_on_data_dmrs_and_ptrs() {
    let mut grants = Vec::new();
    for (ports, layers, transform_precoding) in TABLES {
        for precoding in CodebookSubset::default().precodings(ports, layers).unwrap() {
            let mut grant = grant(1, Modulation::Qam16, 500.0);
            (grant.layers, grant.transform_precoding, grant.precoding) = (layers, transform_precoding, Some(precoding));
            (grant.symbols.count, grant.ptrs.insert(Ptrs::default()).time_density) = (4, 2);
            grants.push(grant);
        }
    }
    assert_eq!(grants.len(), 99);
    compare_valid(&Carrier::new(1, SubcarrierSpacing::Khz30, 1), &grants);
}

#[test]
fn a_symbol_of_several_pieces_matches() {
    let mut wide = grant(70, Modulation::Qam256, 900.0);
    (wide.layers, wide.symbols.count, wide.precoding) = (4, 4, Some(Precoding::new(4, 4)));
    let mut scattered = wide;
    scattered.allocation = Allocation::bitmap(PrbBitmap::new((1..36).chain([37]).chain(40..70)).unwrap());
    compare_valid(&Carrier::new(1, SubcarrierSpacing::Khz30, 70), &[wide, scattered]);
}

#[test]
fn a_subset_holds_the_matrices_that_need_no_more_coherence() {
    for (ports, layers, transform_precoding) in TABLES {
        let matrices =
            (0..).map_while(|tpmi| precoding_matrix(ports.into(), layers.into(), transform_precoding, tpmi).ok());
        let widest_layer = |w: Vec<Vec<Complex64>>| {
            (0..layers.into()).map(|j: usize| w.iter().filter(|row| row[j] != Complex64::ZERO).count()).max().unwrap()
        };
        let widths: Vec<usize> = matrices.map(widest_layer).collect();
        for (subset, most) in [(CodebookSubset::NonCoherent, 1), (CodebookSubset::PartialAndNonCoherent, 2)] {
            let expected =
                (0..).zip(&widths).filter(|&(_, &width)| width <= most).map(|(tpmi, _)| Precoding::new(ports, tpmi));
            let expected = (ports == 4 || most == 1).then(|| Vec::from_iter(expected));
            assert_eq!(subset.precodings(ports, layers).ok().map(Vec::from_iter), expected, "{subset:?}");
        }
    }
}
