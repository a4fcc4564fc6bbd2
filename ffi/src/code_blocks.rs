//! A transport block's code blocks, decoded by index on any threads.
//!
//! Rust's tasks borrow the receiver and the HARQ buffer, and C cannot hold a borrow between calls. So the buffer's
//! handle keeps the tasks, drops them before anything else uses the buffer, and runs none once the receiver has ended
//! its [`Loan`].

use std::mem::transmute;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use ulphy::{CodeBlock, CodeBlockDecoder, HarqBuffer, TransportBlock, lte, nr};

use crate::args::{Args, call, create, free, ready};
use crate::members::refuse;
use crate::*;

/// No code block of a segmented transport block carries fewer bits of it.
const MIN_SEGMENT_BITS: usize = 1888;

type Task = Standard<CodeBlock<'static, nr::pusch::Decoder>, CodeBlock<'static, lte::pusch::Decoder>>;
type Block = Standard<TransportBlock<'static, nr::pusch::Decoder>, TransportBlock<'static, lte::pusch::Decoder>>;

/// A receiver that lends the LLRs of each codeword until it is next changed or freed.
pub(crate) struct Lender<R> {
    receiver: R,
    /// For each codeword, how many loans have ended.
    ended: [Arc<AtomicU64>; 2],
}

/// The right to read one codeword's LLRs.
pub(crate) struct Loan {
    ended: Arc<AtomicU64>,
    number: u64,
}

impl<R> Lender<R> {
    pub fn new(receiver: R) -> Self {
        Self { receiver, ended: Default::default() }
    }

    /// Ends the loan of `codeword` and makes a new one. The caller must leave the other codeword's LLRs alone.
    pub fn lend(&mut self, codeword: usize) -> (&mut R, Loan) {
        let ended = Arc::clone(&self.ended[codeword.min(1)]);
        (&mut self.receiver, Loan { number: ended.fetch_add(1, Ordering::Relaxed) + 1, ended })
    }

    /// The caller's own synchronisation orders this with the use of a loan.
    fn end_loans(&self) {
        self.ended.iter().for_each(|ended| _ = ended.fetch_add(1, Ordering::Relaxed));
    }
}

impl<R> Deref for Lender<R> {
    type Target = R;

    fn deref(&self) -> &R {
        &self.receiver
    }
}

impl<R> DerefMut for Lender<R> {
    fn deref_mut(&mut self) -> &mut R {
        self.end_loans();
        &mut self.receiver
    }
}

impl<R> Drop for Lender<R> {
    fn drop(&mut self) {
        self.end_loans();
    }
}

/// A HARQ buffer, and the transport block that has been begun in it.
pub(crate) struct Process {
    /// Each code block's task, until a thread takes it. No thread ever waits for one of these.
    tasks: Box<[Mutex<Option<Task>>]>,
    code_blocks: usize,
    begun: Option<(Block, Loan)>,
    buffer: HarqBuffer,
}

impl Process {
    pub fn new(max_block_bits: usize) -> Outcome<Self> {
        let buffer = HarqBuffer::new(max_block_bits)?;
        let tasks = (0..max_block_bits.div_ceil(MIN_SEGMENT_BITS)).map(|_| Mutex::new(None)).collect();
        Ok(Self { tasks, code_blocks: 0, begun: None, buffer })
    }

    /// The buffer. Any transport block that was begun ends here.
    pub fn buffer(&mut self) -> &mut HarqBuffer {
        self.tasks[..std::mem::take(&mut self.code_blocks)].fill_with(|| Mutex::new(None));
        self.begun = None;
        &mut self.buffer
    }

