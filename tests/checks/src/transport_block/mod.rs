//! Code blocks that are decoded as tasks, against `Reception::data`, in LTE and NR.

use std::sync::Mutex;

use fastrand::Rng;
use ulphy::{BlockOutcome, CodeBlockDecoder, Complex32, Grid, HarqBuffer, Modulation, TransportBlock, lte, nr};

use crate::Input;

const CARRIER: nr::Carrier = nr::Carrier::new(1, nr::SubcarrierSpacing::Khz30, 15);
const CELL: lte::Cell = lte::Cell::new(1, 15);

/// What reaches the antenna in place of the transmission that was granted.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    None,
    /// The UE adds CSI that the receiver does not expect.
    MisplacedUci,
    /// Another UE, with the same DM-RS.
    OtherUe,
    /// The DM-RS, with noise in the other symbols.
    Noise,
    /// Nothing.
    Silence,
}

/// How the code blocks are decoded.
#[derive(Clone, Copy, Debug)]
enum Route {
    Data,
    /// On two threads in a shuffled order, with some tasks dropped and then taken in a second round.
    Threads,
    /// The tasks of the set bits are dropped, and the rest decoded.
    #[cfg(test)]
    Dropping(u8),
    #[cfg(test)]
    CombineOnly,
    #[cfg(test)]
    CombineThenDecode,
}

/// One HARQ process of two code blocks: 64QAM on 15 PRBs, at MCS 27 or thereabouts.
struct Process {
    nr: Option<nr::pusch::Receiver>,
    lte: Option<lte::pusch::Receiver>,
    data: Vec<u8>,
    harq: HarqBuffer,
    rng: Rng,
}

fn nr_plan(rv: u8, fault: Fault) -> nr::pusch::Plan {
    let mcs = nr::pusch::McsTable::Qam64.mcs(27).unwrap();
    let mut grant =
        nr::pusch::Grant::new(70 + u16::from(fault == Fault::OtherUe), nr::Allocation::contiguous(0, 15), mcs);
    grant.ulsch.as_mut().unwrap().rv = rv;
    (grant.uci.csi1_bits, grant.uci.beta_index.csi1) = (if fault == Fault::MisplacedUci { 16 } else { 0 }, 5);
    nr::pusch::Plan::new(&CARRIER, &grant).unwrap()
}

fn lte_plan(rv: u8, fault: Fault) -> lte::pusch::Plan {
    let (rnti, codeword) =
        (70 + u16::from(fault == Fault::OtherUe), lte::pusch::Codeword::with_block_bits(Modulation::Qam64, 9528));
    let mut grant = lte::pusch::Grant::new(rnti, lte::pusch::Allocation::contiguous(0, 15), codeword);
    grant.codeword.ulsch.as_mut().unwrap().rv = rv;
    (grant.uci.cqi_bits, grant.uci.beta_index.cqi) = (if fault == Fault::MisplacedUci { 16 } else { 0 }, 6);
    lte::pusch::Plan::new(&CELL, &grant).unwrap()
}

impl Process {
    fn new(is_lte: bool, seed: u64) -> Self {
        let bits = if is_lte { lte_plan(0, Fault::None).block_bits(0) } else { nr_plan(0, Fault::None).block_bits() };
        let (mut data, mut rng) = (vec![0; bits / 8], Rng::with_seed(seed));
        rng.fill(&mut data);
        Self {
            nr: (!is_lte).then(|| nr::pusch::Receiver::new(&CARRIER, 1, 1).unwrap()),
            lte: is_lte.then(|| lte::pusch::Receiver::new(&CELL, 1, 1).unwrap()),
            data,
            harq: HarqBuffer::new(bits).unwrap(),
            rng,
        }
    }

    /// Demodulates a transmission.
    fn send(&mut self, rv: u8, fault: Fault, snr_db: f32) -> &mut Self {
        let (mut grid, csi) = (CELL.grid(1).unwrap(), &[0x5a; 2][..if fault == Fault::MisplacedUci { 2 } else { 0 }]);
        if self.lte.is_some() {
            let payload = lte::pusch::Payload::new(&self.data).with_csi(&[], csi);
            lte::pusch::Transmitter::new(&CELL, 1)
                .unwrap()
                .transmit(&lte_plan(rv, fault), &payload, &mut grid)
                .unwrap();
        } else {
            let payload = nr::pusch::Payload::new(&self.data).with_csi(csi, &[]);
            nr::pusch::Transmitter::new(&CARRIER, 1)
                .unwrap()
                .transmit(&nr_plan(rv, fault), &payload, &mut grid)
                .unwrap();
        }
        self.disturb(&mut grid, fault, snr_db);
        self.lte.iter_mut().for_each(|receiver| _ = receiver.receive(&lte_plan(rv, Fault::None), &grid).unwrap());
        self.nr.iter_mut().for_each(|receiver| _ = receiver.receive(&nr_plan(rv, Fault::None), &grid).unwrap());
        self
    }

