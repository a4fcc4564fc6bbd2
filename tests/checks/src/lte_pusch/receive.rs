//! The LTE PUSCH's receiver on the literal reference's grids.

use num_complex::{Complex32, Complex64};
use ulphy::lte::Cell;
use ulphy::lte::pusch::{Autonomous, AutonomousStart, Grant, Plan, Receiver, Reception, Share, Timing};
use ulphy::{HarqBuffer, Isa, Verdict};

use super::{Case, UNTOUCHED, draw};
use crate::Input;
use crate::air::{assert_field, propagate, rubbish};

/// Receives rubbish and then a reference grid, on each instruction set. The receiver learns the AUL-UCI and whether the
/// first slot was sent from the signal, and the size of the CQI only later.
pub fn check(input: &mut Input) {
    round_trip(input);
}

/// Returns how many transport blocks had to be decoded.
fn round_trip(input: &mut Input) -> usize {
    let cell = draw::cell(input);
    let mut grant = draw::grant(input, &cell);
    if !input.one_in(3) {
        set_rv(&mut grant, 0);
    }
    if Plan::new(&cell, &grant).is_ok_and(|plan| !plan.has_dmrs()) {
        grant.precoding = None;
    }
    let Some(case) = Case::new(&cell, &grant, input) else { return 0 };
    let (plan, layers) = (&case.plan, case.layers as u8);
    let starts_late = plan.late_onset().is_some() && input.one_in(2);
    let antennas = if plan.has_dmrs() { input.int(plan.ports()..=4) } else { layers };
    let grid = received_grid(input, &cell, &case, antennas, starts_late);
    let noise = rubbish(input, grid.len());
    let mut harq = input.one_in(2).then(|| HarqBuffer::new(plan.block_bits(0).max(plan.block_bits(1)).max(8)).unwrap());
    let must_decode = [0, 1].map(|q| !starts_late && decodes_alone(plan, q));

    for isa in Isa::available() {
        let label = format!("{isa} {antennas} antennas, late: {starts_late}, {cell:?} {grant:?}");
        let mut receiver = Receiver::with_isa(&cell, antennas, layers, isa).unwrap();
        receiver.set_max_iterations(1).unwrap();
        assert_nothing_passes(&mut receive(&mut receiver, plan, &noise), &label);

        receiver.set_max_iterations(Receiver::DEFAULT_ITERATIONS).unwrap();
        let mut reception = receive(&mut receiver, &foreseen(&cell, &case), &grid);
        assert!(reception.measurements().detected, "{label}");
        assert_eq!(reception.started_late(), starts_late, "{label}");
        assert_uci(&mut reception, &case, &label);
        for (q, sent) in case.payload[..2].iter().enumerate().filter(|(_, sent)| !sent.is_empty()) {
            harq.iter_mut().for_each(HarqBuffer::clear);
            let mut data = vec![0xa5; sent.len()];
            let outcome = reception.data(q, &mut data, harq.as_mut()).unwrap();
            assert!(outcome.passed || !must_decode[q], "{outcome:?} for codeword {q} of {label}");
            let expected = if outcome.passed { sent.clone() } else { vec![0; sent.len()] };
            assert!(data == expected, "wrong data for codeword {q} of {label}");
        }
    }
    must_decode.iter().filter(|&&must| must).count()
}

fn received_grid(input: &mut Input, cell: &Cell, case: &Case, antennas: u8, starts_late: bool) -> Vec<Complex32> {
    let untouched = Complex64::new(UNTOUCHED.re.into(), UNTOUCHED.im.into());
    let mut sent: Vec<_> =
        case.grid.iter().map(|&value| if value == untouched { Complex64::ZERO } else { value }).collect();
    if starts_late {
        sent.chunks_mut(7 * cell.subcarriers()).step_by(2).for_each(|slot| slot.fill(Complex64::ZERO));
    }
    if case.plan.has_dmrs() {
        return propagate(input, &sent, case.plan.ports().into(), antennas.into());
    }
    sent.iter().map(|value| Complex32::new(value.re as f32, value.im as f32) * 3.0).collect()
}

fn receive<'a>(receiver: &'a mut Receiver, plan: &Plan, grid: &[Complex32]) -> Reception<'a> {
    if plan.has_dmrs() { receiver.receive(plan, grid) } else { receiver.receive_equalized(plan, grid) }.unwrap()
}

fn set_rv(grant: &mut Grant, rv: u8) {
    for codeword in [Some(&mut grant.codeword), grant.second_codeword.as_mut()].into_iter().flatten() {
        codeword.ulsch.iter_mut().for_each(|ulsch| ulsch.rv = rv);
    }
}

