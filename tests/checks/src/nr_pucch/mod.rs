//! The NR PUCCH's planner and transmitter against the literal reference.

pub(crate) mod draw;
#[cfg(test)]
mod tests;
mod translate;

use num_complex::{Complex32, Complex64};
use ulphy::Isa;
use ulphy::nr::Carrier;
use ulphy::nr::pucch::{Grant, Payload, Plan, Transmitter};
use ulphy_reference::nr_pucch::{Pucch, Undefined};

use crate::element_map::assert_same_map;
use crate::{Input, assert_close, assert_same, to_bytes};

/// What the grid holds before a transmission, and keeps outside its allocation.
const UNTOUCHED: Complex32 = Complex32::new(7.0, -7.0);

/// Sends three grants through one transmitter on each instruction set. Now and then a field is wild.
pub fn check(input: &mut Input) {
    let (carrier, grants) = draw_case(input);
    compare(&carrier, &grants, input);
}

fn draw_case(input: &mut Input) -> (Carrier, [Grant; 3]) {
    let mut carrier = draw::carrier(input);
    let mut grants = [(); 3].map(|()| draw::grant(input, &carrier));
    for _ in 0..input.pick(&[0, 0, 0, 0, 1, 1, 1, 3]) {
        draw::disturb(input, &mut carrier, &mut grants[0]);
    }
    (carrier, grants)
}

pub(crate) fn reference(carrier: &Carrier, grant: &Grant) -> Result<Pucch, Undefined> {
    Pucch::new(&translate::config(carrier, grant)?)
}

/// Compares each grant's acceptance, counts, map, codeword and grid, with payloads drawn from `input`.
fn compare(carrier: &Carrier, grants: &[Grant], input: &mut Input) {
    let cases: Vec<Case> = grants.iter().filter_map(|grant| Case::new(carrier, grant, input)).collect();
    if cases.is_empty() {
        return;
    }
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(carrier, isa).unwrap();
        for case in &cases {
            case.run(&mut transmitter, (isa, carrier, case.plan.grant(), case.sr));
        }
    }
}

/// Plans a grant both ways and compares the verdicts and counts.
fn plan_both(carrier: &Carrier, grant: &Grant) -> Option<(Plan, Pucch)> {
    let (plan, pucch) = match (Plan::new(carrier, grant), reference(carrier, grant)) {
        (Ok(plan), Ok(pucch)) => (plan, pucch),
        (Err(_), Err(_)) => return None,
        (Ok(_), Err(reason)) => panic!("accepted, though {reason}: {carrier:?} {grant:?}"),
        (Err(error), Ok(_)) => panic!("refused, as {error}: {carrier:?} {grant:?}"),
    };
    let [e_1, e_2] = pucch.coded_bits;
    assert_eq!(
        [plan.prbs().into(), plan.codeword_bits(), plan.csi2_coded_bits()],
        [pucch.prbs(), e_1 + e_2, e_2],
        "the PRBs, E_tot and E_UCI of part 2 of {carrier:?} {grant:?}"
    );
    Some((plan, pucch))
}

/// An accepted grant, its payload and what the reference makes of them.
struct Case {
    plan: Plan,
    /// The jointly coded bits, and CSI part 2.
    payload: [Vec<u8>; 2],
    sr: bool,
    codeword: Vec<u8>,
    grid: Vec<Complex64>,
}

impl Case {
    fn new(carrier: &Carrier, grant: &Grant, input: &mut Input) -> Option<Self> {
        let (plan, pucch) = plan_both(carrier, grant)?;
        assert_same_map(&plan.element_map(), &pucch.carried(), (carrier, grant));
        let sizes = [grant.uci_bits, grant.csi2_bits].map(usize::from);
        // The spare bits of each last byte are noise too.
        let bits = sizes.map(|size| input.bits(size.next_multiple_of(8)));
        let parts = std::array::from_fn(|i| &bits[i][..sizes[i]]);
        let sr = grant.uci_bits <= if grant.repetition.slots > 1 { 0 } else { 2 } && !input.one_in(3);
        let codeword = to_bytes(&pucch.codeword(parts));
        let untouched = Complex64::new(UNTOUCHED.re.into(), UNTOUCHED.im.into());
        let grid = pucch.grid(parts, sr).into_iter().map(|element| element.unwrap_or(untouched)).collect();
        Some(Self { plan, payload: bits.map(|bits| to_bytes(&bits)), sr, codeword, grid })
    }

    fn run(&self, transmitter: &mut Transmitter, label: impl std::fmt::Debug) {
        let payload = Payload::new(&self.payload[0]).with_csi2(&self.payload[1]).with_sr(self.sr);
        let mut grid = vec![UNTOUCHED; self.grid.len()];
        assert!(transmitter.transmit(&self.plan, &payload, &mut grid[1..]).is_err(), "a short grid in {label:?}");
        assert!(grid.iter().all(|&element| element == UNTOUCHED), "a refused grid was written in {label:?}");
        transmitter.transmit(&self.plan, &payload, &mut grid).unwrap();
        assert_close(&grid, &self.grid, 2e-5, &label);

        if !self.codeword.is_empty() {
            let mut codeword = vec![0xa5; self.codeword.len()];
            transmitter.codeword(&self.plan, &payload, &mut codeword).unwrap();
            assert_same(&codeword, &self.codeword, &label);
        }
    }
}
