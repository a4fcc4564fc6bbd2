//! Nothing that runs per slot touches the heap, from the first slot on.

mod estimate;
mod front_end;
mod lte_prach;
mod lte_procedures;
mod lte_pucch;
mod lte_pusch;
mod lte_srs;
mod lte_ulsch_decoder;
mod nr_dci;
mod nr_direction;
mod nr_overlap;
mod nr_prach;
mod nr_pucch;
mod nr_pusch;
mod nr_repetition;
mod nr_shared_spectrum;
mod nr_srs;
mod nr_ulsch_decoder;
mod sample_channel;
mod slot;
mod uci_decoding;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

/// What one thread has asked of the allocator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Usage {
    /// Allocations and frees.
    calls: usize,
    /// Bytes allocated, freed since or not.
    bytes: usize,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { calls: 0, bytes: 0 }) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every request goes unchanged to the system allocator, and counting neither allocates nor unwinds.
// The provided `realloc` and `alloc_zeroed` go through the two methods here.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size());
        // SAFETY: the caller's guarantees are the ones that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(0);
        // SAFETY: `pointer` came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn count(bytes: usize) {
    let usage = USAGE.get();
    USAGE.set(Usage { calls: usage.calls.wrapping_add(1), bytes: usage.bytes.wrapping_add(bytes) });
}

/// What `work` returns, and what it asked of the allocator.
fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.take();
    let result = black_box(work());
    (result, USAGE.take())
}

/// Runs `work`, which must leave the heap alone.
#[track_caller]
fn without_heap<T>(work: impl FnOnce() -> T) -> T {
    let (result, usage) = measure(work);
    assert_eq!(usage, Usage::default());
    result
}

#[test]
fn the_allocator_counts() {
    let ((), usage) = measure(|| drop(black_box(vec![0u8; 100])));
    assert_eq!(usage, Usage { calls: 2, bytes: 100 });
}
