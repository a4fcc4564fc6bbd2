//! The lock-free queues that connect two ends of a pipeline.

use rtrb::{Consumer, Producer, RingBuffer};

/// One end of a pair of queues in which a fixed set of items circulates. Either queue can hold all the items.
#[derive(Debug)]
pub(super) struct Port<In, Out> {
    pub incoming: Consumer<In>,
    outgoing: Producer<Out>,
}

impl<In, Out> Port<In, Out> {
    pub fn send(&mut self, item: Out) {
        let has_room = self.outgoing.push(item).is_ok();
        debug_assert!(has_room, "a queue holds every item of its circuit");
    }
}

/// Makes both ends: the one that fills items, which starts with all `count` of them, and the one that empties them.
pub(super) fn circuit<Empty, Full>(count: usize, make: impl Fn() -> Empty) -> (Port<Empty, Full>, Port<Full, Empty>) {
    let ((give_back, spare), (hand_on, filled)) = (RingBuffer::new(count), RingBuffer::new(count));
    let mut emptier = Port { incoming: filled, outgoing: give_back };
    (0..count).for_each(|_| emptier.send(make()));
    (Port { incoming: spare, outgoing: hand_on }, emptier)
}
