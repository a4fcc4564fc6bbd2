//! The transmitter: a plan in, resource elements out.

use num_complex::Complex32;

use super::bandwidth::BANDWIDTHS;
use super::{Grant, Plan};
use crate::error::{Error, check_len};
use crate::nr::Carrier;
use crate::signal::sounding::Generator;
use crate::simd::Isa;

/// Makes the SRS on one carrier.
///
/// Running a plan allocates nothing, takes no lock and keeps nothing from one grant to the next. One transmitter serves
/// any carrier of the same width and cyclic prefix.
#[derive(Debug)]
pub struct Transmitter {
    carrier: Carrier,
    generator: Generator,
}

impl Transmitter {
    /// Builds a transmitter on this CPU's fastest path.
    pub fn new(carrier: &Carrier) -> Result<Self, Error> {
        Self::with_isa(carrier, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(carrier: &Carrier, isa: Isa) -> Result<Self, Error> {
        let plan = warm_up_plan(carrier)?;
        let mut transmitter = Self { carrier: *carrier, generator: Generator::new(isa, carrier.subcarriers()) };
        transmitter.transmit(&plan, &mut carrier.grid(1)?)?;
        Ok(transmitter)
    }

    /// Writes the REs of each port's comb into `grid`, and no others. If the plan does not sound, it writes nothing.
    ///
    /// `grid` is one slot of the whole carrier with a plane for each port, as [`Carrier::grid`] makes it. The ports share
    /// unit power.
    pub fn transmit(&mut self, plan: &Plan, grid: &mut [Complex32]) -> Result<(), Error> {
        self.carrier.check_same_grid(&plan.carrier)?;
        check_len("grid", grid.len(), plan.grid_len())?;
        self.generator.write(&plan.sounding, self.carrier.symbols(), grid);
        Ok(())
    }
}

/// The widest SRS. A constructor runs it once, so that the first real slot does not wait for code to be paged in.
///
/// A carrier of under 4 PRBs has room for none, so its plan is an empty one.
pub(super) fn warm_up_plan(carrier: &Carrier) -> Result<Plan, Error> {
    carrier.validate()?;
    let whole = Carrier { bwp: None, start_crb: 0, ..*carrier };
    match BANDWIDTHS.iter().rposition(|widths| widths[0] <= carrier.n_prb) {
        Some(c_srs) => Plan::new(&whole, &Grant::new(c_srs as u8)),
        None => {
            let wider = Carrier { n_prb: BANDWIDTHS[0][0], ..whole };
            Ok(Plan { carrier: whole, ..Plan::new(&wider, &Grant::periodic(0, 2, 1))? })
        }
    }
}
