//! NR's PRACH in the pipeline.

use ulphy::nr::{Carrier, PrefixExtension, SubcarrierSpacing, prach};
use ulphy::slot::{Access, Cause, NrEncoder, Step};
use ulphy::{Complex32, Error};

use crate::samples::{offer, pipeline};

const CARRIER: Carrier = Carrier::new(3, SubcarrierSpacing::Khz30, 6);
const SLOT: usize = 1920;

#[test]
fn a_long_preamble_goes_out_whole_across_a_frame_and_keeps_its_slots_to_itself() -> Result<(), Error> {
    // From the middle of subframe 9, for 3.35 ms.
    let (mut grant, mut expected) = (prach::Grant::new(prach::Format::F2, 22, 1), vec![Complex32::ZERO; 8 * SLOT]);
    (grant.preamble, grant.slot, grant.starting_symbol) = (9, 18, 7);
    let plan = prach::Plan::new(&CARRIER, &grant)?;
    prach::Transmitter::new(&CARRIER, &Default::default())?.transmit(&plan, &mut expected)?;
    let encoder = NrEncoder::new(&CARRIER, &Default::default(), &Default::default())?;
    let first = encoder.slot_time(1023, 18, 100_000)?;
    let (mut pipeline, _) = pipeline::<_, Complex32>(encoder);
    offer(&mut pipeline, first, |work| work.push_prach(&grant));
    let burst = pipeline.radio.take(Access::Clear).unwrap();
    assert!(burst.start() == first.after(1).air_time() && burst.layer(0).unwrap() == &expected[SLOT..]);

    offer(&mut pipeline, first.after(1), |_| Ok(()));
    assert_eq!(pipeline.radio.take(Access::Clear).unwrap().layer(0), Some(&[][..]));
    for (later, count, field) in
        [(6, 1, "transmissions"), (8, 2, "transmissions"), (9, 1, "slot"), (10, 1, "cp_extension")]
    {
        let work = pipeline.submitter.begin();
        (0..count).try_for_each(|_| work.push_prach(&grant))?;
        if field == "cp_extension" {
            work.extend_prefix(PrefixExtension::scheduled(1, 0, None, None)?);
        }
        pipeline.submitter.submit(first.after(later)).unwrap();
        assert_eq!(pipeline.worker.step(), Ok(Step::Dropped(first.after(later), Cause::Refused)));
        assert_eq!(pipeline.submitter.next_refusal().unwrap().1.field(), field);
    }
    offer(&mut pipeline, first.after(11), |_| Ok(()));
    assert!(pipeline.radio.take(Access::Clear).unwrap().layer(0).unwrap() == [Complex32::ZERO; SLOT]);
    Ok(())
}
