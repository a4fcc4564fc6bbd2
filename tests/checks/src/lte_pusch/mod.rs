//! The LTE PUSCH's planner and transmitter against the literal reference.

mod draw;
#[cfg(test)]
mod mode_tests;
pub mod receive;
#[cfg(test)]
mod tests;
mod translate;

use num_complex::{Complex32, Complex64};
use ulphy::Isa;
use ulphy::lte::Cell;
use ulphy::lte::pusch::{Grant, Overflow, Payload, Plan, Transmitter};
use ulphy_reference::lte_pusch::Pusch;

use crate::element_map::assert_same_map;
use crate::{Input, assert_close, assert_same, to_bytes};

/// What the grid holds before a transmission, and keeps outside its allocation.
const UNTOUCHED: Complex32 = Complex32::new(7.0, -7.0);

/// Sends two grants through one transmitter on each instruction set. Now and then a field is wild.
pub fn check(input: &mut Input) {
    let (cell, grants) = draw_case(input);
    compare(&cell, &grants, input);
}

fn draw_case(input: &mut Input) -> (Cell, [Grant; 2]) {
    let mut cell = draw::cell(input);
    let mut grants = [(); 2].map(|()| draw::grant(input, &cell));
    for _ in 0..input.pick(&[0, 0, 0, 0, 0, 1, 1, 3]) {
        draw::disturb(input, &mut cell, &mut grants[0]);
    }
    (cell, grants)
}

/// Compares each grant's acceptance, counts, map, codewords and grid, with payloads drawn from `input`.
fn compare(cell: &Cell, grants: &[Grant], input: &mut Input) {
    let cases: Vec<Case> = grants.iter().filter_map(|grant| Case::new(cell, grant, input)).collect();
    let Some(max_layers) = cases.iter().map(|case| case.layers).max() else { return };
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(cell, max_layers as u8, isa).unwrap();
        for case in &cases {
            case.run(&mut transmitter, (isa, cell, case.grant));
        }
    }
}

/// Plans a grant both ways and compares the verdicts and counts.
fn plan_both(cell: &Cell, grant: &Grant) -> Option<(Plan, Pusch)> {
    let plan = Plan::new(cell, grant);
    let pusch = translate::config(cell, grant, plan.as_ref().ok()).and_then(Pusch::new);
    let (plan, pusch) = match (plan, pusch) {
        (Ok(plan), Ok(pusch)) => (plan, pusch),
        (Err(_), Err(_)) => return None,
        // The TBS tables have tests of their own.
        (Err(error), Ok(_)) if error.field() == "mcs.index" => return None,
        (Ok(_), Err(reason)) => panic!("accepted, though {reason}: {cell:?} {grant:?}"),
        (Err(error), Ok(_)) => panic!("refused, as {error}: {cell:?} {grant:?}"),
    };
    assert_eq!(
        (usize::from(plan.ports()), plan.lowest_prbs().map(usize::from)),
        (pusch.config.ports(), [0, 1].map(|slot| pusch.config.prbs(slot)[0])),
        "the ports and the lowest PRBs of {cell:?} {grant:?}"
    );
    let (load, matrix) = (pusch.load, pusch.matrix);
    assert_eq!(
        [usize::from(plan.layers()), usize::from(plan.data_symbols())],
        [pusch.config.layers(), matrix.columns],
        "the layers and N_symb of {cell:?} {grant:?}"
    );
    assert_eq!(
        [plan.ack(), plan.ri(), plan.cqi(), plan.aul_uci()].map(|share| [share.wanted, share.elements, share.surplus]),
        [load.ack, load.ri, load.cqi, load.aul_uci].map(|share| [share.wanted, share.symbols, share.surplus]),
        "the first term, Q′ and the surplus of HARQ-ACK, RI, CQI and AUL-UCI of {cell:?} {grant:?}"
    );
    for (q, codeword) in pusch.config.codewords.iter().enumerate() {
        let m_bit = matrix.rows * matrix.columns * codeword.qm * codeword.layers;
        assert_eq!(
            [plan.block_bits(q), plan.data_bits(q), plan.codeword_bits(q)],
            [codeword.block.map_or(0, |block| block.bits), pusch.g(q), m_bit],
            "A, G and M_bit of codeword {q} of {cell:?} {grant:?}"
        );
    }
    Some((plan, pusch))
}

/// An accepted grant, its payload and what the reference makes of them.
struct Case {
    grant: Grant,
    plan: Plan,
    layers: usize,
    /// The two transport blocks, HARQ-ACK, RI and CQI.
    payload: [Vec<u8>; 5],
    /// The bits of an empty entry are `None`.
    codewords: Vec<Vec<Option<u8>>>,
    grid: Vec<Complex64>,
}

impl Case {
    fn new(cell: &Cell, grant: &Grant, input: &mut Input) -> Option<Self> {
        let (plan, pusch) = plan_both(cell, grant)?;
        assert_same_map(&plan.element_map(), &pusch.carried(), (cell, grant));
        let (config, [ack, ri, cqi]) = (&pusch.config, pusch.config.control.bits);
        let block_bits = |q: usize| config.codewords.get(q).and_then(|codeword| codeword.block).map_or(0, |b| b.bits);
        let sizes = [block_bits(0), block_bits(1), ack, ri, cqi];
        // The spare bits of each last byte are noise too.
        let bits = sizes.map(|size| input.bits(size.next_multiple_of(8)));
        let codewords: Vec<_> = (0..config.codewords.len())
            .map(|q| pusch.codeword(q, [q, 2, 3, 4].map(|i| &bits[i][..sizes[i]])))
            .collect();
        let filled = codewords.iter().flatten().all(Option::is_some);
        assert!(filled || grant.uci.overflow == Overflow::Drop, "a cell is empty in {cell:?} {grant:?}");

        let untouched = Complex64::new(UNTOUCHED.re.into(), UNTOUCHED.im.into());
        let grid = pusch.grid(&codewords).into_iter().map(|element| element.unwrap_or(untouched)).collect();
        let payload = bits.map(|bits| to_bytes(&bits));
        Some(Self { grant: *grant, plan, layers: config.layers(), payload, codewords, grid })
    }

    /// Compares the codewords and the grid, and returns the library's grid.
    fn run(&self, transmitter: &mut Transmitter, label: impl std::fmt::Debug) -> Vec<Complex32> {
        let [data, second_data, ack, ri, cqi] = &self.payload;
        let payload = Payload::new(data).with_second_data(second_data).with_ack(ack).with_csi(ri, cqi);
        for (q, bits) in self.codewords.iter().enumerate() {
            let expected = to_bytes(&bits.iter().map(|bit| bit.unwrap_or(0)).collect::<Vec<u8>>());
            let mut codeword = vec![0xa5; expected.len()];
            transmitter.codeword(&self.plan, &payload, q, &mut codeword).unwrap();
            assert_same(&codeword, &expected, (q, &label));
        }

        let mut grid = vec![UNTOUCHED; self.grid.len()];
        assert!(transmitter.transmit(&self.plan, &payload, &mut grid[1..]).is_err(), "a short grid in {label:?}");
        assert!(grid.iter().all(|&element| element == UNTOUCHED), "a refused grid was written in {label:?}");
        transmitter.transmit(&self.plan, &payload, &mut grid).unwrap();
        assert_close(&grid, &self.grid, 2e-5, &label);
        grid
    }
}
