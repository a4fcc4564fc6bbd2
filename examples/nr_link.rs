//! A UE and a gNB with two antennas: an NR PUSCH through fading and noise, sent again until it passes.

use ulphy::nr::pusch::{Grant, McsTable, Payload, Plan, Receiver, Transmitter};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
use ulphy::sim::{Channel, ChannelConfig};
use ulphy::{Error, HarqBuffer};

const SNR_DB: f32 = 3.0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
    let (mut transmitter, mut sent) = (Transmitter::new(&carrier, 1)?, carrier.grid(1)?);
    let (mut receiver, mut received) = (Receiver::new(&carrier, 2, 1)?, carrier.grid(2)?);
    let mut config = ChannelConfig::new("TDLC300-100".parse()?);
    config.antennas = 2;
    let mut channel = Channel::nr(&carrier, &config, 1)?;

    let mut grant = Grant::new(0x4601, Allocation::contiguous(0, 25), McsTable::Qam64.mcs(20)?);
    let block_bits = Plan::new(&carrier, &grant)?.block_bits();
    let (data, mut decoded) = (vec![0xa5; block_bits / 8], vec![0; block_bits / 8]);
    let mut harq = HarqBuffer::new(block_bits)?;

    let mut send = |slot, rv| -> Result<bool, Error> {
        grant.slot = slot;
        grant.ulsch.get_or_insert_default().rv = rv;
        let plan = Plan::new(&carrier, &grant)?;
        transmitter.transmit(&plan, &Payload::new(&data), &mut sent)?;
        channel.propagate(&sent, &mut received)?;
        channel.add_noise(SNR_DB, &mut received)?;
        channel.skip(4);

        let mut reception = receiver.receive(&plan, &received)?;
        let outcome = reception.data(&mut decoded, Some(&mut harq))?;
        println!("slot {slot:2}, rv {rv}: {:4.1} dB, passed: {}", reception.measurements().snr_db(), outcome.passed);
        Ok(outcome.passed)
    };
    for (slot, rv) in [(0, 0), (5, 2), (10, 3), (15, 1)] {
        if send(slot, rv)? {
            break;
        }
    }
    assert_eq!(decoded, data);
    Ok(())
}
