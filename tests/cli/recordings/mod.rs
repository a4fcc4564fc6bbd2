//! `ulphy decode` on recordings.

mod air;
mod causes;
mod forms;
mod harq;
mod own;
mod search;
mod tracking;
