//! The users that a PUCCH receiver is given in one call.

use ulphy::Hints;

use crate::args::ready;
use crate::members::refuse;
use crate::*;

/// Copies of the users' plans and hints, and their results. Each has room for the most users, and never grows.
pub(crate) struct Users<P, R> {
    pub plans: Vec<P>,
    pub hints: Vec<Hints>,
    pub results: Vec<R>,
}

impl<P, R: Clone + Default> Users<P, R> {
    pub fn new(most: u32) -> Self {
        let most = most as usize;
        Self { plans: Vec::with_capacity(most), hints: Vec::with_capacity(most), results: vec![R::default(); most] }
    }

    /// Takes the `plans` by `copy`, and the `hints`.
    pub unsafe fn fill<H: Copy>(
        &mut self,
        plans: &[H],
        hints: &[*const ulphy_hints],
        mut copy: impl FnMut(H) -> Outcome<P>,
    ) -> Outcome {
        for (field, len) in [("plans", plans.len()), ("hints", hints.len())] {
            if len > self.results.len() {
                let rule = format_args!("has length {len}, more than the {} users of one call", self.results.len());
                return Err(Failure::new(ULPHY_ERROR_LENGTH, field, rule));
            }
        }
        self.plans.clear();
        self.hints.clear();
        for &plan in plans {
            self.plans.push(copy(plan)?);
        }
        for &hints in hints {
            self.hints.push(read_hints(hints)?);
        }
        Ok(())
    }

    /// The result of `user`, if the last call `has_succeeded`.
    pub fn result(&self, has_succeeded: bool, user: u32) -> Outcome<&R> {
        let results = ready("rx", has_succeeded.then(|| &self.results[..self.plans.len()]), NOT_RECEIVED)?;
        results.get(user as usize).ok_or_else(|| refuse("user", user, "but the last receive had no such plan"))
    }
}
