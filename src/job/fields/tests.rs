//! Holds the readers and the planners to the description, by trying each field in each of many jobs.

use serde_json::{Value, json};

use super::{Fallback, Field, Kind};
use crate::Isa;
use crate::job::channels::{CHANNELS, ChannelSpec};
use crate::job::{Example, Job, JobError, Jobs};

/// Between them, these and the examples reach every field.
const JOBS: [&str; 2] =
    [include_str!("../../../tests/released/0.1/fields.jobs"), include_str!("../../../tests/fields.jobs")];

/// A field, and the keys and indices that lead to it.
struct Leaf {
    path: Vec<Value>,
    kind: Kind,
    field: Field,
}

impl Leaf {
    fn name(&self) -> String {
        self.path.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(".")
    }

    /// What becomes of `job` with `value` in this field.
    fn tried(&self, job: &Value, value: Value) -> Option<Result<Job, JobError>> {
        let mut job = job.clone();
        let mut place = &mut job;
        for step in &self.path {
            place = match step.as_str() {
                Some(key) if place.is_object() || place.is_null() => &mut place[key],
                None if place.is_array() => place.get_mut(0)?,
                _ => return None,
            };
        }
        *place = value;
        Some(job.to_string().parse())
    }

    /// The messages that blame this field for `value`, over all `jobs`.
    fn refusals(&self, jobs: &[Value], value: &Value) -> Vec<String> {
        let last = self.path.iter().rev().find_map(Value::as_str).unwrap();
        let errors = jobs.iter().filter_map(|job| match self.tried(job, value.clone())? {
            // The modulator checks the fields that act on the samples alone.
            Ok(job) if last == "fft_size" => crate::job::Runner::new(Isa::best()).run(&job, &[]).err(),
            read => read.err(),
        });
        let blames = |text: &String| text.contains(last) || text.contains(&format!("is {value},"));
        errors.map(|error| error.to_string()).filter(blames).filter(|text| text.contains(&value.to_string())).collect()
    }
}

fn add_leaves(path: &[Value], kind: Kind, field: Field, leaves: &mut Vec<Leaf>) {
    let after = |step: Value| [path, &[step]].concat();
    match kind {
        Kind::Object(fields) => fields.iter().for_each(|it| add_leaves(&after(it.name.into()), it.kind, *it, leaves)),
        Kind::List(item) => add_leaves(&after(0.into()), *item, field, leaves),
        Kind::Either(kinds) => kinds.iter().for_each(|kind| add_leaves(path, *kind, field, leaves)),
        Kind::Refused => {}
        _ => leaves.push(Leaf { path: path.to_vec(), kind, field }),
    }
}

/// Calls `fault` with each field of each channel and that channel's jobs, and fails with all that it finds.
fn assert_no_fault(fault: impl Fn(&Leaf, &[Value]) -> Option<String>) {
    let texts = Example::ALL.iter().map(|example| example.text).chain(JOBS);
    let jobs: Vec<_> = texts.flat_map(|text| Jobs::new(text.as_bytes())).map(Result::unwrap).collect();
    let mut faults = Vec::new();
    for channel @ ChannelSpec { name, .. } in CHANNELS {
        let own: Vec<_> = jobs.iter().filter(|job| job.spec.name == *name).map(|job| job.source.clone()).collect();
        let mut leaves = Vec::new();
        for field in channel.fields().filter(|field| field.name != "channel") {
            add_leaves(&[field.name.into()], field.kind, *field, &mut leaves);
        }
        faults.extend(leaves.iter().filter_map(|leaf| Some(format!("{name} {}: {}", leaf.name(), fault(leaf, &own)?))));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_field_is_read() {
    assert_no_fault(|leaf, jobs| {
        let nonsense = if matches!(leaf.kind, Kind::Text) { json!(7) } else { json!("?") };
        leaf.refusals(jobs, &nonsense).is_empty().then(|| "any value passes".into())
    });
}

#[test]
fn each_default_is_a_value_of_its_field() {
    assert_no_fault(|leaf, jobs| {
        let Fallback::Value(json) = leaf.field.default else { return None };
        let default: Value = json.parse().unwrap();
        let is_taken = |job| leaf.tried(job, default.clone()).is_some_and(|read| read.is_ok());
        (leaf.path.last().unwrap().is_string() && !jobs.iter().any(is_taken)).then(|| format!("no job takes {json}"))
    });
}

#[test]
fn the_planners_have_the_described_ranges_and_clauses() {
    assert_no_fault(|leaf, jobs| {
        let is_taken = |value: u64| jobs.iter().any(|job| leaf.tried(job, value.into()).is_some_and(|it| it.is_ok()));
        let (ends, beyond) = match leaf.kind {
            Kind::Range(min, max) => (vec![min, max], [min.checked_sub(1), max.checked_add(1)]),
            Kind::Within(min, max) => (vec![], [min.checked_sub(1), max.checked_add(1)]),
            Kind::OneOf(numbers) => (numbers.to_vec(), [None, numbers.last().map(|last| last + 1)]),
            _ => return None,
        };
        for value in beyond.into_iter().flatten() {
            let refusals = leaf.refusals(jobs, &value.into());
            let cited: Vec<_> = refusals.iter().filter(|text| text.ends_with(')')).collect();
            if refusals.is_empty() {
                return Some(format!("no job is refused for {value}"));
            }
            if !cited.is_empty() && !cited.iter().any(|text| text.ends_with(&format!("({})", leaf.field.clause))) {
                return Some(format!("the clause is not that of: {}", cited[0]));
            }
            // A planner may check a field only where it applies, but must then state the whole range.
            let is_whole = |text: &&String| ends.len() != 2 || text.contains(&format!("{}..={}", ends[0], ends[1]));
            if matches!(leaf.kind, Kind::Range(..)) && !cited.is_empty() && !cited.iter().any(is_whole) {
                return Some(format!("the range is not that of: {}", cited[0]));
            }
            if let Some(Kind::Within(min, max)) = Some(leaf.kind).filter(|_| cited.iter().any(|it| it.contains("..=")))
            {
                let stated =
                    cited.iter().filter_map(|text| text.split_once("outside ")?.1.split_once(' ')?.0.split_once("..="));
                let mut stated = stated.map(|(low, high)| [low, high].map(|end| end.parse::<u64>().unwrap_or(min)));
                if let Some([low, high]) = stated.find(|&[low, high]| low <= high && (low < min || high > max)) {
                    return Some(format!("a planner allows {low}..={high}"));
                }
            }
        }
        let is_stated = |end: &u64| {
            let beyond = beyond.into_iter().flatten().flat_map(|value| leaf.refusals(jobs, &value.into()));
            beyond.filter(|text| text.ends_with(')')).any(|text| text.contains(&end.to_string()))
        };
        ends.iter().find(|end| !is_stated(end) && !is_taken(**end)).map(|end| format!("no job takes {end}"))
    });
}
