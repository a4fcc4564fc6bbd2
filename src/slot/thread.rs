//! A worker on a thread of its own.

use std::hint::{black_box, spin_loop};
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::{Encoder, Step, Stopped, Worker, system};
use crate::Sample;

/// The bytes of stack that are touched in advance: more than encoding a slot needs.
const WARM_STACK_BYTES: usize = 256 << 10;

/// What a worker does while it has nothing to encode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Idle {
    /// Polls again at once. It makes no system call, and takes a whole core.
    Spin,
    /// Sleeps this long between polls, so a slot may wait as long. The other ends never have to wake the worker.
    Park(Duration),
}

impl Default for Idle {
    fn default() -> Self {
        Self::Park(Duration::from_micros(50))
    }
}

/// What a thread asks of the system. The default asks for nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ThreadOptions {
    /// The core to pin the thread to.
    pub core: Option<usize>,
    /// A `SCHED_FIFO` priority, 1..=99; Linux only.
    pub priority: Option<u8>,
    /// Locks every page that the process has mapped so far into memory (`mlockall`); Linux only.
    pub lock_memory: bool,
    /// How a spawned worker waits.
    pub idle: Idle,
}

/// An option that the system refused. The thread runs without it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// [`ThreadOptions::core`].
    #[error("pinning to core {0} was refused")]
    Pinning(usize),
    /// [`ThreadOptions::priority`].
    #[error("real-time priority was refused: {0}")]
    Priority(io::Error),
    /// [`ThreadOptions::lock_memory`].
    #[error("locking memory was refused: {0}")]
    LockedMemory(io::Error),
}

impl ThreadOptions {
    /// Applies the options to the calling thread, and returns those that the system refused.
    #[must_use = "the system may have refused an option"]
    pub fn apply(&self) -> Vec<Refusal> {
        let pinning = self.core.filter(|&core| !system::pin(core)).map(Refusal::Pinning);
        black_box(&mut [0u8; WARM_STACK_BYTES]);
        let memory = self.lock_memory.then(system::lock_memory).and_then(Result::err).map(Refusal::LockedMemory);
        let priority = self.priority.map(system::set_priority).and_then(Result::err).map(Refusal::Priority);
        [pinning, priority, memory].into_iter().flatten().collect()
    }
}

/// A running worker. Dropping it stops the worker as [`WorkerThread::stop`] does.
#[derive(Debug)]
pub struct WorkerThread {
    thread: Option<JoinHandle<Stopped>>,
    must_stop: Arc<AtomicBool>,
    refusals: Vec<Refusal>,
}

impl<E: Encoder + Send + 'static, S: Sample> Worker<E, S> {
    /// Moves the worker to a new thread, and returns once that has applied `options`.
    ///
    /// It fails only if no thread can be created. [`WorkerThread::refusals`] lists the options that the system refused.
    pub fn spawn(self, options: &ThreadOptions) -> io::Result<WorkerThread> {
        let (options, must_stop) = (*options, Arc::new(AtomicBool::new(false)));
        let ((report, reported), flag) = (mpsc::channel(), must_stop.clone());
        let thread = thread::Builder::new().name("ulphy-slot".into()).spawn(move || {
            let _ = report.send(options.apply());
            self.run(options.idle, &flag)
        })?;
        let refusals = reported.recv().map_err(|_| io::Error::other(Stopped::WorkerPanicked))?;
        Ok(WorkerThread { thread: Some(thread), must_stop, refusals })
    }

    fn run(mut self, idle: Idle, must_stop: &AtomicBool) -> Stopped {
        while !must_stop.load(Ordering::Acquire) {
            match (self.step(), idle) {
                (Err(reason), _) => return reason,
                (Ok(Step::Idle), Idle::Spin) => spin_loop(),
                (Ok(Step::Idle), Idle::Park(time)) => thread::park_timeout(time),
                (Ok(_), _) => {}
            }
        }
        self.shut_down()
    }
}

impl WorkerThread {
    /// The options that the system refused.
    pub fn refusals(&self) -> &[Refusal] {
        &self.refusals
    }

    /// Stops the worker after the slot that it is encoding, and tells why the pipeline ended.
    ///
    /// The radio end can still take the slots that are finished.
    pub fn stop(mut self) -> Stopped {
        self.join()
    }

    fn join(&mut self) -> Stopped {
        let Some(thread) = self.thread.take() else { return Stopped::Shutdown };
        self.must_stop.store(true, Ordering::Release);
        thread.thread().unpark();
        thread.join().unwrap_or(Stopped::WorkerPanicked)
    }
}

impl Drop for WorkerThread {
    fn drop(&mut self) {
        self.join();
    }
}
