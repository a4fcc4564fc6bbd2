//! The frequency domain resource assignment of type 2 (TS 38.214 §6.1.2.2.3, TS 38.213 §8.3).

use super::{Interlaces, RbSets};
use crate::error::{Error, check_range};
use crate::nr::{Allocation, Carrier, SubcarrierSpacing};
use crate::signal::interlace::InterlaceField;
use crate::signal::riv;

const CLAUSE: &str = "TS 38.214 §6.1.2.2.3";
/// The field's width in a RAR grant on shared spectrum (TS 38.213 Table 8.2-1).
const RAR_BITS: u32 = 12;

/// The frequency domain resource assignment (FDRA) field for interlaces. Its X most significant bits choose the
/// interlaces, and the Y bits below them choose consecutive RB sets.
///
/// ```
/// use ulphy::nr::interlace::{AssignmentField, Interlaces, RbSets};
/// use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
///
/// let sets = RbSets::nominal(&Carrier::new(1, SubcarrierSpacing::Khz30, 106))?;
/// let field = AssignmentField::ue_specific(&sets)?;
/// let allocation = Allocation::interlaced(Interlaces::new(&[0, 3])?, sets.span(0, 2)?);
/// assert_eq!((field.bits(), field.encode(&allocation)?), (7, 0b10010_10));
/// assert_eq!(field.decode(0b10010_10)?, allocation);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "FDRA")]
pub struct AssignmentField {
    form: InterlaceField,
    /// The sets that the field chooses among.
    sets: RbSets,
    /// The padding bits above X, which the UE ignores.
    spare_bits: u32,
}

impl AssignmentField {
    /// The field of DCI 0_1, of DCI 0_0 in a UE-specific search space, and of a configured grant: X + Y bits.
    pub fn ue_specific(sets: &RbSets) -> Result<Self, Error> {
        Self::among(*sets)
    }

    /// The field of DCI 0_0 in a common search space, unless TC-RNTI scrambles it: X bits.
    ///
    /// `cce_crbs` are the CRBs of the PDCCH's lowest CCE. The PUSCH lies in the lowest RB set that holds one of them,
    /// or else in RB set 0.
    pub fn common(sets: &RbSets, cce_crbs: &[u16]) -> Result<Self, Error> {
        Self::among(sets.only(sets.lowest_meeting(cce_crbs).unwrap_or(0))?)
    }

    /// The field of DCI 0_0 with TC-RNTI: X bits.
    ///
    /// The PUSCH lies in the set of the bandwidth part that carried the PRACH, bounded by the nominal guard bands
    /// whatever is configured.
    pub fn tc_rnti(carrier: &Carrier, prach_set: u8) -> Result<Self, Error> {
        let sets = RbSets::nominal_within(carrier)?;
        check_range("prach_set", prach_set, 0..=sets.count() - 1, CLAUSE)?;
        Self::among(sets.only(prach_set)?)
    }

    /// The field of a RAR grant: 12 bits, of which the lowest X are read as with [`AssignmentField::tc_rnti`].
    pub fn rar(carrier: &Carrier, prach_set: u8) -> Result<Self, Error> {
        let field = Self::tc_rnti(carrier, prach_set)?;
        Ok(Self { spare_bits: RAR_BITS - field.bits(), ..field })
    }

    /// The field's width.
    pub fn bits(&self) -> u32 {
        self.spare_bits + self.interlace_bits() + self.set_bits()
    }

    /// X: 6 at 15 kHz and 5 at 30 kHz.
    pub fn interlace_bits(&self) -> u32 {
        self.form.values().end().ilog2() + 1
    }

    /// Y, which is 0 where there is one set to choose.
    pub fn set_bits(&self) -> u32 {
        riv::bits(self.sets.count().into())
    }

    /// The allocation that `value` assigns. The field's last bit is the value's lowest.
    pub fn decode(&self, value: u16) -> Result<Allocation, Error> {
        check_range("assignment", value, 0..=(1 << self.bits()) - 1, CLAUSE)?;
        let x = ((value >> self.set_bits()) % (1 << self.interlace_bits())) as u8;
        let y = (value % (1 << self.set_bits())) as u8;
        check_range("assignment.interlaces", x, self.form.values(), CLAUSE)?;
        check_range("assignment.rb_sets", y, 0..=self.run_count() - 1, CLAUSE)?;
        let (start, count) = self.run(y);
        Ok(Allocation::interlaced(Interlaces::from_mask(self.form.decode(x))?, self.sets.span(start, count)?))
    }

    /// The value that assigns `allocation`, with any spare bits 0.
    pub fn encode(&self, allocation: &Allocation) -> Result<u16, Error> {
        let Allocation::Interlaced { interlaces, span } = *allocation else {
            return Err(Error::conflict("prb", "cannot be contiguous in an assignment of type 2", CLAUSE));
        };
        let rule = match self.form {
            InterlaceField::Bitmap => "must be 0 to 4 at 30 kHz",
            InterlaceField::Riv => "must be consecutive or a set of Table 6.1.2.2.3-1",
        };
        let x = self.form.encode(interlaces.mask()).ok_or(Error::conflict("interlace.indices", rule, CLAUSE))?;
        let mut runs = (0..self.run_count()).map(|y| self.run(y));
        let y = runs.position(|(start, count)| self.sets.span(start, count) == Ok(span));
        let y =
            y.ok_or(Error::conflict("interlace.prb", "must be whole RB sets that this field can assign", CLAUSE))?;
        Ok(u16::from(x) << self.set_bits() | y as u16)
    }

    fn among(sets: RbSets) -> Result<Self, Error> {
        let form = match sets.spacing {
            SubcarrierSpacing::Khz15 => InterlaceField::Riv,
            SubcarrierSpacing::Khz30 => InterlaceField::Bitmap,
            other => return Err(Error::not_allowed("carrier.scs_khz", other.khz(), "15 or 30 for interlaces", CLAUSE)),
        };
        Ok(Self { form, sets, spare_bits: 0 })
    }

    fn run_count(&self) -> u8 {
        riv::count(self.sets.count().into()) as u8
    }

    /// The first set and the count of sets that a valid RIV stands for.
    fn run(&self, value: u8) -> (u8, u8) {
        let (start, count) = riv::decode(self.sets.count().into(), value.into());
        (start as u8, count as u8)
    }
}
