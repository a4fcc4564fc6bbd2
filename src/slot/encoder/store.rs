//! Storage of a fixed size for a slot's transmissions and their payloads.

use std::ops::Range;

use super::EncoderConfig;
use crate::Aligned;
use crate::error::{Error, check_range};
use crate::slot::RULE;

const MAX_TRANSMISSIONS: usize = 64;
const MAX_PAYLOAD_BYTES: usize = 1 << 24;
/// Extra room for UCI, which can have more bits than a narrow grid has REs.
const UCI_BYTES: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub(super) struct Capacity {
    transmissions: usize,
    bytes: usize,
}

impl Capacity {
    pub fn new(config: &EncoderConfig, grid_res: usize) -> Result<Self, Error> {
        let bytes = config.max_payload_bytes.unwrap_or(grid_res + UCI_BYTES);
        check_range("max_transmissions", config.max_transmissions, 1..=MAX_TRANSMISSIONS, RULE)?;
        check_range("max_payload_bytes", bytes, 0..=MAX_PAYLOAD_BYTES, RULE)?;
        Ok(Self { transmissions: config.max_transmissions, bytes })
    }
}

/// Grants of type `G`, each with `N` payload fields.
#[derive(Debug)]
pub(super) struct Store<G, const N: usize> {
    entries: Box<[Option<Entry<G, N>>]>,
    len: usize,
    bytes: Aligned<u8>,
    used: usize,
}

#[derive(Debug)]
struct Entry<G, const N: usize> {
    grant: G,
    fields: [Range<usize>; N],
}

impl<G, const N: usize> Store<G, N> {
    pub fn new(capacity: Capacity) -> Self {
        let entries = (0..capacity.transmissions).map(|_| None).collect();
        Self { entries, len: 0, bytes: Aligned::zeroed(capacity.bytes), used: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn clear(&mut self) {
        (self.len, self.used) = (0, 0);
    }

    pub fn push(&mut self, grant: G, fields: [&[u8]; N]) -> Result<(), Error> {
        let needed = fields.iter().fold(self.used, |sum, field| sum.saturating_add(field.len()));
        check_range("transmissions", self.len + 1, 1..=self.entries.len(), "the encoder's max_transmissions")?;
        check_range("payload_bytes", needed, 0..=self.bytes.len(), "the encoder's max_payload_bytes")?;
        let fields = fields.map(|field| {
            let range = self.used..self.used + field.len();
            self.bytes[range.clone()].copy_from_slice(field);
            self.used = range.end;
            range
        });
        self.entries[self.len] = Some(Entry { grant, fields });
        self.len += 1;
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&G, [&[u8]; N])> {
        let entries = self.entries[..self.len].iter().flatten();
        entries.map(|entry| (&entry.grant, entry.fields.clone().map(|range| &self.bytes[range])))
    }
}
