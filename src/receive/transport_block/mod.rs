//! From the data's LLRs to a transport block, a code block at a time, for LTE and NR alike.

mod assembly;
mod code;
mod code_block;
mod review;

use self::assembly::Assembly;
pub use self::code::{Code, Decoding, Scratch, Sums};
pub use self::code_block::CodeBlock;
use super::harq::{BlockOutcome, HarqBuffer, Storage};
use crate::bits::llr::Llr;
use crate::error::{Error, check_len};
use crate::simd::Isa;

/// The working memory with which one thread decodes code blocks: [`nr::pusch::Decoder`](crate::nr::pusch::Decoder) or
/// [`lte::pusch::Decoder`](crate::lte::pusch::Decoder). No other type can implement it.
pub trait CodeBlockDecoder: Decoding + Default + Send + 'static {}

/// One transmission of a transport block, as LLRs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transmission<'a, C> {
    /// The transport block's name in errors.
    pub field: &'static str,
    pub coding: C,
    /// The G descrambled LLRs, and slack.
    pub llrs: &'a [Llr],
    pub max_iterations: u8,
    /// Its DM-RS was above the noise.
    pub is_detected: bool,
}

impl<'a, C: Code> Transmission<'a, C> {
    /// The G LLRs without their slack.
    pub fn llrs(&self) -> &'a [Llr] {
        let last = (0..self.coding.shape().code_blocks).rev().find_map(|r| self.coding.received(r));
        &self.llrs[..last.map_or(0, |last| last.end)]
    }

    /// Starts a transport block in `harq`, or continues the one that it holds.
    pub fn begin<D: Decoding<Code = C>>(
        self,
        decoder: &mut D,
        harq: &'a mut HarqBuffer,
    ) -> Result<TransportBlock<'a, D>, Error> {
        let storage = harq.admit(self.coding.shape())?;
        Ok(TransportBlock { isa: decoder.scratch().isa, transmission: self, storage })
    }

    /// Takes every stage in turn. Nothing is written after an error.
    pub fn decode<D: Decoding<Code = C>>(
        self,
        decoder: &mut D,
        harq: Option<&'a mut HarqBuffer>,
        bytes: &mut [u8],
    ) -> Result<BlockOutcome, Error> {
        self.check_output(bytes)?;
        let Some(harq) = harq else { return Ok(self.decode_alone(decoder.scratch(), bytes)) };
        let mut block = self.begin(decoder, harq)?;
        block.tasks().for_each(|mut task| task.run(decoder.scratch(), true));
        Ok(block.assemble(bytes))
    }

    /// Without a HARQ buffer each code block in turn takes the same memory, which stays in the cache.
    fn decode_alone(self, scratch: &mut Scratch<C::Kernels>, bytes: &mut [u8]) -> BlockOutcome {
        let (coding, shape, mut assembly) = (self.coding, self.coding.shape(), Assembly::new(bytes));
        let (kernels, decoded) = (&mut scratch.kernels, &mut scratch.bytes[..shape.bytes_len]);
        for r in 0..shape.code_blocks {
            let (passed, iterations) = coding.received(r).map_or((false, 0), |received| {
                let mut sums = Sums { llrs: &mut scratch.llrs, filled: 0 };
                coding.combine(kernels, r, &self.llrs[received.start..], received.len(), &mut sums);
                coding.decode(kernels, r, &sums, self.max_iterations, decoded)
            });
            assembly.push(&coding, passed.then_some(&*decoded), iterations);
        }
        assembly.finish(scratch.isa, &coding)
    }

    fn check_output(&self, bytes: &[u8]) -> Result<(), Error> {
        check_len(self.field, bytes.len(), self.coding.shape().tbs / 8)
    }
}

/// A received transport block whose code blocks can be decoded on any threads, in any order.
///
/// A `Reception`'s `transport_block` makes it. It starts no thread, allocates nothing and takes no lock, and its result
/// is that of the reception's `data` with the same [`HarqBuffer`].
///
/// ```
/// use ulphy::nr::pusch::{Decoder, Grant, McsTable, Payload, Plan, Receiver, Transmitter};
/// use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
///
/// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);
/// let grant = Grant::new(0x4601, Allocation::contiguous(0, 24), McsTable::Qam64.mcs(27)?);
/// let plan = Plan::new(&carrier, &grant)?;
/// # let (sent, mut grid) = (vec![0xa5; plan.block_bits() / 8], carrier.grid(1)?);
/// # Transmitter::new(&carrier, 1)?.transmit(&plan, &Payload::new(&sent), &mut grid)?;
/// let (mut receiver, mut harq) = (Receiver::new(&carrier, 1, 1)?, ulphy::HarqBuffer::new(plan.block_bits())?);
/// let (mut decoders, mut data) = ([Decoder::new(), Decoder::new()], vec![0; plan.block_bits() / 8]);
///
/// let mut reception = receiver.receive(&plan, &grid)?;
/// let mut block = reception.transport_block(&mut harq)?;
/// {
///     let tasks = std::sync::Mutex::new(block.code_blocks());
///     let next = || tasks.lock().unwrap().next();
///     std::thread::scope(|scope| {
///         for decoder in &mut decoders {
///             scope.spawn(move || std::iter::from_fn(next).for_each(|task| _ = task.decode(decoder)));
///         }
///     });
/// }
/// assert!(block.finish(&mut data)?.passed);
/// # assert_eq!(data, sent);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Debug)]
pub struct TransportBlock<'a, D: Decoding> {
    isa: Isa,
    transmission: Transmission<'a, D::Code>,
    storage: Storage<'a>,
}

impl<D: CodeBlockDecoder> TransportBlock<'_, D> {
    /// A task for each of the C code blocks, in order.
    ///
    /// It may be called again, for example to decode what was only combined. No LLR is ever combined twice.
    pub fn code_blocks(&mut self) -> impl ExactSizeIterator<Item = CodeBlock<'_, D>> + Send {
        self.tasks()
    }

    /// Joins the code blocks into `bytes`, which has exactly the TBS, and checks the transport block's CRC.
    pub fn finish(&mut self, bytes: &mut [u8]) -> Result<BlockOutcome, Error> {
        self.transmission.check_output(bytes)?;
        Ok(self.assemble(bytes))
    }
}

impl<D: Decoding> TransportBlock<'_, D> {
    fn tasks(&mut self) -> impl ExactSizeIterator<Item = CodeBlock<'_, D>> + Send {
        let transmission = self.transmission;
        self.storage.code_blocks().enumerate().map(move |(index, held)| CodeBlock { transmission, index, held })
    }

    fn assemble(&mut self, bytes: &mut [u8]) -> BlockOutcome {
        let (coding, mut assembly) = (&self.transmission.coding, Assembly::new(bytes));
        for held in self.storage.code_blocks() {
            assembly.push(coding, held.state.decoded.then_some(&*held.bytes), held.state.iterations);
        }
        let outcome = assembly.finish(self.isa, coding);
        if outcome.failed_code_blocks == coding.shape().code_blocks {
            self.storage.code_blocks().for_each(|held| held.state.decoded = false);
        }
        outcome
    }
}
