//! A job's plan, as a map and in words.

use super::{Job, JobError};
use crate::{ElementMap, Explanation};

impl Job {
    /// What each RE of the job's grid carries.
    pub fn element_map(&self) -> Result<ElementMap, JobError> {
        self.channel.element_map(&self.payloads(0)).map_err(|error| self.refuse(error))
    }

    /// The job's plan in words.
    pub fn explain(&self) -> Result<Explanation, JobError> {
        let mut words = self.channel.explain(&self.payloads(0)).map_err(|error| self.refuse(error))?;
        if self.channel.carrier().is_windowed() {
            words.add_to_summary("windowing");
        }
        self.arrival.given().for_each(|(field, value)| words.add_to_summary(format_args!("{field} {value}")));
        Ok(words)
    }
}
