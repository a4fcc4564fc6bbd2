use ulphy::Isa;
use ulphy::lte::Cell;
use ulphy::lte::pucch::{Format, Grant, Payload, Plan, Receiver, Reception, Transmitter};

use crate::without_heap;

#[test]
fn every_format_is_planned_sent_and_received() {
    let (cell, bits) = (Cell::new(1, 25), [0xa5; 3]);
    let formats = [(Format::One, 0), (Format::OneB, 0), (Format::TwoB, 13), (Format::Three, 4), (Format::Three, 22)];
    for isa in Isa::available() {
        let (mut transmitter, mut grid) = (Transmitter::with_isa(&cell, isa).unwrap(), cell.grid(1).unwrap());
        let (mut receiver, mut receptions) = (Receiver::with_isa(&cell, 1, isa).unwrap(), [Reception::default(); 2]);
        for (format, cqi_bits) in formats {
            without_heap(|| {
                let mut grant = Grant::new(70, format, 3);
                (grant.cqi_bits, grant.config.group_hopping) = (cqi_bits, true);
                let (ack, cqi) = (&bits[..grant.ack_bits.div_ceil(8).into()], &bits[..cqi_bits.div_ceil(8).into()]);
                let payload = Payload::default().with_ack(ack).with_sr(format == Format::One).with_cqi(cqi);
                let plans = [3, 4].map(|resource| {
                    grant.resource = resource;
                    Plan::new(&cell, &grant).unwrap()
                });
                transmitter.transmit(&plans[0], &payload, &mut grid).unwrap();
                receiver.receive_all(&plans, &grid, &mut receptions).unwrap();
                assert_eq!(receptions.map(|reception| reception.measurements().detected), [true, false]);
                grant.subframe = 10;
                assert!(Plan::new(&cell, &grant).is_err());
            });
        }
    }
}
