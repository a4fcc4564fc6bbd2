//! The LTE PUCCH's planner and transmitter against the literal reference.

mod draw;
pub mod receive;
#[cfg(test)]
mod reception_tests;
#[cfg(test)]
mod tests;

use num_complex::{Complex32, Complex64};
use ulphy::lte::Cell;
use ulphy::lte::pucch::{Format, Grant, Payload, Plan, Transmitter};
use ulphy::{CyclicPrefix, Isa};
use ulphy_reference::common::Carried;
use ulphy_reference::lte_pucch::{Pucch, Uci};

use crate::element_map::assert_same_map;
use crate::{Input, assert_close, assert_same, to_bytes};

/// What the grid holds before a transmission, and keeps outside its PRBs.
const UNTOUCHED: Complex32 = Complex32::new(7.0, -7.0);

/// Sends three grants through one transmitter on each instruction set. Now and then a field is wild.
pub fn check(input: &mut Input) {
    let mut cell = draw::cell(input);
    let mut grants = [(); 3].map(|()| {
        let config = draw::config(input);
        draw::grant(input, &cell, config)
    });
    for _ in 0..input.pick(&[0, 0, 1, 1, 3]) {
        draw::disturb(input, &mut cell, &mut grants[0]);
    }
    compare(&cell, &grants, input);
}

/// Compares each grant's acceptance, PRBs, map, codeword and grid, and returns how many were accepted.
fn compare(cell: &Cell, grants: &[Grant], input: &mut Input) -> usize {
    let cases: Vec<_> = grants.iter().filter_map(|grant| Sent::new(cell, grant, input)).collect();
    for isa in Isa::available().filter(|_| !cases.is_empty()) {
        let mut transmitter = Transmitter::with_isa(cell, isa).unwrap();
        cases.iter().for_each(|case| case.assert_transmitted(&mut transmitter, (isa, case.plan, &case.uci)));
    }
    cases.len()
}

fn translate(cell: &Cell, grant: &Grant) -> Pucch {
    Pucch {
        n_id_cell: cell.id.into(),
        n_rb_ul: cell.n_prb.into(),
        extended: cell.cyclic_prefix == CyclicPrefix::Extended,
        subframe: grant.subframe.into(),
        n_rnti: grant.rnti.into(),
        format: grant.format.to_string(),
        n_pucch: grant.resource.into(),
        delta_shift: grant.config.delta_pucch_shift.into(),
        n_cs_1: grant.config.n_cs_an.into(),
        n_rb_2: grant.config.n_rb_cqi.into(),
        group_hopping: grant.config.group_hopping,
        n_id_pucch: grant.config.n_id.map(usize::from),
        shortened: grant.srs,
        o_ack: grant.ack_bits.into(),
        o_sr: grant.sr_occasion.into(),
        o_csi: grant.cqi_bits.into(),
    }
}

/// Plans a grant both ways, and compares the verdicts and the PRBs.
fn plan_both(cell: &Cell, grant: &Grant) -> Option<(Plan, Pucch)> {
    let pucch = translate(cell, grant);
    let plan = match (Plan::new(cell, grant), pucch.check()) {
        (Ok(plan), Ok(())) => plan,
        (Err(_), Err(_)) => return None,
        (Ok(_), Err(reason)) => panic!("accepted, though {reason}: {cell:?} {grant:?}"),
        (Err(error), Ok(())) => panic!("refused, as {error}: {cell:?} {grant:?}"),
    };
    assert_eq!(plan.prbs().map(usize::from), [pucch.n_prb(0), pucch.n_prb(1)], "{plan:?}");
    Some((plan, pucch))
}

/// An accepted grant, its payload and what the reference makes of them.
struct Sent {
    plan: Plan,
    uci: Uci,
    /// HARQ-ACK and CSI, with noise in the spare bits of each last byte.
    bytes: [Vec<u8>; 2],
    codeword: Vec<u8>,
    grid: Vec<Option<(Carried, Complex64)>>,
}

impl Sent {
    fn new(cell: &Cell, grant: &Grant, input: &mut Input) -> Option<Self> {
        let (plan, pucch) = plan_both(cell, grant)?;
        let [ack, csi] = [pucch.o_ack, pucch.o_csi].map(|size| input.bits(size.next_multiple_of(8)));
        let sr = (grant.sr_occasion || grant.format == Format::One) && !input.one_in(3);
        let uci = Uci { ack: ack[..pucch.o_ack].to_vec(), sr, csi: csi[..pucch.o_csi].to_vec() };
        let (codeword, grid) = (pucch.codeword(&uci), pucch.grid(&uci));
        Some(Self { plan, uci, bytes: [to_bytes(&ack), to_bytes(&csi)], codeword, grid })
    }

    /// The grid, with `elsewhere` outside the PUCCH.
    fn values(&self, elsewhere: Complex64) -> Vec<Complex64> {
        self.grid.iter().map(|element| element.map_or(elsewhere, |(_, value)| value)).collect()
    }

    fn assert_transmitted(&self, transmitter: &mut Transmitter, label: impl std::fmt::Debug) {
        let carried: Vec<_> = self.grid.iter().map(|element| element.map(|(carried, _)| carried)).collect();
        assert_same_map(&self.plan.element_map(), &carried, &label);
        let payload = Payload::default().with_ack(&self.bytes[0]).with_sr(self.uci.sr).with_cqi(&self.bytes[1]);
        let mut grid = vec![UNTOUCHED; self.grid.len()];
        assert!(transmitter.transmit(&self.plan, &payload, &mut grid[1..]).is_err(), "a short grid in {label:?}");
        assert!(grid.iter().all(|&element| element == UNTOUCHED), "a refused grid was written in {label:?}");
        transmitter.transmit(&self.plan, &payload, &mut grid).unwrap();
        assert_close(&grid, &self.values(Complex64::new(UNTOUCHED.re.into(), UNTOUCHED.im.into())), 1e-5, &label);

        assert_eq!(self.plan.codeword_bits(), self.codeword.len(), "{label:?}");
        let mut codeword = vec![0xa5; self.codeword.len().div_ceil(8)];
        transmitter.codeword(&self.plan, &payload, &mut codeword).unwrap();
        assert_same(&codeword, &to_bytes(&self.codeword), &label);
    }
}
