//! The choice of code, CRC and segmentation for a payload.

use crate::coding::crc::Polynomial;
use crate::coding::{polar, short};
use crate::describe::explanation::counted;
use crate::error::{Error, check_range};
use crate::signal::Modulation;

/// The largest payload (TS 38.212 §5.2.1).
pub const MAX_BITS: usize = 1706;

/// Far more coded bits than any slot holds; it keeps the arithmetic within 32 bits.
const MAX_CODED_BITS: usize = 1 << 30;

/// The L of the formulas for Q′ and E_UCI: 0, 6 or 11, and one CRC even where there are two code blocks.
pub const fn crc_bits(payload_bits: usize) -> usize {
    if payload_bits <= short::MAX_BITS { 0 } else { polynomial(payload_bits).bits() }
}

/// The CRC of a polar-coded payload (§6.3.1.2.1).
const fn polynomial(payload_bits: usize) -> Polynomial {
    if payload_bits < 20 { Polynomial::Crc6 } else { Polynomial::Crc11 }
}

/// How a payload of A bits becomes E coded bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coding {
    coded_bits: u32,
    payload_bits: u16,
    pub(super) scheme: Scheme,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scheme {
    Short(Modulation),
    /// One code block, or two alike if `segmented`.
    Polar {
        code: polar::Code,
        crc: Polynomial,
        segmented: bool,
    },
}

impl Coding {
    /// Chooses the coding. An error names `field`.
    ///
    /// The specification limits a polar code block to 8192 coded bits, yet gives CSI all of a PUSCH that has no data.
    /// Its procedure is well defined beyond the limit, and is followed there.
    #[inline]
    pub fn new(
        field: &'static str,
        payload_bits: usize,
        coded_bits: usize,
        modulation: Modulation,
    ) -> Result<Self, Error> {
        check_range(field, payload_bits, 1..=MAX_BITS, "TS 38.212 §5.2.1")?;
        if coded_bits > MAX_CODED_BITS {
            return Err(Error::conflict(field, "must have at most 2^30 coded bits", "a limit of this library"));
        }
        let scheme = if payload_bits <= short::MAX_BITS {
            Scheme::Short(modulation)
        } else {
            polar_scheme(field, payload_bits, coded_bits)?
        };
        Ok(Self { coded_bits: coded_bits as u32, payload_bits: payload_bits as u16, scheme })
    }

    /// A.
    #[inline]
    pub fn payload_bits(&self) -> usize {
        self.payload_bits.into()
    }

    /// E, over all code blocks.
    #[inline]
    pub fn coded_bits(&self) -> usize {
        self.coded_bits as usize
    }

    /// The payload with the CRC of each code block.
    pub(crate) fn message_bits(&self) -> usize {
        match self.scheme {
            Scheme::Short(_) => self.payload_bits(),
            Scheme::Polar { crc, segmented, .. } => self.payload_bits() + (1 + usize::from(segmented)) * crc.bits(),
        }
    }

    pub(crate) fn in_words(&self) -> String {
        let code = match (self.scheme, self.payload_bits) {
            (Scheme::Short(_), 1) => "repetition".into(),
            (Scheme::Short(_), 2) => "simplex code".into(),
            (Scheme::Short(_), _) => "Reed-Muller code".into(),
            (Scheme::Polar { code, crc, segmented }, _) => {
                let code_blocks = if segmented { "two code blocks, each with a " } else { "" };
                format!("{code_blocks}CRC of {} bits, polar code of N = {}", crc.bits(), code.mother_bits())
            }
        };
        format!("{} in {}: {code}", counted(self.payload_bits, "bit"), counted(self.coded_bits(), "coded bit"))
    }
}

#[inline]
fn polar_scheme(field: &'static str, payload_bits: usize, coded_bits: usize) -> Result<Scheme, Error> {
    let segmented = payload_bits >= 1013 || (payload_bits >= 360 && coded_bits >= 1088);
    let (code_block_payload, code_block_coded) =
        if segmented { (payload_bits.div_ceil(2), coded_bits / 2) } else { (payload_bits, coded_bits) };
    let crc = polynomial(payload_bits);
    let message_bits = code_block_payload + crc.bits();
    if code_block_coded < polar::Code::min_coded_bits(message_bits) {
        let allowed = "few enough bits to fit, with their CRC and parity-check bits, in the coded bits they are given";
        return Err(Error::not_allowed(field, payload_bits, allowed, "TS 38.212 §5.3.1"));
    }
    Ok(Scheme::Polar { code: polar::Code::new(message_bits, code_block_coded), crc, segmented })
}