    fn disturb(&mut self, grid: &mut Grid, fault: Fault, snr_db: f32) {
        let dmrs = if self.lte.is_some() { [3, 10] } else { [2, 11] };
        let mut noise =
            || Complex32::from_polar((-(1.0 - self.rng.f32()).ln()).sqrt(), std::f32::consts::TAU * self.rng.f32());
        for (at, element) in grid.iter_mut().enumerate() {
            match fault {
                Fault::Silence => *element = Complex32::ZERO,
                Fault::Noise if !dmrs.contains(&(at / CELL.subcarriers())) => *element = noise(),
                _ => {}
            }
            *element += 10f32.powf(-snr_db / 20.0) * noise();
        }
    }

    /// Decodes the last transmission into the HARQ buffer. The output must be the data, or zeros after a failure.
    fn decode(&mut self, route: Route) -> BlockOutcome {
        let (mut bytes, harq, rng) = (vec![0xa5; self.data.len()], &mut self.harq, &mut self.rng);
        let receptions =
            (self.nr.as_mut().and_then(|rx| rx.reception()), self.lte.as_mut().and_then(|rx| rx.reception()));
        let outcome = match (route, receptions) {
            (Route::Data, (Some(mut nr), _)) => nr.data(&mut bytes, Some(harq)).unwrap(),
            (Route::Data, (_, Some(mut lte))) => lte.data(0, &mut bytes, Some(harq)).unwrap(),
            (_, (Some(mut nr), _)) => run(nr.transport_block(harq).unwrap(), route, rng, &mut bytes),
            (_, (_, lte)) => run(lte.unwrap().transport_block(0, harq).unwrap(), route, rng, &mut bytes),
        };
        assert!(if outcome.passed { bytes == self.data } else { bytes.iter().all(|&byte| byte == 0) }, "{route:?}");
        outcome
    }
}

fn run<D: CodeBlockDecoder>(
    mut block: TransportBlock<D>,
    route: Route,
    rng: &mut Rng,
    bytes: &mut [u8],
) -> BlockOutcome {
    let mut decoders = [D::default(), D::default()];
    match route {
        Route::Data | Route::Threads => {
            for is_first_round in [true, false] {
                let mut tasks: Vec<_> = block.code_blocks().collect();
                rng.shuffle(&mut tasks);
                tasks.truncate(tasks.len() - usize::from(is_first_round && rng.bool()));
                let tasks = Mutex::new(tasks);
                let next = || tasks.lock().unwrap().pop();
                std::thread::scope(|scope| {
                    for decoder in &mut decoders {
                        scope.spawn(move || std::iter::from_fn(next).for_each(|task| _ = task.decode(decoder)));
                    }
                });
            }
        }
        #[cfg(test)]
        Route::Dropping(dropped) => {
            let kept = block.code_blocks().filter(|task| dropped >> task.index() & 1 == 0);
            kept.for_each(|task| _ = task.decode(&mut decoders[0]));
        }
        #[cfg(test)]
        Route::CombineOnly | Route::CombineThenDecode => {
            block.code_blocks().for_each(|task| task.combine(&mut decoders[0]));
            if matches!(route, Route::CombineThenDecode) {
                block.code_blocks().for_each(|task| _ = task.decode(&mut decoders[1]));
            }
        }
    }
    assert_eq!(block.finish(&mut bytes[1..]).unwrap_err().field(), "data");
    block.finish(bytes).unwrap()
}

/// Up to four transmissions, sound or spoiled, have the same outcome by tasks as by `data`.
pub fn check(input: &mut Input) {
    let mut process = Process::new(input.one_in(2), input.int(0..=u16::MAX).into());
    let mut twin = process.harq.clone();
    for _ in 0..input.int(1..=4) {
        let faults = [Fault::MisplacedUci, Fault::OtherUe, Fault::Noise, Fault::Silence];
        let fault = if input.one_in(3) { input.pick(&faults) } else { Fault::None };
        let case = (input.int(0..=3), fault, input.int(8..=24u8));
        let expected = process.send(case.0, case.1, case.2.into()).decode(Route::Data);
        std::mem::swap(&mut process.harq, &mut twin);
        assert_eq!(process.decode(Route::Threads), expected, "{case:?}");
        std::mem::swap(&mut process.harq, &mut twin);
    }
}

#[cfg(test)]
mod tests;
