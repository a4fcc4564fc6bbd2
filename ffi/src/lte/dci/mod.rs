//! From DCI format 0 or a random access response to the grant of a PUSCH.

mod fields;
mod process;
mod ue;

pub use fields::*;
pub use process::*;
pub use ue::*;
