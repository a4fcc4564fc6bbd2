//! A pipeline of either standard on a fake clock.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use ulphy::slot::{
    Config, Encoder, EncoderConfig, LteEncoder, LteWork, NrEncoder, NrWork, Pipeline, Radio, Rejected, SharedClock,
    SlotTime, Submitter, Waveform, Worker,
};
use ulphy::{Complex32, Error, Modulation, Sample, lte, nr};

/// At 60 kHz, slots differ in length.
const CARRIER: nr::Carrier = nr::Carrier::new(7, nr::SubcarrierSpacing::Khz60, 2);
const CELL: lte::Cell = lte::Cell::new(7, 6);
const BLOCK: [u8; 5] = *b"ulphy";

/// An encoder of a small carrier, and a PUSCH for it.
pub trait Standard: Encoder + Send + Sized + 'static {
    /// The slots in a frame.
    const SLOTS: u16;

    /// The encoder, and the last slot before the frame number wraps.
    fn build(air_time: u64) -> (Self, SlotTime);

    /// Adds the PUSCH on `prbs` PRBs. The planner refuses 0.
    fn push(work: &mut Self::Work, rnti: u16, prbs: u16);

    /// The samples of that PUSCH on one PRB, from a transmitter and a modulator that are called directly.
    fn direct(slot: u16, rnti: u16) -> Vec<Complex32>;
}

fn nr_grant(rnti: u16, prbs: u16) -> nr::pusch::Grant {
    let mcs = nr::pusch::McsTable::Qam64.mcs(2).unwrap();
    let mut grant = nr::pusch::Grant::new(rnti, nr::Allocation::contiguous(0, prbs), mcs);
    grant.ulsch.as_mut().unwrap().block_bits = Some(40);
    grant
}

impl Standard for NrEncoder {
    const SLOTS: u16 = 40;

    fn build(air_time: u64) -> (Self, SlotTime) {
        let encoder = Self::new(&CARRIER, &Default::default(), &EncoderConfig::default()).unwrap();
        let time = encoder.slot_time(1023, Self::SLOTS - 1, air_time).unwrap();
        (encoder, time)
    }

    fn push(work: &mut NrWork, rnti: u16, prbs: u16) {
        work.push_pusch(&nr_grant(rnti, prbs), &nr::pusch::Payload::new(&BLOCK)).unwrap();
    }

    fn direct(slot: u16, rnti: u16) -> Vec<Complex32> {
        let (mut grant, mut grid) = (nr_grant(rnti, 1), CARRIER.grid(1).unwrap());
        grant.slot = slot;
        let (plan, payload) = (nr::pusch::Plan::new(&CARRIER, &grant).unwrap(), nr::pusch::Payload::new(&BLOCK));
        nr::pusch::Transmitter::new(&CARRIER, 1).unwrap().transmit(&plan, &payload, &mut grid).unwrap();
        let mut modulator = nr::Modulator::new(&CARRIER, &Default::default()).unwrap();
        let mut samples = vec![Complex32::ZERO; modulator.slot_samples(slot).unwrap()];
        modulator.modulate(slot, &grid, &mut samples).unwrap();
        samples
    }
}

fn lte_grant(rnti: u16, prbs: u16) -> lte::pusch::Grant {
    let codeword = lte::pusch::Codeword::with_block_bits(Modulation::Qpsk, 40);
    lte::pusch::Grant::new(rnti, lte::pusch::Allocation::contiguous(0, prbs), codeword)
}

impl Standard for LteEncoder {
    const SLOTS: u16 = 10;

    fn build(air_time: u64) -> (Self, SlotTime) {
        let encoder = Self::new(&CELL, &Default::default(), &EncoderConfig::default()).unwrap();
        let time = encoder.slot_time(1023, Self::SLOTS - 1, air_time).unwrap();
        (encoder, time)
    }

