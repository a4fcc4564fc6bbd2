//! NR's SRS in the pipeline.

use ulphy::nr::{Carrier, Modulator, SubcarrierSpacing, srs};
use ulphy::slot::{Access, Cause, EncoderConfig, NrEncoder, Step};
use ulphy::{Complex32, Error};

use crate::samples::{offer, pipeline};

const CARRIER: Carrier = Carrier::new(3, SubcarrierSpacing::Khz30, 12);

#[test]
fn a_periodic_srs_hops_by_the_frame_and_is_silent_between_its_slots() -> Result<(), Error> {
    let (mut config, mut grant) = (EncoderConfig::default(), srs::Grant::periodic(2, 20, 2));
    (config.layers, grant.nrof_srs_ports, grant.freq_hopping.b_srs) = (2, 2, 1);
    let encoder = NrEncoder::new(&CARRIER, &Default::default(), &config)?;
    let (first, mut modulator) = (encoder.slot_time(1022, 2, 100_000)?, Modulator::new(&CARRIER, &Default::default())?);
    let ((mut pipeline, _), mut sent) = (pipeline::<_, Complex32>(encoder), Vec::new());
    for time in [0, 1, 20].map(|later| first.after(later)) {
        offer(&mut pipeline, time, |work| work.push_srs(&grant));
        let (mut grid, mut samples) = (CARRIER.grid(2)?, vec![Complex32::ZERO; modulator.slot_samples(time.slot())?]);
        let mut now = grant;
        (now.frame, now.slot) = (time.frame(), time.slot());
        srs::Transmitter::new(&CARRIER)?.transmit(&srs::Plan::new(&CARRIER, &now)?, &mut grid)?;
        modulator.modulate(time.slot(), grid.layer(1).unwrap(), &mut samples)?;
        let burst = pipeline.radio.take(Access::Clear).unwrap();
        assert!(samples.ends_with(burst.layer(1).unwrap()) && burst.layer(1).unwrap().len() > 256);
        sent.push(samples);
    }
    assert!(sent[1].iter().all(|sample| *sample == Complex32::ZERO) && sent[0] != sent[1] && sent[0] != sent[2]);

    grant.nrof_srs_ports = 4;
    pipeline.submitter.begin().push_srs(&grant)?;
    pipeline.submitter.submit(first.after(40)).unwrap();
    assert_eq!(pipeline.worker.step(), Ok(Step::Dropped(first.after(40), Cause::Refused)));
    assert_eq!(pipeline.submitter.next_refusal().unwrap().1.field(), "layers");
    Ok(())
}
