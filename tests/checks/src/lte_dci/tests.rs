use ulphy::lte::dci::{assignment_bits, riv, riv_prbs};

use super::*;
use crate::property;

const CELL: Cell = Cell::new(1, 25);
const OCCASION: Occasion = Occasion::new(0, 2);

fn dci(count: u16, mcs_index: u8, ndi: bool) -> Format0 {
    Format0::new(riv(25, 2, count).unwrap(), mcs_index, ndi)
}

fn rv(sent: &Transmission) -> u8 {
    sent.grant.codeword.ulsch.unwrap().rv
}

#[test]
fn matches_the_reference() {
    property(1024, check);
}

#[test]
fn every_riv_matches_the_reference_both_ways() {
    for n_prb in 6..=110 {
        assert_eq!(assignment_bits(n_prb), Ok(reference::field_size(n_prb.into()) as u32));
        for (start, count) in (0..n_prb).flat_map(|start| (1..=n_prb - start).map(move |count| (start, count))) {
            let value = reference::riv(n_prb.into(), start.into(), count.into()) as u16;
            assert_eq!(
                (riv(n_prb, start, count), riv_prbs(n_prb, value)),
                (Ok(value), Ok(PrbRange::new(start, count)))
            );
        }
        assert_eq!(riv_prbs(n_prb, n_prb * (n_prb + 1) / 2).unwrap_err().field(), "riv");
        assert_eq!(riv(n_prb, 1, n_prb).unwrap_err().field(), "prb.count");
    }
    assert_eq!(riv_prbs(u16::MAX, 0).unwrap_err().field(), "cell.n_prb");
}

#[test]
fn a_retransmission_keeps_the_size_and_the_resources_of_the_first() {
    let (ue, mut process, mut with_srs) = (Ue::new(70), Process::new(), OCCASION);
    with_srs.srs = true;
    process.on_dci(&CELL, &ue, &with_srs, &dci(3, 10, true)).unwrap();
    for mcs_index in [10, 31] {
        let sent = process.on_dci(&CELL, &ue, &OCCASION, &dci(6, mcs_index, true)).unwrap();
        assert_eq!(Plan::new(&CELL, &sent.grant).unwrap().block_bits(0), 504);
        assert_eq!(sent.grant.codeword.ulsch.unwrap().initial, Some(InitialTransmission { prbs: 3, symbols: 11 }));
    }
    assert_eq!(process.on_dci(&CELL, &ue, &OCCASION, &dci(6, 10, false)).unwrap().block_bits, 1032);
}

#[test]
fn the_rv_sequence_goes_on_from_the_last_dci_and_waits_while_suspended() {
    let (ue, mut process) = (Ue::new(70), Process::new());
    process.on_dci(&CELL, &ue, &OCCASION, &dci(3, 10, true)).unwrap();
    assert_eq!([(); 5].map(|()| rv(&process.retransmit(&CELL, &ue, &OCCASION).unwrap())), [2, 3, 1, 0, 2]);
    assert_eq!(rv(&process.on_dci(&CELL, &ue, &OCCASION, &dci(3, 29, true)).unwrap()), 1);
    process.skip();
    assert_eq!(rv(&process.retransmit(&CELL, &ue, &OCCASION).unwrap()), 0);
    assert_eq!(process.current_tx_nb(), Some(8));
}

