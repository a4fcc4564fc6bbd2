//! The transmitter: a plan in, resource elements out.

use num_complex::Complex32;

use super::{Grant, Plan};
use crate::error::{Error, check_len};
use crate::lte::Cell;
use crate::signal::sounding::Generator;
use crate::simd::Isa;

/// Makes the SRS in one cell.
///
/// Running a plan allocates nothing, takes no lock and keeps nothing from one grant to the next. One transmitter serves
/// any cell of the same bandwidth and cyclic prefix.
#[derive(Debug)]
pub struct Transmitter {
    cell: Cell,
    generator: Generator,
}

impl Transmitter {
    /// Builds a transmitter on this CPU's fastest path.
    pub fn new(cell: &Cell) -> Result<Self, Error> {
        Self::with_isa(cell, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(cell: &Cell, isa: Isa) -> Result<Self, Error> {
        let plan = warm_up_plan(cell)?;
        let mut transmitter = Self { cell: *cell, generator: Generator::new(isa, cell.subcarriers()) };
        transmitter.transmit(&plan, &mut cell.grid(1)?)?;
        Ok(transmitter)
    }

    /// Writes the REs of each port's comb into `grid`, and no others. If the plan does not sound, it writes nothing.
    ///
    /// `grid` is one subframe of the whole cell with a plane for each port, as [`Cell::grid`] makes it. The ports share
    /// unit power.
    pub fn transmit(&mut self, plan: &Plan, grid: &mut [Complex32]) -> Result<(), Error> {
        self.cell.check_same_grid(&plan.cell)?;
        check_len("grid", grid.len(), plan.grid_len())?;
        self.generator.write(&plan.sounding, self.cell.symbols(), grid);
        Ok(())
    }
}

/// The widest SRS. A constructor runs it once, so that the first real subframe does not wait for code to be paged in.
pub(super) fn warm_up_plan(cell: &Cell) -> Result<Plan, Error> {
    let plan = |c_srs| Plan::new(cell, &Grant::new(c_srs));
    (0..7).find_map(|c_srs| plan(c_srs).ok()).map_or_else(|| plan(7), Ok)
}
