use super::*;

const CLEAN_DB: f32 = 30.0;

/// A process of each standard, with an SNR at which it takes two transmissions.
fn processes() -> [(Process, f32); 2] {
    [(Process::new(false, 1), 15.0), (Process::new(true, 1), 13.0)]
}

#[test]
fn tasks_give_what_data_gives() {
    crate::property(6, check);
}

#[test]
fn a_dropped_task_fails_and_leaves_its_part_of_the_buffer() {
    for (mut process, weak_db) in processes() {
        assert_eq!(process.send(0, Fault::None, weak_db).decode(Route::Data).failed_code_blocks, 2);
        assert_eq!(process.send(1, Fault::OtherUe, CLEAN_DB).decode(Route::Dropping(0b11)).failed_code_blocks, 2);
        assert_eq!(process.send(2, Fault::None, weak_db).decode(Route::Dropping(0b01)).failed_code_blocks, 1);
        // The second has passed, so its task may be dropped.
        assert!(process.decode(Route::Dropping(0b10)).passed);
    }
}

#[test]
fn code_blocks_that_are_only_combined_count_once_and_later() {
    for (mut process, weak_db) in processes() {
        let outcome = process.send(0, Fault::None, weak_db).decode(Route::CombineOnly);
        assert_eq!((outcome.failed_code_blocks, outcome.iterations), (2, 0));
        let held = process.harq.clone();
        let expected = process.send(2, Fault::None, weak_db).decode(Route::Data);
        process.harq = held;
        assert!(expected.passed);
        assert_eq!(process.decode(Route::CombineThenDecode), expected);
    }
}

#[test]
fn a_retransmission_that_decodes_alone_passes_after_a_spoiled_one() {
    for (mut process, _) in processes() {
        let rv = if process.nr.is_some() { 3 } else { 0 };
        for fault in [Fault::MisplacedUci, Fault::OtherUe, Fault::Noise] {
            process.harq.clear();
            assert!(!process.send(0, fault, CLEAN_DB).decode(Route::Data).passed);
            assert!(process.send(rv, Fault::None, CLEAN_DB).decode(Route::Data).passed, "{fault:?} {rv}");
        }
    }
}

/// RV 2 shares no coded bit with RV 0, so it is the third transmission that shows the first to be spoiled.
#[test]
fn two_weak_retransmissions_pass_together_after_a_spoiled_one() {
    for (mut process, weak_db) in processes() {
        for (fault, route) in
            [(Fault::MisplacedUci, Route::Data), (Fault::OtherUe, Route::CombineOnly), (Fault::Noise, Route::Threads)]
        {
            process.harq.clear();
            assert!(!process.send(0, fault, CLEAN_DB).decode(route).passed);
            assert!(!process.send(2, Fault::None, weak_db).decode(route).passed);
            assert!(process.send(0, Fault::None, weak_db).decode(Route::Data).passed, "{fault:?} {weak_db}");
        }
        process.harq.clear();
        assert!(!process.decode(Route::Data).passed, "the last transmission decodes alone");
    }
}

#[test]
fn a_sound_transmission_outlasts_silence_and_a_spoiled_one_elsewhere() {
    for (mut process, weak_db) in processes() {
        for (rv, fault) in [(0, Fault::Silence), (2, Fault::OtherUe)] {
            process.harq.clear();
            assert!(!process.send(0, Fault::None, weak_db).decode(Route::Data).passed);
            assert!(!process.send(rv, fault, weak_db).decode(Route::Data).passed);
            assert!(process.send(2, Fault::None, weak_db).decode(Route::Data).passed, "{fault:?} {weak_db}");
        }
    }
}

#[test]
fn the_llrs_are_those_of_the_data_alone() {
    use ulphy_reference::lte_coding::ulsch_encode;

    use crate::from_bytes;
    let signs = |llrs: &[i8]| llrs.iter().map(|&llr| u8::from(llr < 0)).collect::<Vec<_>>();

    let mut process = Process::new(true, 1);
    let bits = from_bytes(&process.data, 9528);
    let mut reception = process.send(1, Fault::MisplacedUci, 40.0).lte.as_mut().unwrap().reception().unwrap();
    reception.set_cqi_bits(16).unwrap();
    let g = 6 * (12 * 180 - reception.plan().cqi().elements);
    assert!(signs(reception.data_llrs(0).unwrap()) == ulsch_encode(&bits, 1, 6, 1, g));
    assert_eq!(reception.data_llrs(1).unwrap_err().field(), "second_codeword.data");

    let (mut process, plan) = (Process::new(false, 1), nr_plan(1, Fault::None));
    let bits = from_bytes(&process.data, plan.block_bits());
    let case =
        crate::nr_ulsch::Case { modulation: Modulation::Qam64, rv: 1, ..crate::nr_ulsch::Case::new(bits.len(), 1820) };
    let mut reception = process.send(1, Fault::None, 40.0).nr.as_mut().unwrap().reception().unwrap();
    let expected = ulphy_reference::nr_coding::ulsch_encode(&bits, &case.reference(), plan.codeword_bits());
    assert!(signs(reception.data_llrs().unwrap()) == expected);
}
