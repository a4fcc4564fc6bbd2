//! The part of an explanation that the preambles of LTE and NR have in common.

use super::Explanation;
use super::explanation::counted;
use crate::signal::preamble::{Preamble, RestrictedSet};

impl Preamble {
    /// Tells of its timing, its sequence and its cell's other preambles. Its CP lasts from `start_us` for `prefix_us`.
    pub fn explain(
        &self,
        words: &mut Explanation,
        [start_us, prefix_us]: [f32; 2],
        spacing_hz: u32,
        repetitions: usize,
    ) {
        let (Self { set, root, cyclic_shift }, period_us) = (*self, 1e6 / spacing_hz as f32);
        let periods = counted(repetitions, "period");
        words.say(
            "Timing",
            format_args!("from {start_us:.1} µs: a CP of {prefix_us:.1} µs, then {periods} of {period_us:.1} µs"),
        );
        words.say("Sequence", format_args!("root u = {root}, cyclic shift C_v = {cyclic_shift}"));
        words.say("Sequence", format_args!("{} subcarriers, {spacing_hz} Hz apart", set.len));

        let kind = match set.restricted_set {
            RestrictedSet::Unrestricted => "unrestricted set",
            RestrictedSet::TypeA => "restricted set type A",
            RestrictedSet::TypeB => "restricted set type B",
        };
        let (roots, first) = (counted(set.roots().count(), "root"), set.first_root);
        words.say("Preambles", format_args!("{kind}, N_CS = {}: 64 on {roots}, from logical root {first}", set.zone));
        let zone_us = period_us * f32::from(set.zone_width()) / f32::from(set.len);
        words.say("Round trip", format_args!("up to {:.1} µs, with the delay spread", zone_us.min(prefix_us)));
    }
}
