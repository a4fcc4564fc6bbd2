//! The bits that a job carries: spelt out, or drawn from its seed.

use serde_json::Value;

use super::JobError;
use super::fields::Kind;
use super::node::Node;
use super::scalar::{from_binary, from_hex, to_binary, to_hex, whole};

/// What a payload is, which decides how it is spelt and how its errors count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Spelt in hex.
    TransportBlock,
    /// HARQ-ACK, which a UE that missed its assignment does not send. This and the next two are spelt a digit a bit.
    HarqAck,
    /// CSI, which is always sent when it is expected.
    Report,
    /// UCI of several kinds that are coded together, perhaps with HARQ-ACK among them.
    Joint,
    /// A scheduling request: one bit, spelt `true` or `false`.
    Request,
}

impl Role {
    /// Above any payload that a plan accepts: the bound on what is allocated before planning.
    pub fn max_bits(self) -> usize {
        match self {
            Self::TransportBlock => 1 << 22,
            Self::HarqAck | Self::Report | Self::Joint => u16::MAX.into(),
            Self::Request => 1,
        }
    }
}

/// One payload field, with its first bit on top of its first byte.
#[derive(Clone, Debug)]
pub(crate) struct Bits {
    /// Its name in a result.
    pub name: &'static str,
    pub role: Role,
    bytes: Vec<u8>,
    len: usize,
    is_random: bool,
}

impl Bits {
    /// Reads the payload field `name` of `parent`: digits or `{"bits": N}`. An absent field has no bits.
    pub fn read(parent: &Node, name: &'static str) -> Result<Self, JobError> {
        let node = &parent.child(name);
        let Some(&Kind::Payload(role)) = node.kind() else { return Err(node.refuse("is not a payload")) };
        let (max_bits, none) = (role.max_bits(), Self { name, role, bytes: Vec::new(), len: 0, is_random: true });
        let (given, allowed) = match (node.value(), role) {
            (Value::Null, _) => return Ok(none),
            (Value::Object(_), _) => {
                let [bits] = node.fields(["bits"])?;
                return Ok(none.random(whole(&bits, max_bits as u64)? as usize));
            }
            (value, Role::Request) => (value.as_bool().map(|flag| (1, vec![u8::from(flag) << 7])), "true, false"),
            (value, Role::TransportBlock) => (
                value.as_str().and_then(from_hex).map(|bytes| (8 * bytes.len(), bytes)),
                "a string of hex digits, two a byte,",
            ),
            (value, _) => {
                (value.as_str().and_then(|text| Some((text.len(), from_binary(text)?))), "a string of 0 and 1,")
            }
        };
        let (len, bytes) = given.ok_or_else(|| node.must_be(format_args!(r#"{allowed} or {{"bits": N}}"#)))?;
        if len > max_bits {
            return Err(node.refuse(format_args!("has {len} bits, more than any grant takes")));
        }
        Ok(Self { bytes, len, is_random: false, ..none })
    }

    /// The same for several fields.
    pub fn read_all<const N: usize>(parent: &Node, names: [&'static str; N]) -> Result<[Self; N], JobError> {
        let all = names.iter().map(|name| Self::read(parent, name)).collect::<Result<Vec<_>, _>>()?;
        Ok(all.try_into().expect("there is one for each name"))
    }

    /// The same field with `len` bits that [`Bits::draw`] fills.
    pub fn random(&self, len: usize) -> Self {
        Self { bytes: vec![0; len.div_ceil(8)], len, is_random: true, ..*self }
    }

    /// The same bits under another name.
    pub fn renamed(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    /// Each bit in turn.
    pub fn iter(&self) -> impl Iterator<Item = bool> {
        (0..self.len).map(|at| self.bytes[at / 8] << (at % 8) >> 7 == 1)
    }

    /// Whether the two have the same bits, whatever pads their last bytes.
    pub fn matches(&self, other: &Self) -> bool {
        let last = |bits: &Self| bits.bytes.get(self.len / 8).map(|byte| byte & !(0xff >> (self.len % 8)));
        self.len == other.len && self.bytes[..self.len / 8] == other.bytes[..self.len / 8] && last(self) == last(other)
    }

    /// Whether there is a first bit, and it is 1.
    pub fn is_set(&self) -> bool {
        self.bytes.first().is_some_and(|byte| byte >> 7 == 1)
    }

    /// Takes fresh bits, unless the job spelt them out.
    pub fn draw(&mut self, rng: &mut PayloadRng) {
        if self.is_random {
            for chunk in self.bytes.chunks_mut(8) {
                chunk.copy_from_slice(&rng.next_word().to_be_bytes()[..chunk.len()]);
            }
        }
    }

    /// How many words [`Bits::draw`] takes.
    pub fn drawn_words(&self) -> u64 {
        if self.is_random { self.bytes.len().div_ceil(8) as u64 } else { 0 }
    }

    /// The bits as a job would spell them.
    pub fn spell(&self) -> Value {
        match self.role {
            Role::TransportBlock => to_hex(&self.bytes).into(),
            Role::HarqAck | Role::Report | Role::Joint => to_binary(&self.bytes, self.len).into(),
            Role::Request => self.is_set().into(),
        }
    }
}

/// A channel's own payloads, as [`Channel::payloads`](super::channel::Channel::payloads) lists them, to take apart.
pub(crate) fn each<const N: usize>(payloads: &[Bits]) -> &[Bits; N] {
    payloads.try_into().expect("a channel is handed its own payloads")
}

/// The payload `name`, if it has any bits.
pub(crate) fn find<'a>(payloads: &'a [Bits], name: &str) -> Option<&'a Bits> {
    payloads.iter().find(|bits| bits.name == name && bits.len() > 0)
}

/// SplitMix64. A recording stores just its seed, so this sequence must never change, with a crate's version or else.
#[derive(Debug)]
pub(crate) struct PayloadRng(u64);

impl PayloadRng {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn skip(&mut self, words: u64) {
        self.0 = self.0.wrapping_add(words.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    }

    pub fn next_word(&mut self) -> u64 {
        self.skip(1);
        let word = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        word ^ (word >> 31)
    }
}