    /// Keeps the transport block that `begin` makes of the LLRs that `loan` covers. Returns its number of code blocks.
    pub fn begin<'a, D: CodeBlockDecoder>(
        &'a mut self,
        loan: Loan,
        as_block: fn(TransportBlock<'static, D>) -> Block,
        as_task: fn(CodeBlock<'static, D>) -> Task,
        begin: impl FnOnce(&'a mut HarqBuffer) -> Outcome<TransportBlock<'a, D>>,
    ) -> Outcome<u32> {
        self.buffer();
        let mut block = begin(&mut self.buffer)?;
        for (slot, task) in self.tasks.iter_mut().zip(block.code_blocks()) {
            // SAFETY: a task points into the heap of the buffer and of the receiver, never into `block`. `buffer` drops
            // it before the former is used again, and `check_begun` keeps it from running after the latter was.
            *slot = Mutex::new(Some(as_task(unsafe { transmute::<CodeBlock<'_, D>, CodeBlock<'static, D>>(task) })));
            self.code_blocks += 1;
        }
        // SAFETY: likewise. It is used only to finish, after which no task runs.
        let block = unsafe { transmute::<TransportBlock<'a, D>, TransportBlock<'static, D>>(block) };
        self.begun = Some((as_block(block), loan));
        Ok(self.code_blocks as u32)
    }

    fn check_begun(&self) -> Outcome<&Block> {
        let (block, loan) = ready("harq", self.begun.as_ref(), "holds no transport block that has been begun")?;
        let is_lent = loan.ended.load(Ordering::Relaxed) == loan.number;
        ready("harq", is_lent.then_some(block), "was begun from a receiver that has since been changed or freed")
    }

    /// Decodes code block `index`, or only combines it. Returns whether it was decoded and has passed.
    fn run(&self, index: u32, decoder: &mut ulphy_decoder, should_decode: bool) -> Outcome<bool> {
        fn run<D: CodeBlockDecoder>(task: CodeBlock<'_, D>, decoder: &mut D, should_decode: bool) -> bool {
            if should_decode {
                return task.decode(decoder);
            }
            task.combine(decoder);
            false
        }
        if matches!(self.check_begun()?, Standard::Nr(_)) != matches!(decoder.0, Standard::Nr(_)) {
            return Err(wrong_standard("decoder"));
        }
        let slot = self.tasks[..self.code_blocks].get(index as usize);
        let slot = slot.ok_or_else(|| refuse("index", index, "but must be below the number of code blocks"))?;
        match (slot.try_lock().ok().and_then(|mut task| task.take()), &mut decoder.0) {
            (Some(Standard::Nr(task)), Standard::Nr(decoder)) => Ok(run(task, &mut **decoder, should_decode)),
            (Some(Standard::Lte(task)), Standard::Lte(decoder)) => Ok(run(task, &mut **decoder, should_decode)),
            _ => Err(Failure::new(ULPHY_ERROR_STATE, "index", "names a code block that has already been taken")),
        }
    }
}

/// Gives the caller the place and the number of the data's `llrs`.
pub(crate) unsafe fn report_llrs(args: &mut Args, of: &[i8], llrs: *mut *const i8, llrs_len: *mut usize) -> Outcome {
    let (llrs, llrs_len) = (args.result("llrs", llrs)?, args.result("llrs_len", llrs_len)?);
    llrs.write(of.as_ptr());
    llrs_len.write(of.len());
    Ok(())
}

/// The working memory with which one thread decodes code blocks of NR or of LTE, from any receiver.
pub struct ulphy_decoder(Standard<Box<nr::pusch::Decoder>, Box<lte::pusch::Decoder>>);

/// Builds a decoder of NR's code blocks. It reads the option `isa`; the limit on iterations is the receiver's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_decoder_new(
    options: *const ulphy_options,
    decoder: *mut *mut ulphy_decoder,
) -> ulphy_status {
    create("decoder", decoder, || {
        Ok(ulphy_decoder(Standard::Nr(nr::pusch::Decoder::with_isa(read_options(options)?.1).into())))
    })
}

/// The same for LTE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_decoder_new(
    options: *const ulphy_options,
    decoder: *mut *mut ulphy_decoder,
) -> ulphy_status {
    create("decoder", decoder, || {
        Ok(ulphy_decoder(Standard::Lte(lte::pusch::Decoder::with_isa(read_options(options)?.1).into())))
    })
}

/// Frees a decoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_decoder_free(decoder: *mut ulphy_decoder) {
    free(decoder);
}

/// Combines and decodes code block `index` of the transport block that a `_begin_data` has begun in `harq`. `passed`
/// gets a flag: its CRC has passed, now or in an earlier transmission.
///
/// Several threads may call this at once, each with its own `decoder`, in any order and once for each index. Each call
/// reads the receiver, which no thread may use or free meanwhile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_decode_code_block(
    harq: *const ulphy_harq,
    index: u32,
    decoder: *mut ulphy_decoder,
    passed: *mut u32,
) -> ulphy_status {
    call(|args| {
        let (harq, decoder) = (args.handle("harq", harq)?, args.handle_mut("decoder", decoder)?);
        let passed = args.result("passed", passed)?;
        passed.write(harq.0.run(index, decoder, true)?.into());
        Ok(())
    })
}

/// The same, but it only combines the LLRs, which is far quicker. That keeps them for the retransmission when the
/// transport block is already lost or out of time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_combine_code_block(
    harq: *const ulphy_harq,
    index: u32,
    decoder: *mut ulphy_decoder,
) -> ulphy_status {
    call(|args| args.handle("harq", harq)?.0.run(index, args.handle_mut("decoder", decoder)?, false).map(drop))
}

/// Once those calls have returned, joins the code blocks into `block_bits` / 8 bytes and checks the transport block's
/// CRC. A code block that no thread took counts as failed, unless it had passed before, and keeps its earlier LLRs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_finish_data(
    harq: *mut ulphy_harq,
    data: *mut u8,
    data_len: usize,
    outcome: *mut ulphy_block_outcome,
) -> ulphy_status {
    call(|args| {
        let process = &mut args.handle_mut("harq", harq)?.0;
        let (data, outcome) = (args.output("data", data, data_len)?, args.report("outcome", outcome)?);
        process.check_begun()?;
        match &mut process.begun {
            Some((Standard::Nr(block), _)) => outcome.write(block.finish(data)?.into()),
            Some((Standard::Lte(block), _)) => outcome.write(block.finish(data)?.into()),
            None => {}
        }
        process.buffer();
        Ok(())
    })
}
