//! The codebooks of the PUSCH on 2 and 4 antenna ports (TS 38.211 §6.3.1.5).

use crate::error::{Error, check_range, require};
use crate::nr::carrier::check_layers;
use crate::signal::codebook::{Column, J, K, M, Matrix, O, P};

pub(crate) const CLAUSE: &str = "TS 38.211 §6.3.1.5";

/// Codebook-based transmission. Data, DM-RS and PT-RS are multiplied by a matrix W, its factor included, and the grid
/// has a plane for each antenna port. A receiver needs only an antenna for each layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias("codebook", "TPMI", "MIMO"))]
pub struct Precoding {
    /// ρ, the antenna ports (`nrofSRS-Ports`): 2 or 4.
    pub ports: u8,
    /// The index of W in the table for these ports and the grant's layers and waveform (Tables 6.3.1.5-1 to -7).
    pub tpmi: u8,
}

impl Precoding {
    /// The matrix `tpmi` on `ports` antenna ports.
    pub const fn new(ports: u8, tpmi: u8) -> Self {
        Self { ports, tpmi }
    }

    /// W for `layers` layers, if the codebook has it. Transform precoding has one layer.
    pub(crate) fn weights(self, layers: u8, transform_precoding: bool) -> Result<Weights, Error> {
        let (codebook, _) = table(self.ports, layers, transform_precoding)?;
        let (tpmi, layers) = (usize::from(self.tpmi), usize::from(layers));
        check_range("precoding.tpmi", tpmi, 0..=codebook.len() / layers - 1, CLAUSE)?;
        Ok(Weights { ports: self.ports.into(), columns: &codebook[tpmi * layers..][..layers] })
    }
}

/// `codebookSubset`: which antenna ports the UE can keep in phase, and so which matrices it may be given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CodebookSubset {
    /// Every matrix.
    #[default]
    FullyAndPartialAndNonCoherent,
    /// Those that put a layer on one port, or on ports 0 and 2, or 1 and 3. It needs 4 ports.
    PartialAndNonCoherent,
    /// Those that put each layer on one port.
    NonCoherent,
}

impl CodebookSubset {
    /// The subset's matrices for `layers` layers on `ports` antenna ports, from TPMI 0 up (TS 38.212 Tables
    /// 7.3.1.1.2-2 to -5). The indices are the same with and without transform precoding.
    pub fn precodings(self, ports: u8, layers: u8) -> Result<impl ExactSizeIterator<Item = Precoding>, Error> {
        let (codebook, [non_coherent, partial]) = table(ports, layers, false)?;
        let exists = ports == 4 || self != Self::PartialAndNonCoherent;
        require(exists, "codebook_subset", "may be partially coherent only on 4 ports", "TS 38.214 §6.1.1.1")?;
        let count = match self {
            Self::FullyAndPartialAndNonCoherent => codebook.len() as u8 / layers,
            Self::PartialAndNonCoherent => partial,
            Self::NonCoherent => non_coherent,
        };
        Ok((0..count).map(move |tpmi| Precoding::new(ports, tpmi)))
    }
}

/// A matrix W of a codebook: [`Weights::factor`] times the first `ports` rows of `columns`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weights {
    pub ports: usize,
    /// A column for each layer. Each entry is 0, ±1 or ±j.
    pub columns: &'static [Column],
}

impl Weights {
    /// 1 / factor². Each port that sends has 1/ρ of the power.
    pub fn divisor(self) -> usize {
        self.columns.as_flattened().iter().filter(|&&entry| entry != O).count().max(self.ports)
    }

    pub fn factor(self) -> f32 {
        (self.divisor() as f32).recip().sqrt()
    }

    pub fn matrix(self) -> Matrix {
        Matrix::new(self.ports, self.columns, self.factor())
    }
}

/// The columns of a table's matrices, and how many matrices are non-coherent, and at most partially coherent.
fn table(ports: u8, layers: u8, transform_precoding: bool) -> Result<(&'static [Column], [u8; 2]), Error> {
    check_layers("layers", layers)?;
    Ok(match (ports, layers) {
        (2, 1) => (TWO_PORTS_ONE_LAYER.as_flattened(), [2, 2]),
        (2, 2) => (TWO_PORTS_TWO_LAYERS.as_flattened(), [1, 1]),
        (4, 1) if transform_precoding => (ONE_PRECODED_LAYER.as_flattened(), [4, 12]),
        (4, 1) => (ONE_LAYER.as_flattened(), [4, 12]),
        (4, 2) => (TWO_LAYERS.as_flattened(), [6, 14]),
        (4, 3) => (THREE_LAYERS.as_flattened(), [1, 3]),
        (4, _) => (FOUR_LAYERS.as_flattened(), [1, 3]),
        (_, 1 | 2) => return Err(Error::not_allowed("precoding.ports", ports, "2 or 4", CLAUSE)),
        _ => return Err(Error::not_allowed("precoding.ports", ports, "4 for 3 or 4 layers", CLAUSE)),
    })
}

