//! Receives several jobs of one slot from the same grids, so that the users of a PUCCH's PRB are detected together.

use super::decoded::DecodedFields;
use super::inspection::Snapshots;
use super::occasion::Occasion;
use super::receivers::Receivers;
use super::{Job, lte as lte_job, nr as nr_job};
use crate::{Error, Grid, Hints, lte, nr};

/// The plan of a job that may share its PRB with others by cyclic shifts and OCCs.
pub(crate) enum Multiplexed {
    Nr(Box<nr::pucch::Plan>),
    Lte(lte::pucch::Plan),
}

impl Receivers {
    /// As [`receive_grids`](Self::receive_grids) for each of the `jobs`, which start in one slot of one carrier and have
    /// no waveform of their own. The results are in their order.
    ///
    /// The `grids` reach from that slot to the last of the longest job. So do the `windows`, unless there are none.
    pub fn receive_together(
        &mut self,
        jobs: &[(&Job, Occasion)],
        grids: &[Grid],
        windows: &[Hints],
    ) -> Result<Vec<DecodedFields>, Error> {
        let mut results = Vec::from_iter(jobs.iter().map(|(job, _)| job.channel.expected()));
        let (mut nr_users, mut lte_users) = (Vec::new(), Vec::new());
        for (&(job, occasion), decoded) in jobs.iter().zip(&mut results) {
            decoded.snapshots = self.takes_snapshots.then(|| Snapshots::new(job.channel.carrier()));
            match job.channel.multiplexed(occasion)? {
                Some(Multiplexed::Nr(plan)) => nr_users.push((*plan, decoded)),
                Some(Multiplexed::Lte(plan)) => lte_users.push((plan, decoded)),
                None => {
                    let slots = usize::from(job.channel.slots());
                    self.receive_grids(job, occasion, &grids[..slots], windows.get(..slots).unwrap_or(&[]), decoded)?;
                }
            }
        }
        let hints = Hints { window_advance_s: windows.first().and_then(|it| it.window_advance_s), ..Hints::default() };
        if !nr_users.is_empty() {
            nr_job::pucch::receive_all(&mut self.receivers, nr_users, hints, &grids[0])?;
        }
        if !lte_users.is_empty() {
            lte_job::pucch::receive_all(&mut self.receivers, lte_users, hints, &grids[0])?;
        }
        Ok(results)
    }
}
