//! The NR PUSCH's receiver on the literal reference's grids.

use num_complex::Complex64;
use ulphy::nr::Carrier;
use ulphy::nr::pusch::{CgUci, Grant, Plan, Receiver, Reception, Share};
use ulphy::{Element, HarqBuffer, Isa, Verdict};

use super::{Case, UNTOUCHED, draw};
use crate::Input;
use crate::air::{assert_field, propagate, rubbish};

/// Receives rubbish and then a reference grid, on each instruction set. The receiver learns the size of CSI part 2
/// and the CG-UCI from the signal.
pub fn check(input: &mut Input) {
    round_trip(input);
}

/// Returns whether a transport block had to be decoded.
fn round_trip(input: &mut Input) -> bool {
    let carrier = draw::carrier(input);
    let mut grant = draw::grant(input, &carrier);
    if !input.one_in(3) {
        grant.ulsch.iter_mut().for_each(|ulsch| (ulsch.rv, ulsch.limited_buffer_bits) = (0, None));
    }
    let Some(case) = Case::new(&carrier, &grant, input) else { return false };
    // The planes of the grid pass through orthogonal channels, which keep every precoded layer apart.
    let antennas = input.int(case.plan.ports()..=4);
    let untouched = Complex64::new(UNTOUCHED.re.into(), UNTOUCHED.im.into());
    let sent: Vec<_> =
        case.grid.iter().map(|&value| if value == untouched { Complex64::ZERO } else { value }).collect();
    let grid = propagate(input, &sent, case.plan.ports().into(), antennas.into());
    let noise = rubbish(input, grid.len());
    let mut harq = input.one_in(2).then(|| HarqBuffer::new(case.plan.block_bits().max(8) * 2).unwrap());

    for isa in Isa::available() {
        let label = format!("{isa} {antennas} antennas {carrier:?} {grant:?}");
        let mut receiver = Receiver::with_isa(&carrier, antennas, grant.layers, isa).unwrap();
        receiver.set_max_iterations(1).unwrap();
        assert_nothing_passes(&mut receiver.receive(&case.plan, &noise).unwrap(), &label);

        receiver.set_max_iterations(Receiver::DEFAULT_ITERATIONS).unwrap();
        let mut reception = receiver.receive(&foreseen(&carrier, &case), &grid).unwrap();
        assert!(reception.measurements().detected, "{label}");
        assert_uci(&mut reception, &case, &label);
        if grant.ulsch.is_some() {
            harq.iter_mut().for_each(HarqBuffer::clear);
            let mut data = vec![0xa5; case.payload[0].len()];
            let outcome = reception.data(&mut data, harq.as_mut()).unwrap();
            assert!(outcome.passed || !decodes_alone(&case.plan), "{outcome:?} for {label}");
            let expected = if outcome.passed { case.payload[0].clone() } else { vec![0; data.len()] };
            assert!(data == expected, "wrong data for {label}");
        }
    }
    decodes_alone(&case.plan)
}

/// What a gNB knows beforehand.
fn foreseen(carrier: &Carrier, case: &Case) -> Plan {
    let mut grant: Grant = case.grant;
    if grant.uci.csi2_bits > 0 && !grant.proposals.payload_ratio_split {
        grant.uci.csi2_bits = 1;
    }
    if let (Some(cg_uci), Some(ulsch)) = (&mut grant.uci.cg_uci, &mut grant.ulsch)
        && has_room(case.plan.ack())
    {
        (cg_uci.harq_process, cg_uci.new_data, cg_uci.cot_sharing, ulsch.rv) = (0, false, 0, 2);
    }
    Plan::new(carrier, &grant).unwrap_or(case.plan)
}

fn assert_uci(reception: &mut Reception, case: &Case, label: &str) {
    let (plan, uci, [_, ack, csi1, csi2]) = (&case.plan, case.grant.uci, &case.payload);
    if uci.cg_uci.is_some() && has_room(plan.ack()) {
        assert!(reception.read_cg_uci().unwrap().is_reliable(), "{label}");
    }
    // The second hop's half is never overwritten.
    let mut sure = plan.ack();
    if plan.element_map().counts(0).iter().any(|&(element, count)| element == Element::Ack && count < sure.elements) {
        sure.elements = sure.elements.div_ceil(2);
    }
    assert_field(uci.ack_bits.into(), ack, has_room(sure), |out| reception.ack(out).unwrap(), label);
    assert_field(uci.csi1_bits.into(), csi1, has_room(plan.csi1()), |out| reception.csi1(out).unwrap(), label);
    reception.set_csi2_bits(uci.csi2_bits).unwrap();
    assert_eq!(reception.plan().grant(), &case.grant);
    let is_whole = has_room(plan.csi2()) && punctured(plan) == 0;
    assert_field(uci.csi2_bits.into(), csi2, is_whole, |out| reception.csi2(out).unwrap(), label);
}

fn assert_nothing_passes(reception: &mut Reception, label: &str) {
    let (plan, measurements) = (*reception.plan(), reception.measurements());
    assert!(
        measurements.snr_db().is_finite() && measurements.timing_offset_s.is_finite(),
        "{measurements:?} in {label}"
    );
    if plan.block_bits() > 0 {
        assert!(!reception.data(&mut vec![0; plan.block_bits() / 8], None).unwrap().passed, "{label}");
    }
    let bytes = plan.grant().uci.csi1_bits.div_ceil(8).into();
    if bytes > 0 {
        let verdict = reception.csi1(&mut vec![0; bytes]).unwrap();
        assert!(measurements.detected || verdict == Verdict::Failed, "{label}");
    }
}

/// Whether the coded bits are sure to determine the payload. A plan refuses a polar code that they would not.
fn has_room(share: Share) -> bool {
    match share.payload_bits {
        ..=2 => share.elements >= share.payload_bits,
        3..=11 => share.coded_bits >= 32,
        _ => true,
    }
}

/// The REs of data and part 2 that HARQ-ACK overwrites.
fn punctured(plan: &Plan) -> usize {
    let uci = plan.grant().uci;
    if uci.cg_uci.as_ref().map_or(0, CgUci::bits) + usize::from(uci.ack_bits) <= 2 { plan.ack().elements } else { 0 }
}

fn decodes_alone(plan: &Plan) -> bool {
    let (grant, elements) = (plan.grant(), plan.multiplexing().counts().data);
    let bits = elements * usize::from(grant.layers) * grant.mcs.modulation.bits_per_symbol();
    grant.ulsch.is_some_and(|ulsch| {
        let is_whole =
            ulsch.limited_buffer_bits.is_none() && (ulsch.code_block_groups.is_none() || plan.code_blocks() == 1);
        let rate = (plan.block_bits() + 24 * plan.code_blocks() + 24) as f64 / bits as f64;
        ulsch.rv == 0 && is_whole && rate <= 0.7 && 20 * plan.code_blocks() * punctured(plan) <= elements
    })
}

#[test]
fn every_mode_comes_back() {
    let decoded = std::cell::Cell::new(0);
    crate::property(120, |input| decoded.set(decoded.get() + u32::from(round_trip(input))));
    assert!(decoded.get() >= 10, "only {} transport blocks had to be decoded", decoded.get());
}
