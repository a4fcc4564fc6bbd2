//! From DCI format 0_0 or 0_1, or from a random access response, to the grant of a PUSCH.

mod fields;
mod grant;
mod indications;
mod process;
mod rar;
mod ue;
mod ue_members;
mod widths;

pub use fields::*;
pub use indications::*;
pub use process::*;
pub use rar::*;
pub use ue::*;
pub use widths::*;