    fn push(work: &mut LteWork, rnti: u16, prbs: u16) {
        work.push_pusch(&lte_grant(rnti, prbs), &lte::pusch::Payload::new(&BLOCK)).unwrap();
    }

    fn direct(slot: u16, rnti: u16) -> Vec<Complex32> {
        let (mut grant, mut grid) = (lte_grant(rnti, 1), CELL.grid(1).unwrap());
        grant.subframe = slot as u8;
        let (plan, payload) = (lte::pusch::Plan::new(&CELL, &grant).unwrap(), lte::pusch::Payload::new(&BLOCK));
        lte::pusch::Transmitter::new(&CELL, 1).unwrap().transmit(&plan, &payload, &mut grid).unwrap();
        let mut modulator = lte::Modulator::new(&CELL, &Default::default()).unwrap();
        let mut samples = vec![Complex32::ZERO; modulator.subframe_samples()];
        modulator.modulate(&grid, &mut samples).unwrap();
        samples
    }
}

/// What encoding the next slot costs, in samples of the fake clock. Later slots are free again.
#[derive(Clone, Default)]
pub struct Cost(Arc<AtomicU64>);

impl Cost {
    /// The cost at which the encoder panics.
    pub const FATAL: u64 = u64::MAX;

    /// Sets it.
    pub fn set(&self, samples: u64) {
        self.0.store(samples, Ordering::SeqCst);
    }
}

/// An encoder that moves the clock on by its [`Cost`].
pub struct Slow<E> {
    encoder: E,
    clock: Arc<SharedClock>,
    cost: Cost,
}

impl<E: Encoder> Encoder for Slow<E> {
    type Work = E::Work;

    fn work(&self) -> E::Work {
        self.encoder.work()
    }

    fn waveform<S: Sample>(&self) -> Waveform<S> {
        self.encoder.waveform()
    }

    fn encode<S: Sample>(&mut self, time: SlotTime, work: &E::Work, out: &mut Waveform<S>) -> Result<(), Error> {
        let cost = self.cost.0.swap(0, Ordering::SeqCst);
        assert_ne!(cost, Cost::FATAL, "the test asked for a dead worker");
        self.clock.advance(cost);
        self.encoder.encode(time, work, out)
    }
}

/// The three ends, and what steers their time.
pub struct Rig<E: Standard> {
    /// It starts at the air time of `first`.
    pub clock: Arc<SharedClock>,
    /// The next slot's cost.
    pub cost: Cost,
    /// The last slot of frame 1023.
    pub first: SlotTime,
    /// The stack's end.
    pub submitter: Submitter<E::Work>,
    /// The worker.
    pub worker: Worker<Slow<E>, Complex32>,
    /// The radio's end.
    pub radio: Radio<Complex32>,
}

impl<E: Standard> Rig<E> {
    /// A rig whose clock reads `now`.
    pub fn new(now: u64, queue_depth: usize, buffers: usize, lead: u32) -> Self {
        let ((encoder, first), clock, cost) = (E::build(now), Arc::new(SharedClock::new(now)), Cost::default());
        let mut config = Config::default();
        (config.queue_depth, config.buffers, config.lead) = (queue_depth, buffers, lead);
        let encoder = Slow { encoder, clock: clock.clone(), cost: cost.clone() };
        let Pipeline { submitter, worker, radio, .. } = Pipeline::new(encoder, clock.clone(), &config).unwrap();
        Self { clock, cost, first, submitter, worker, radio }
    }

    /// Submits a good PUSCH for the slot that comes `index` after the first.
    pub fn submit(&mut self, index: i32) -> Result<(), Rejected> {
        let time = self.first.after(index);
        E::push(self.submitter.begin(), rnti(time), 1);
        self.submitter.submit(time)
    }
}

/// An RNTI that tells nearby slots apart.
pub fn rnti(time: SlotTime) -> u16 {
    1 + 40 * time.frame() + time.slot()
}
