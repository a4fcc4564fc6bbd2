//! From the files that people have to samples.

mod archive;
mod datatype;
mod files;
mod json;
mod metadata;
mod samples;

pub use datatype::Datatype;
pub use files::{DATA_EXTENSION, Dataset, META_EXTENSION, file_of, is_recording, open};
pub(super) use metadata::Layout;
pub use metadata::{Metadata, Overrides};
pub use samples::{Block, SampleReader};