/// What a base station knows beforehand.
fn foreseen(cell: &Cell, case: &Case) -> Plan {
    let mut grant = case.grant;
    if grant.codeword.ulsch.is_some() && grant.uci.cqi_bits > 0 {
        grant.uci.cqi_bits = 1;
    }
    if tells_aul_uci(&case.plan) {
        (grant.rnti, grant.timing) = (1, Timing::Autonomous(Autonomous::default()));
        set_rv(&mut grant, 2);
    }
    Plan::new(cell, &grant).unwrap_or(case.plan)
}

fn tells_aul_uci(plan: &Plan) -> bool {
    plan.aul_uci().payload_bits > 0 && has_room(plan, plan.aul_uci())
}

fn assert_uci(reception: &mut Reception, case: &Case, label: &str) {
    let (plan, uci, [_, _, ack, ri, cqi]) = (&case.plan, case.grant.uci, &case.payload);
    let mut expected = case.grant;
    if let (true, Timing::Autonomous(aul)) = (tells_aul_uci(plan), &mut expected.timing) {
        assert_eq!(reception.read_aul_uci(), Ok(Verdict::Verified), "{label}");
        aul.new_data[1] &= case.grant.second_codeword.is_some();
        if aul.start != AutonomousStart::FirstSymbol {
            aul.start = AutonomousStart::SecondSymbol;
        }
    }
    // In a lone column HARQ-ACK may overwrite RI, and anywhere the CQI.
    let ri_is_whole = plan.data_symbols() > 1 || uci.ack_bits == 0;
    assert_field(uci.ack_bits.into(), ack, has_room(plan, plan.ack()), |out| reception.ack(out).unwrap(), label);
    assert_field(
        uci.ri_bits.into(),
        ri,
        ri_is_whole && has_room(plan, plan.ri()),
        |out| reception.ri(out).unwrap(),
        label,
    );
    reception.set_cqi_bits(uci.cqi_bits).unwrap();
    assert_eq!(reception.plan().grant(), &expected);
    let rows = 12 * usize::from(plan.prbs());
    let reach = plan.cqi().elements.div_ceil(plan.data_symbols().into()) + plan.ack().elements + plan.ri().elements;
    let is_whole = has_room(plan, plan.cqi()) && plan.cqi().elements >= 16 && (uci.ack_bits == 0 || reach < rows);
    assert_field(uci.cqi_bits.into(), cqi, is_whole, |out| reception.cqi(out).unwrap(), label);
}

fn assert_nothing_passes(reception: &mut Reception, label: &str) {
    let (plan, measurements) = (*reception.plan(), reception.measurements());
    assert!(
        measurements.snr_db().is_finite() && measurements.timing_offset_s.is_finite(),
        "{measurements:?} in {label}"
    );
    for q in (0..2).filter(|&q| plan.block_bits(q) > 0) {
        assert!(!reception.data(q, &mut vec![0; plan.block_bits(q) / 8], None).unwrap().passed, "{label}");
    }
    let bytes = plan.ri().payload_bits.div_ceil(8);
    if bytes > 0 {
        let verdict = reception.ri(&mut vec![0; bytes]).unwrap();
        assert!(measurements.detected || verdict == Verdict::Failed, "{label}");
    }
}

/// Whether the coded bits are sure to determine the payload.
fn has_room(plan: &Plan, share: Share) -> bool {
    let codewords = [Some(plan.grant().codeword), plan.grant().second_codeword];
    let order = codewords.iter().flatten().map(|codeword| codeword.modulation.bits_per_symbol()).min().unwrap();
    let coded_bits = (share.elements - share.surplus) * order;
    match share.payload_bits {
        ..=2 => share.elements - share.surplus >= 2,
        3..=11 => coded_bits >= 32,
        bits @ 12..=22 => coded_bits >= (2 * (bits + 8)).max(80) && share.surplus == 0,
        bits => coded_bits >= 2 * (bits + 16),
    }
}

fn decodes_alone(plan: &Plan, q: usize) -> bool {
    let Some(codeword) = [Some(plan.grant().codeword), plan.grant().second_codeword][q] else { return false };
    let Some(ulsch) = codeword.ulsch else { return false };
    let width = usize::from(codeword.layers) * codeword.modulation.bits_per_symbol();
    // Unsent symbols erase every twelfth entry. At some TBSs that is in step with the sub-block interleaver,
    // and takes a stretch of all three streams that no decoder could restore.
    let is_whole = !matches!(plan.grant().timing, Timing::Autonomous(aul) if aul.ends_early || aul.start != AutonomousStart::FirstSymbol);
    let rate = (plan.block_bits(q) + 24 * plan.code_blocks(q) + 48) as f64 / plan.data_bits(q) as f64;
    ulsch.rv == 0
        && is_whole
        && rate <= 0.7
        && 20 * plan.code_blocks(q) * plan.ack().elements * width <= plan.data_bits(q)
}

#[test]
fn every_mode_comes_back() {
    let decoded = std::cell::Cell::new(0);
    crate::property(120, |input| decoded.set(decoded.get() + round_trip(input)));
    assert!(decoded.get() >= 10, "only {} blocks had to be decoded", decoded.get());
}
