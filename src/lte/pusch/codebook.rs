//! Codebook precoding (TS 36.211 §5.3.3A.2).

use std::f32::consts::FRAC_1_SQRT_2;

use crate::error::{Error, check_range};
use crate::signal::codebook::{Column, J, K, M, Matrix, O, P};

const CLAUSE: &str = "TS 36.211 §5.3.3A.2";

/// Closed-loop spatial multiplexing (transmission mode 2). Data and DM-RS are multiplied by a matrix W, its factor
/// included, and the grid has a plane for each antenna port. A receiver needs only an antenna for each layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias("codebook", "TPMI", "MIMO"))]
pub struct Precoding {
    /// P, the antenna ports: 2 or 4.
    pub ports: u8,
    /// The index of W in the codebook for these ports and the grant's layers (Tables 5.3.3A.2-1 to -5).
    pub tpmi: u8,
}

impl Precoding {
    /// The matrix `tpmi` on `ports` antenna ports.
    pub const fn new(ports: u8, tpmi: u8) -> Self {
        Self { ports, tpmi }
    }

    /// W for `layers` layers, 1..=4.
    pub(super) fn matrix(self, layers: u8) -> Result<Matrix, Error> {
        let factor = if self.ports == 2 { FRAC_1_SQRT_2 } else { 0.5 };
        Ok(Matrix::new(self.ports.into(), self.columns(layers)?, factor))
    }

    /// The columns of W without its factor, if the codebook has it.
    pub(super) fn columns(self, layers: u8) -> Result<&'static [Column], Error> {
        let codebook = match (self.ports, layers) {
            (2, 1) => TWO_PORTS_ONE_LAYER.as_flattened(),
            (2, 2) => TWO_PORTS_TWO_LAYERS.as_flattened(),
            (4, 1) => ONE_LAYER.as_flattened(),
            (4, 2) => TWO_LAYERS.as_flattened(),
            (4, 3) => THREE_LAYERS.as_flattened(),
            (4, _) => FOUR_LAYERS.as_flattened(),
            (_, 1 | 2) => return Err(Error::not_allowed("precoding.ports", self.ports, "2 or 4", CLAUSE)),
            _ => return Err(Error::not_allowed("precoding.ports", self.ports, "4 for 3 or 4 layers", CLAUSE)),
        };
        let (tpmi, layers) = (usize::from(self.tpmi), usize::from(layers));
        check_range("precoding.tpmi", tpmi, 0..=codebook.len() / layers - 1, CLAUSE)?;
        Ok(&codebook[tpmi * layers..][..layers])
    }
}

/// Table 5.3.3A.2-1.
#[rustfmt::skip]
static TWO_PORTS_ONE_LAYER: [[Column; 1]; 6] = [
    [[P, P, O, O]], [[P, M, O, O]], [[P, J, O, O]], [[P, K, O, O]], [[P, O, O, O]], [[O, P, O, O]],
];

/// Table 5.3.3A.2-1.
#[rustfmt::skip]
static TWO_PORTS_TWO_LAYERS: [[Column; 2]; 1] = [[[P, O, O, O], [O, P, O, O]]];

/// Table 5.3.3A.2-2.
#[rustfmt::skip]
static ONE_LAYER: [[Column; 1]; 24] = [
    [[P, P, P, M]], [[P, P, J, J]], [[P, P, M, P]], [[P, P, K, K]],
    [[P, J, P, J]], [[P, J, J, P]], [[P, J, M, K]], [[P, J, K, M]],
    [[P, M, P, P]], [[P, M, J, K]], [[P, M, M, M]], [[P, M, K, J]],
    [[P, K, P, K]], [[P, K, J, M]], [[P, K, M, J]], [[P, K, K, P]],
    [[P, O, P, O]], [[P, O, M, O]], [[P, O, J, O]], [[P, O, K, O]],
    [[O, P, O, P]], [[O, P, O, M]], [[O, P, O, J]], [[O, P, O, K]],
];

/// Table 5.3.3A.2-3.
#[rustfmt::skip]
static TWO_LAYERS: [[Column; 2]; 16] = [
    [[P, P, O, O], [O, O, P, K]], [[P, P, O, O], [O, O, P, J]],
    [[P, K, O, O], [O, O, P, P]], [[P, K, O, O], [O, O, P, M]],
    [[P, M, O, O], [O, O, P, K]], [[P, M, O, O], [O, O, P, J]],
    [[P, J, O, O], [O, O, P, P]], [[P, J, O, O], [O, O, P, M]],
    [[P, O, P, O], [O, P, O, P]], [[P, O, P, O], [O, P, O, M]],
    [[P, O, M, O], [O, P, O, P]], [[P, O, M, O], [O, P, O, M]],
    [[P, O, O, P], [O, P, P, O]], [[P, O, O, P], [O, P, M, O]],
    [[P, O, O, M], [O, P, P, O]], [[P, O, O, M], [O, P, M, O]],
];

/// Table 5.3.3A.2-4.
#[rustfmt::skip]
static THREE_LAYERS: [[Column; 3]; 12] = [
    [[P, P, O, O], [O, O, P, O], [O, O, O, P]], [[P, M, O, O], [O, O, P, O], [O, O, O, P]],
    [[P, O, P, O], [O, P, O, O], [O, O, O, P]], [[P, O, M, O], [O, P, O, O], [O, O, O, P]],
    [[P, O, O, P], [O, P, O, O], [O, O, P, O]], [[P, O, O, M], [O, P, O, O], [O, O, P, O]],
    [[O, P, P, O], [P, O, O, O], [O, O, O, P]], [[O, P, M, O], [P, O, O, O], [O, O, O, P]],
    [[O, P, O, P], [P, O, O, O], [O, O, P, O]], [[O, P, O, M], [P, O, O, O], [O, O, P, O]],
    [[O, O, P, P], [P, O, O, O], [O, P, O, O]], [[O, O, P, M], [P, O, O, O], [O, P, O, O]],
];

/// Table 5.3.3A.2-5.
#[rustfmt::skip]
static FOUR_LAYERS: [[Column; 4]; 1] = [[[P, O, O, O], [O, P, O, O], [O, O, P, O], [O, O, O, P]]];
