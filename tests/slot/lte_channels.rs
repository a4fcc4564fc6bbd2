//! LTE's PUCCH, SRS and PRACH in the pipeline.

use ulphy::lte::{Cell, Modulator, prach, pucch, srs};
use ulphy::slot::{Access, Cause, EncoderConfig, LteEncoder, Step};
use ulphy::{Complex32, Error};

use crate::samples::{offer, pipeline};

const CELL: Cell = Cell::new(3, 15);
const SUBFRAME: usize = 3840;

fn encoder(layers: u8) -> Result<LteEncoder, Error> {
    let mut config = EncoderConfig::default();
    config.layers = layers;
    LteEncoder::new(&CELL, &Default::default(), &config)
}

#[test]
fn a_shortened_pucch_shares_its_subframe_with_an_srs_that_hops_by_the_frame() -> Result<(), Error> {
    let (mut request, payload) =
        (pucch::Grant::new(70, pucch::Format::One, 5), pucch::Payload::default().with_sr(true));
    // Every 10 ms in subframe 2, on two ports.
    let mut sounding = srs::Grant::periodic(5, 9);
    (request.srs, sounding.nrof_srs_ports, sounding.freq_hopping.b_srs, sounding.freq_hopping.b_hop) = (true, 2, 1, 0);
    let encoder = encoder(2)?;
    let first = encoder.slot_time(1023, 2, 100_000)?;
    let ((mut pipeline, _), mut second_ports) = (pipeline::<_, Complex32>(encoder), Vec::new());
    for time in [0, 1, 10, 20].map(|later| first.after(later)) {
        offer(&mut pipeline, time, |work| work.push_pucch(&request, &payload).and_then(|()| work.push_srs(&sounding)));
        let (mut grid, mut samples) = (CELL.grid(2)?, vec![Complex32::ZERO; SUBFRAME]);
        (request.subframe, sounding.subframe, sounding.frame) = (time.slot() as u8, time.slot() as u8, time.frame());
        let plan = pucch::Plan::new(&CELL, &request)?;
        pucch::Transmitter::new(&CELL)?.transmit(&plan, &payload, &mut grid[..plan.grid_len()])?;
        srs::Transmitter::new(&CELL)?.transmit(&srs::Plan::new(&CELL, &sounding)?, &mut grid)?;
        let burst = pipeline.radio.take(Access::Clear).unwrap();
        for layer in 0..2 {
            Modulator::new(&CELL, &Default::default())?.modulate(grid.layer(layer).unwrap(), &mut samples)?;
            assert!(burst.layer(layer).unwrap() == samples);
        }
        second_ports.push(samples);
    }
    assert!(second_ports[1].iter().all(|sample| *sample == Complex32::ZERO));
    assert!(second_ports[0] != second_ports[1] && second_ports[2] != second_ports[3]);
    Ok(())
}

#[test]
fn a_long_preamble_goes_out_whole_and_keeps_its_subframes_to_itself() -> Result<(), Error> {
    let (mut grant, mut expected) = (prach::Grant::new(prach::Format::F3, 22, 1), vec![Complex32::ZERO; 3 * SUBFRAME]);
    (grant.preamble, grant.subframe) = (9, 1);
    prach::Transmitter::new(&CELL, &Default::default())?.transmit(&prach::Plan::new(&CELL, &grant)?, &mut expected)?;
    let encoder = encoder(2)?;
    let first = encoder.slot_time(0, 1, 100_000)?;
    let (mut pipeline, _) = pipeline::<_, Complex32>(encoder);
    offer(&mut pipeline, first, |work| work.push_prach(&grant));
    let burst = pipeline.radio.take(Access::Clear).unwrap();
    assert!(burst.start() == first.air_time() && burst.layer(0).unwrap() == expected);
    assert!(burst.layer(1).unwrap() == vec![Complex32::ZERO; 3 * SUBFRAME]);

    offer(&mut pipeline, first.after(1), |_| Ok(()));
    assert_eq!(pipeline.radio.take(Access::Clear).unwrap().layer(0), Some(&[][..]));
    for (later, with_preamble) in [(2, false), (3, true)] {
        let work = pipeline.submitter.begin();
        work.push_srs(&srs::Grant::new(5))?;
        if with_preamble {
            work.push_prach(&grant)?;
        }
        pipeline.submitter.submit(first.after(later)).unwrap();
        assert_eq!(pipeline.worker.step(), Ok(Step::Dropped(first.after(later), Cause::Refused)));
        assert_eq!(pipeline.submitter.next_refusal().unwrap().1.field(), "transmissions");
    }
    offer(&mut pipeline, first.after(4), |work| work.push_srs(&srs::Grant::new(5)));
    assert_eq!(pipeline.radio.take(Access::Clear).unwrap().layer(0).unwrap().len(), SUBFRAME);
    Ok(())
}
