//! The transmitter: a plan and bits in, resource elements out.

use num_complex::Complex32;

use super::codeword::Encoder;
use super::{Format, Payload, Plan, format01, format2, format34};
use crate::bits::labels;
use crate::error::{Error, check_len, require};
use crate::nr::Carrier;
use crate::simd::Isa;

/// Encodes PUCCH transmissions of every format on one carrier.
///
/// It owns every buffer that the widest resource needs, so running a plan allocates nothing, takes no lock and keeps
/// nothing from one grant to the next. One transmitter serves any cell or bandwidth part of the same size and CP.
#[derive(Debug)]
pub struct Transmitter {
    carrier: Carrier,
    encoder: Encoder,
    format01: format01::Writer,
    format2: format2::Writer,
    format34: format34::Writer,
}

impl Transmitter {
    /// Builds a transmitter on this CPU's fastest path.
    pub fn new(carrier: &Carrier) -> Result<Self, Error> {
        Self::with_isa(carrier, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(carrier: &Carrier, isa: Isa) -> Result<Self, Error> {
        carrier.validate()?;
        Ok(Self {
            carrier: *carrier,
            encoder: Encoder::new(isa),
            format01: format01::Writer::new(isa),
            format2: format2::Writer::new(isa),
            format34: format34::Writer::new(isa)?,
        })
    }

    /// Writes the PUCCH with its DM-RS into `grid`: every RE of the PRBs that it uses, and no other.
    ///
    /// `grid` is one layer of one slot of the whole carrier. Every RE has unit mean power.
    pub fn transmit(&mut self, plan: &Plan, payload: &Payload, grid: &mut [Complex32]) -> Result<(), Error> {
        self.check(plan, payload)?;
        check_len("grid", grid.len(), plan.grid_len())?;
        let codeword = plan.parts.as_ref().map_or(&[][..], |parts| self.encoder.encode(plan, parts, payload));
        match plan.grant.resource.format {
            Format::Zero(format) => self.format01.write_format0(plan, format, payload, grid),
            Format::One(format) => self.format01.write_format1(plan, format, payload, grid),
            Format::Two(_) => self.format2.write(plan, codeword, grid),
            Format::Three(_) | Format::Four(_) => self.format34.write(plan, codeword, grid)?,
        }
        Ok(())
    }

    /// Writes the codeword of formats 2 to 4 after scrambling and before spreading, for comparing with another
    /// implementation.
    ///
    /// `bytes` holds [`Plan::codeword_bits`], MSB first, padded with zeros to a whole byte.
    pub fn codeword(&mut self, plan: &Plan, payload: &Payload, bytes: &mut [u8]) -> Result<(), Error> {
        self.check(plan, payload)?;
        check_len("codeword", bytes.len(), plan.codeword_bits().div_ceil(8))?;
        if let Some(parts) = &plan.parts {
            let order = plan.shape.modulation.bits_per_symbol();
            labels::export(&self.encoder.encode(plan, parts, payload)[..plan.codeword_bits() / order], order, bytes);
        }
        Ok(())
    }

    fn check(&self, plan: &Plan, payload: &Payload) -> Result<(), Error> {
        self.carrier.check_same_grid(&plan.carrier)?;
        check_len("uci", payload.uci.len(), plan.grant.uci_bits.div_ceil(8).into())?;
        check_len("csi2", payload.csi2.len(), plan.grant.csi2_bits.div_ceil(8).into())?;
        plan.grant.check_one_kind_of_uci(payload.sr && plan.parts.is_none())?;
        require(
            !payload.sr || plan.parts.is_none(),
            "sr",
            "belongs among the bits of uci in formats 2 to 4",
            "TS 38.212 §6.3.1.1",
        )
    }
}
