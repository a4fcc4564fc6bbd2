//! The ways in which a file stores a complex sample.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use crate::job::JobError;
use crate::job::node::{list, shorten};

/// One of SigMF's complex datatypes. It parses from SigMF's name, such as `ci16_le`, from that name without its byte
/// order, which is then little-endian, and from a raw file's extension, such as `sc16`.
///
/// An integer is read as a fraction of full scale. The zero of an unsigned one lies midway between its two middle
/// values: at 127.5 for `cu8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Datatype {
    part: Part,
    is_big_endian: bool,
}

/// The real or the imaginary part of a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Part {
    F32,
    F64,
    I8,
    I16,
    I32,
    U8,
    U16,
    U32,
}

const NAMES: [(&str, Part); 8] = [
    ("cf32", Part::F32),
    ("cf64", Part::F64),
    ("ci8", Part::I8),
    ("ci16", Part::I16),
    ("ci32", Part::I32),
    ("cu8", Part::U8),
    ("cu16", Part::U16),
    ("cu32", Part::U32),
];

/// What UHD, GNU Radio, SoapySDR and their users call the same.
const OTHER_NAMES: [(&str, Part); 8] = [
    ("fc32", Part::F32),
    ("cfile", Part::F32),
    ("fc64", Part::F64),
    ("sc8", Part::I8),
    ("cs8", Part::I8),
    ("sc16", Part::I16),
    ("cs16", Part::I16),
    ("cs32", Part::I32),
];

/// No radio gives more, and the receivers can still square it.
const MAX_MAGNITUDE: f32 = 1e12;

impl Datatype {
    /// `cf32_le`, which `ulphy generate` writes by default.
    pub const CF32: Self = Self { part: Part::F32, is_big_endian: false };

    /// The datatype that the extension of a raw file implies.
    pub fn of_path(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }

    /// The bytes of one sample of one channel.
    pub fn sample_bytes(self) -> usize {
        match self.part {
            Part::I8 | Part::U8 => 2,
            Part::I16 | Part::U16 => 4,
            Part::F32 | Part::I32 | Part::U32 => 8,
            Part::F64 => 16,
        }
    }

    /// Fills each of `channels` from the `bytes` that interleave them. Returns how many samples were not numbers, or
    /// absurdly large, and were made zero.
    pub(super) fn convert(self, bytes: &[u8], channels: &mut [Vec<Complex32>]) -> u64 {
        macro_rules! read {
            ($kind:ty, $zero:expr, $full_scale:expr) => {{
                let level = |value: $kind| (value as f32 - $zero) * (1.0 / $full_scale);
                match self.is_big_endian {
                    true => deinterleave(bytes, channels, |part| level(<$kind>::from_be_bytes(part))),
                    false => deinterleave(bytes, channels, |part| level(<$kind>::from_le_bytes(part))),
                }
            }};
        }
        const WIDEST: f32 = i32::MAX as f32;
        match self.part {
            Part::F32 => read!(f32, 0.0, 1.0),
            Part::F64 => read!(f64, 0.0, 1.0),
            Part::I8 => read!(i8, 0.0, 127.0),
            Part::I16 => read!(i16, 0.0, 32767.0),
            Part::I32 => read!(i32, 0.0, WIDEST),
            Part::U8 => read!(u8, 127.5, 127.5),
            Part::U16 => read!(u16, 32767.5, 32767.5),
            // A float would round away the low bits before the zero is taken off.
            Part::U32 => {
                let word = if self.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                deinterleave(bytes, channels, |part| (word(part) ^ 1 << 31) as i32 as f32 / WIDEST);
            }
        }
        let is_float = matches!(self.part, Part::F32 | Part::F64);
        channels.iter_mut().filter(|_| is_float).map(|samples| erase_invalid(samples)).sum()
    }
}

fn deinterleave<const N: usize>(bytes: &[u8], channels: &mut [Vec<Complex32>], part: impl Fn([u8; N]) -> f32) {
    let (parts, count) = (bytes.as_chunks::<N>().0, channels.len());
    for (channel, samples) in channels.iter_mut().enumerate() {
        samples.resize(parts.len() / (2 * count), Complex32::ZERO);
        if count == 1 {
            // Without a stride, the loop is vectorised.
            cast_slice_mut::<_, f32>(samples).iter_mut().zip(parts).for_each(|(to, &from)| *to = part(from));
        } else {
            let pairs = parts.chunks_exact(2 * count).map(|instant| &instant[2 * channel..]);
            samples.iter_mut().zip(pairs).for_each(|(to, from)| *to = Complex32::new(part(from[0]), part(from[1])));
        }
    }
}

fn erase_invalid(samples: &mut [Complex32]) -> u64 {
    let is_valid = |part: f32| part.abs() <= MAX_MAGNITUDE;
    if cast_slice::<_, f32>(samples).iter().fold(true, |all, &part| all & is_valid(part)) {
        return 0;
    }
    let invalid = samples.iter_mut().filter(|sample| !(is_valid(sample.re) && is_valid(sample.im)));
    invalid.map(|sample| *sample = Complex32::ZERO).count() as u64
}

impl FromStr for Datatype {
    type Err = JobError;

    fn from_str(text: &str) -> Result<Self, JobError> {
        let lowercase = text.to_ascii_lowercase();
        let (name, is_big_endian) = match lowercase.strip_suffix("_be") {
            Some(name) => (name, true),
            None => (lowercase.strip_suffix("_le").unwrap_or(&lowercase), false),
        };
        let Some(&(_, part)) = NAMES.iter().chain(&OTHER_NAMES).find(|(own, _)| *own == name) else {
            let names = list(&NAMES.map(|(name, _)| name), "or");
            let text = shorten(text.escape_debug());
            return Err(JobError::new(format_args!("{text} is no complex datatype: give {names}, with _le or _be")));
        };
        Ok(Self { part, is_big_endian: is_big_endian && !matches!(part, Part::I8 | Part::U8) })
    }
}

/// SigMF's name.
impl fmt::Display for Datatype {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = NAMES.iter().find(|(_, part)| *part == self.part).map_or("", |(name, _)| name);
        let order = match (self.sample_bytes(), self.is_big_endian) {
            (2, _) => "",
            (_, true) => "_be",
            (_, false) => "_le",
        };
        write!(formatter, "{name}{order}")
    }
}