/// Table 6.3.1.5-1.
#[rustfmt::skip]
static TWO_PORTS_ONE_LAYER: [[Column; 1]; 6] = [
    [[P, O, O, O]], [[O, P, O, O]], [[P, P, O, O]], [[P, M, O, O]], [[P, J, O, O]], [[P, K, O, O]],
];

/// Table 6.3.1.5-2, for transform precoding.
#[rustfmt::skip]
static ONE_PRECODED_LAYER: [[Column; 1]; 28] = [
    [[P, O, O, O]], [[O, P, O, O]], [[O, O, P, O]], [[O, O, O, P]],
    [[P, O, P, O]], [[P, O, M, O]], [[P, O, J, O]], [[P, O, K, O]],
    [[O, P, O, P]], [[O, P, O, M]], [[O, P, O, J]], [[O, P, O, K]],
    [[P, P, P, M]], [[P, P, J, J]], [[P, P, M, P]], [[P, P, K, K]],
    [[P, J, P, J]], [[P, J, J, P]], [[P, J, M, K]], [[P, J, K, M]],
    [[P, M, P, P]], [[P, M, J, K]], [[P, M, M, M]], [[P, M, K, J]],
    [[P, K, P, K]], [[P, K, J, M]], [[P, K, M, J]], [[P, K, K, P]],
];

/// Table 6.3.1.5-3.
#[rustfmt::skip]
static ONE_LAYER: [[Column; 1]; 28] = [
    [[P, O, O, O]], [[O, P, O, O]], [[O, O, P, O]], [[O, O, O, P]],
    [[P, O, P, O]], [[P, O, M, O]], [[P, O, J, O]], [[P, O, K, O]],
    [[O, P, O, P]], [[O, P, O, M]], [[O, P, O, J]], [[O, P, O, K]],
    [[P, P, P, P]], [[P, P, J, J]], [[P, P, M, M]], [[P, P, K, K]],
    [[P, J, P, J]], [[P, J, J, M]], [[P, J, M, K]], [[P, J, K, P]],
    [[P, M, P, M]], [[P, M, J, K]], [[P, M, M, P]], [[P, M, K, J]],
    [[P, K, P, K]], [[P, K, J, P]], [[P, K, M, J]], [[P, K, K, M]],
];

/// Table 6.3.1.5-4.
#[rustfmt::skip]
static TWO_PORTS_TWO_LAYERS: [[Column; 2]; 3] = [
    [[P, O, O, O], [O, P, O, O]], [[P, P, O, O], [P, M, O, O]], [[P, J, O, O], [P, K, O, O]],
];

/// Table 6.3.1.5-5.
#[rustfmt::skip]
static TWO_LAYERS: [[Column; 2]; 22] = [
    [[P, O, O, O], [O, P, O, O]], [[P, O, O, O], [O, O, P, O]],
    [[P, O, O, O], [O, O, O, P]], [[O, P, O, O], [O, O, P, O]],
    [[O, P, O, O], [O, O, O, P]], [[O, O, P, O], [O, O, O, P]],
    [[P, O, P, O], [O, P, O, K]], [[P, O, P, O], [O, P, O, J]],
    [[P, O, K, O], [O, P, O, P]], [[P, O, K, O], [O, P, O, M]],
    [[P, O, M, O], [O, P, O, K]], [[P, O, M, O], [O, P, O, J]],
    [[P, O, J, O], [O, P, O, P]], [[P, O, J, O], [O, P, O, M]],
    [[P, P, P, P], [P, P, M, M]], [[P, P, J, J], [P, P, K, K]],
    [[P, J, P, J], [P, J, M, K]], [[P, J, J, M], [P, J, K, P]],
    [[P, M, P, M], [P, M, M, P]], [[P, M, J, K], [P, M, K, J]],
    [[P, K, P, K], [P, K, M, J]], [[P, K, J, P], [P, K, K, M]],
];

/// Table 6.3.1.5-6.
#[rustfmt::skip]
static THREE_LAYERS: [[Column; 3]; 7] = [
    [[P, O, O, O], [O, P, O, O], [O, O, P, O]],
    [[P, O, P, O], [O, P, O, O], [O, O, O, P]],
    [[P, O, M, O], [O, P, O, O], [O, O, O, P]],
    [[P, P, P, P], [P, M, P, M], [P, P, M, M]],
    [[P, P, J, J], [P, M, J, K], [P, P, K, K]],
    [[P, M, P, M], [P, P, P, P], [P, M, M, P]],
    [[P, M, J, K], [P, P, J, J], [P, M, K, J]],
];

/// Table 6.3.1.5-7.
#[rustfmt::skip]
static FOUR_LAYERS: [[Column; 4]; 5] = [
    [[P, O, O, O], [O, P, O, O], [O, O, P, O], [O, O, O, P]],
    [[P, O, P, O], [P, O, M, O], [O, P, O, P], [O, P, O, M]],
    [[P, O, J, O], [P, O, K, O], [O, P, O, J], [O, P, O, K]],
    [[P, P, P, P], [P, M, P, M], [P, P, M, M], [P, M, M, P]],
    [[P, P, J, J], [P, M, J, K], [P, P, K, K], [P, M, K, J]],
];
