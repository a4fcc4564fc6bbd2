//! The NR PUSCH's planner and transmitter against the literal reference.

mod draw;
#[cfg(test)]
mod option_tests;
#[cfg(test)]
mod precoding_tests;
pub mod receive;
#[cfg(test)]
mod tests;
mod translate;

use num_complex::{Complex32, Complex64};
use ulphy::Isa;
use ulphy::nr::pusch::{Grant, Payload, Plan, Transmitter};
use ulphy::nr::{Allocation, Carrier, PrbBitmap, RbgSize};
use ulphy_reference::nr_pusch::{Pusch, Undefined, resource_block_groups};

use crate::element_map::assert_same_map;
use crate::{Input, assert_close, assert_same, to_bytes};

/// What the grid holds before a transmission, and keeps outside its allocation.
const UNTOUCHED: Complex32 = Complex32::new(7.0, -7.0);

/// Sends two grants through one transmitter on each instruction set. Now and then a field is wild.
pub fn check(input: &mut Input) {
    let (carrier, grants) = draw_case(input);
    compare(&carrier, &grants, input);
    check_rbg_bitmap(input, &carrier);
}

/// Turns a drawn bitmap into PRBs. Now and then it is empty or too wide.
fn check_rbg_bitmap(input: &mut Input, carrier: &Carrier) {
    let (size, configuration) = input.pick(&[(RbgSize::Config1, 1), (RbgSize::Config2, 2), (RbgSize::Config3, 3)]);
    if carrier.validate().is_err() {
        return assert!(size.allocation(carrier, 1).is_err(), "{carrier:?}");
    }
    let bwp = carrier.bandwidth_part();
    let groups = resource_block_groups(configuration, (carrier.start_crb + bwp.start).into(), bwp.count.into());
    assert_eq!(size.groups(carrier), Ok(groups.len() as u8), "{size:?} {carrier:?}");
    let bitmap = input.int(0..=1u32 << groups.len());
    let bits = format!("{bitmap:0width$b}", width = groups.len());
    let assigned = bits.bytes().zip(&groups).filter(|&(bit, _)| bit == b'1').flat_map(|(_, prbs)| prbs);
    let expected = PrbBitmap::new(assigned.map(|&prb| prb as u16)).ok().filter(|_| bits.len() == groups.len());
    assert_eq!(size.allocation(carrier, bitmap).ok(), expected.map(Allocation::bitmap), "{bits} {size:?} {carrier:?}");
}

fn draw_case(input: &mut Input) -> (Carrier, [Grant; 2]) {
    let mut carrier = draw::carrier(input);
    let mut grants = [(); 2].map(|()| draw::grant(input, &carrier));
    for _ in 0..input.pick(&[0, 0, 0, 0, 0, 1, 1, 3]) {
        draw::disturb(input, &mut carrier, &mut grants[0]);
    }
    (carrier, grants)
}

fn reference(carrier: &Carrier, grant: &Grant) -> Result<Pusch, Undefined> {
    Pusch::new(&translate::config(carrier, grant)?)
}

/// Compares each grant's acceptance, counts, map, codeword and grid, with payloads drawn from `input`.
fn compare(carrier: &Carrier, grants: &[Grant], input: &mut Input) {
    let cases: Vec<Case> = grants.iter().filter_map(|grant| Case::new(carrier, grant, input)).collect();
    let Some(max_layers) = cases.iter().map(|case| case.grant.layers).max() else { return };
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(carrier, max_layers, isa).unwrap();
        for case in &cases {
            case.run(&mut transmitter, (isa, carrier, case.grant));
        }
    }
}

/// Plans a grant both ways and compares the verdicts and counts.
fn plan_both(carrier: &Carrier, grant: &Grant) -> Option<(Plan, Pusch)> {
    let (plan, pusch) = match (Plan::new(carrier, grant), reference(carrier, grant)) {
        (Ok(plan), Ok(pusch)) => (plan, pusch),
        (Err(_), Err(_)) => return None,
        (Ok(_), Err(reason)) => panic!("accepted, though {reason}: {carrier:?} {grant:?}"),
        (Err(error), Ok(_)) => panic!("refused, as {error}: {carrier:?} {grant:?}"),
    };
    let load = pusch.load;
    assert_eq!(
        [
            plan.block_bits(),
            plan.codeword_bits(),
            plan.ack().coded_bits,
            plan.csi1().coded_bits,
            plan.csi2().coded_bits
        ],
        [pusch.block_bits, pusch.placement.sources.len(), load.g_ack, load.g_csi1, load.g_csi2],
        "A, G, G_ACK, G_CSI1 and G_CSI2 of {carrier:?} {grant:?}"
    );
    Some((plan, pusch))
}

/// An accepted grant, its payload and what the reference makes of them.
struct Case {
    grant: Grant,
    plan: Plan,
    /// Data, HARQ-ACK and CSI parts 1 and 2.
    payload: [Vec<u8>; 4],
    codeword: Vec<u8>,
    grid: Vec<Complex64>,
}

impl Case {
    fn new(carrier: &Carrier, grant: &Grant, input: &mut Input) -> Option<Self> {
        let (plan, pusch) = plan_both(carrier, grant)?;
        assert_same_map(&plan.element_map(), &pusch.carried(), (carrier, grant));
        let uci = grant.uci;
        let sizes = [pusch.block_bits, uci.ack_bits.into(), uci.csi1_bits.into(), uci.csi2_bits.into()];
        // The spare bits of each last byte are noise too.
        let bits = sizes.map(|size| input.bits(size.next_multiple_of(8)));
        let codeword = pusch.codeword(std::array::from_fn(|i| &bits[i][..sizes[i]]));
        let untouched = Complex64::new(UNTOUCHED.re.into(), UNTOUCHED.im.into());
        let grid = pusch.grid(&codeword).into_iter().map(|element| element.unwrap_or(untouched)).collect();
        Some(Self {
            grant: *grant,
            plan,
            payload: bits.map(|bits| to_bytes(&bits)),
            codeword: to_bytes(&codeword),
            grid,
        })
    }

    fn run(&self, transmitter: &mut Transmitter, label: impl std::fmt::Debug) {
        let [data, ack, csi1, csi2] = &self.payload;
        let payload = Payload::new(data).with_ack(ack).with_csi(csi1, csi2);
        let mut codeword = vec![0xa5; self.codeword.len()];
        transmitter.codeword(&self.plan, &payload, &mut codeword).unwrap();
        assert_same(&codeword, &self.codeword, &label);

        let mut grid = vec![UNTOUCHED; self.grid.len()];
        assert!(transmitter.transmit(&self.plan, &payload, &mut grid[1..]).is_err(), "a short grid in {label:?}");
        assert!(grid.iter().all(|&element| element == UNTOUCHED), "a refused grid was written in {label:?}");
        transmitter.transmit(&self.plan, &payload, &mut grid).unwrap();
        assert_close(&grid, &self.grid, 2e-5, &label);
    }
}