#[test]
fn msg3_leaves_out_what_is_the_ues_own() {
    let mut ue = Ue::new(70);
    (ue.dmrs.group_hopping, ue.dmrs.cover_code, ue.group_hopping_disabled) = (true, true, true);
    (ue.dmrs.n_id, ue.dmrs.shift_n_id) = (Some(5), Some(6));
    let own = |sent: Result<Transmission, Error>| {
        let Grant { dmrs, rnti, .. } = sent.unwrap().grant;
        (rnti, dmrs.group_hopping, dmrs.cover_code, dmrs.n_id, dmrs.shift_n_id)
    };
    let (rar, mut process, mut again) = (RarGrant::from_bits(52 << 9).unwrap(), Process::new(), dci(3, 30, false));
    again.addressing = Addressing::TemporaryCRnti;
    let (common, dedicated) = (|rnti| (rnti, true, false, None, None), (70, false, true, Some(5), Some(6)));
    assert_eq!(own(process.on_rar(&CELL, &ue, &OCCASION, &rar, Some(99))), common(99));
    assert_eq!(own(process.retransmit(&CELL, &ue, &OCCASION)), common(99));
    assert_eq!(own(process.on_dci(&CELL, &ue, &OCCASION, &again)), common(99));
    assert_eq!(own(process.on_dci(&CELL, &ue, &OCCASION, &dci(3, 5, false))), dedicated);
    assert_eq!(own(process.on_rar(&CELL, &ue, &OCCASION, &rar, None)), common(70));
    assert_eq!(own(process.on_dci(&CELL, &ue, &OCCASION, &dci(3, 30, false))), dedicated);
}

#[test]
fn an_rar_gives_its_power_and_its_subframe() {
    let rar = |low_bits| RarGrant::from_bits(low_bits).unwrap();
    assert_eq!(Vec::from_iter((0..8).map(|tpc| rar(tpc << 2).tpc_db())), [-6, -4, -2, 0, 2, 4, 6, 8]);
    let delays = |duplex, subframe| [rar(0), rar(2)].map(|rar| rar.delay(duplex, subframe).unwrap());
    assert_eq!(delays(Duplex::FDD, 9), [6, 7]);
    assert_eq!(delays(Duplex::tdd(1).unwrap(), 0), [7, 8]);
    assert_eq!(delays(Duplex::tdd(5).unwrap(), 7), [15, 25]);
    assert_eq!(rar(0).delay(Duplex::tdd(5).unwrap(), 2).unwrap_err().field(), "subframe");
    assert_eq!(RarGrant::from_bits(1 << 20).unwrap_err().field(), "bits");
}

#[test]
fn a_refusal_names_the_field_and_leaves_the_process() {
    type Change = fn(&mut Ue, &mut Occasion, &mut Format0);
    let cases: [(&str, Change); 13] = [
        ("resource_assignment", |_, _, dci| dci.resource_assignment = 512),
        ("riv", |_, _, dci| dci.resource_assignment = 325),
        ("prb.count", |_, _, dci| dci.resource_assignment = 6 * 25),
        ("mcs_index", |_, _, dci| dci.mcs_index = 32),
        ("mcs_index", |_, _, dci| dci.mcs_index = 30),
        ("cyclic_shift", |_, _, dci| dci.cyclic_shift = 8),
        ("ifdma", |_, _, dci| dci.ifdma = true),
        ("addressing", |_, _, dci| dci.addressing = Addressing::TemporaryCRnti),
        ("subframe", |ue, occasion, _| (ue.duplex, occasion.subframe) = (Duplex::tdd(2).unwrap(), 3)),
        ("frame", |_, occasion, _| occasion.frame = 1024),
        ("max_modulation", |ue, _, _| ue.max_modulation = Modulation::Qpsk),
        ("dmrs.dci_cyclic_shift", |ue, _, _| ue.dmrs.dci_cyclic_shift = 1),
        ("hopping_n_sb", |ue, _, _| ue.hopping_n_sb = 0),
    ];
    let mut process = Process::new();
    assert_eq!(process.retransmit(&CELL, &Ue::new(70), &OCCASION).unwrap_err().field(), "process");
    process.on_dci(&CELL, &Ue::new(70), &OCCASION, &dci(3, 10, true)).unwrap();
    let before = process;
    for (field, change) in cases {
        let (mut ue, mut occasion, mut dci) = (Ue::new(70), OCCASION, dci(3, 10, false));
        change(&mut ue, &mut occasion, &mut dci);
        assert_eq!(process.on_dci(&CELL, &ue, &occasion, &dci).unwrap_err().field(), field);
        assert_eq!(process, before);
    }
}
