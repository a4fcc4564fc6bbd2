//! Holds the C structs to the description of the jobs' fields, as `ulphy schema` gives it.
//!
//! A member's name is its field's path, with `_` for `.`.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde_json::Value;
use ulphy_c::*;

use crate::support::*;

/// How one struct differs from the job of its channel.
#[derive(Default)]
pub struct Differences {
    /// Members that spell the field otherwise, or in another unit.
    pub spelt_otherwise: &'static [(&'static str, &'static str)],
    /// Members that have no field.
    pub c_only: &'static [&'static str],
    /// Fields that have no member here. A name stands for all the fields that start with it.
    pub job_only: &'static [&'static str],
    /// Members whose released default is not the job's.
    pub own_default: &'static [&'static str],
}

/// The fields of every job that lie in no grant.
const OUTSIDE_GRANTS: [&str; 15] = [
    "channel",
    "frame",
    "seed",
    "windowing",
    "harq_process",
    "retransmission",
    "power_db",
    "timing_offset_us",
    "frequency_offset_hz",
    "$schema",
    "carrier",
    "cell",
    "fft_size",
    "carrier_hz",
    "cp_extension",
];

/// Each field under `schema` by its name in C. An object that is absent by default is a field too.
fn add_fields(prefix: &str, schema: &Value, fields: &mut BTreeMap<String, Value>) {
    let forms = schema["anyOf"].as_array().cloned().unwrap_or_else(|| vec![schema.clone()]);
    for (name, field) in forms.iter().filter_map(|form| form["properties"].as_object()).flatten() {
        add_fields(&format!("{prefix}{name}_"), field, fields);
        fields.insert(format!("{prefix}{name}"), field.clone());
    }
}

/// Each member's name, its offset in words, and its default's first word. All are 32 bits wide, or arrays of such.
fn members<T: Default + Debug>() -> Vec<(String, usize, f64)> {
    let (text, mut offset) = (format!("{:?}", T::default()), 0);
    let parts: Vec<_> = text.split_once(" { ").unwrap().1.split(": ").collect();
    let member = |pair: &[&str]| {
        let words = pair[1].split([' ', ',', '[', ']']).filter_map(|word| word.parse::<f64>().ok());
        let (start, words) = (offset, words.collect::<Vec<_>>());
        offset += words.len();
        (pair[0].rsplit(' ').next().unwrap().to_owned(), start, words[0])
    };
    let members = parts.windows(2).map(member).skip(1).collect();
    assert_eq!(4 * offset, size_of::<T>());
    members
}

/// The range that the header's comment on `member` gives, if it gives just one.
fn documented_range<T>(member: &str) -> Option<[u64; 2]> {
    let name = std::any::type_name::<T>().rsplit("::").next().unwrap();
    let body = include_str!("../../../include/ulphy.h").split_once(&format!("struct {name} {{")).unwrap().1;
    let before = body.split_once(&format!(" {member};"))?.0;
    let comment = before.rsplit_once(";\n").map_or(before, |(_, comment)| comment);
    let [low, high] = comment.split("..=").collect::<Vec<_>>()[..] else { return None };
    let is_other = |letter: char| !letter.is_ascii_digit();
    Some([low.rsplit(is_other).next()?.parse().ok()?, high.split(is_other).next()?.parse().ok()?])
}

/// Compares `T` with the fields of `channel` that start with `prefix`. `plan` must accept each of `bases`, and between
/// them they use every member.
pub fn check<T: Copy + Default + Debug>(
    (channel, prefix): (&str, &str),
    differences: &Differences,
    bases: &[T],
    plan: impl Fn(&T) -> ulphy_status,
) {
    let (schema, mut fields) = (ulphy::job::schema().parse::<Value>().unwrap(), BTreeMap::new());
    let job = &schema["definitions"][channel];
    add_fields("", if prefix.is_empty() { job } else { &job["properties"][prefix] }, &mut fields);
    bases.iter().for_each(|base| assert_eq!(plan(base), ULPHY_OK, "{}", message()));
    let mut faults = Vec::new();
    for (name, offset, default) in members::<T>().into_iter().filter(|it| !differences.c_only.contains(&&*it.0)) {
        let respelt = differences.spelt_otherwise.iter().find(|(member, _)| *member == name);
        let Some(field) = fields.remove(respelt.map_or(&*name, |&(_, field)| field)) else {
            faults.push(format!("{name} has no field"));
            continue;
        };
        if respelt.is_some() {
            continue;
        }
        let is_refused = |base: &T, value: u32| {
            let mut changed = *base;
            unsafe { (&raw mut changed).cast::<u32>().add(offset).write(value) };
            plan(&changed) != ULPHY_OK
        };
        let position = || field["anyOf"][0]["enum"].as_array()?.iter().position(|it| *it == field["default"]);
        let described = match &field["default"] {
            Value::String(_) => position().map(|position| position as f64),
            value => value.as_f64().or(value.as_bool().map(f64::from)),
        };
        if described.is_some_and(|it| it != default) != differences.own_default.contains(&&*name) {
            faults.push(format!("{name} is by default {default}, and in a job {}", field["default"]));
        }
        if field["type"][0] == "boolean" && !bases.iter().all(|base| is_refused(base, 7)) {
            faults.push(format!("the flag {name} may be 7"));
        }
        // The size of a payload is bounded by the planner alone.
        let Some((min, max)) = field["minimum"].as_u64().zip(field["maximum"].as_u64()) else { continue };
        let is_size = name.ends_with("_bits") && field["description"] == "How many random bits.";
        if !is_size && documented_range::<T>(&name).is_some_and(|range| range != [min, max]) {
            faults.push(format!("the header gives {name} another range than {min}..={max}"));
        }
        if max + 1 < ULPHY_NONE.into() && !bases.iter().any(|base| is_refused(base, max as u32 + 1)) {
            faults.push(format!("{name} may be {}", max + 1));
        }
    }
    let has_fields = |field: &Value| field["properties"].is_object() || field["anyOf"][1]["properties"].is_object();
    let elsewhere = OUTSIDE_GRANTS.iter().filter(|_| prefix.is_empty()).chain(differences.job_only);
    fields.retain(|name, field| !has_fields(field) && !elsewhere.clone().any(|start| name.starts_with(start)));
    faults.extend(fields.keys().map(|name| format!("{name} has no member")));
    assert!(faults.is_empty(), "{channel}:\n{}", faults.join("\n"));
}

#[test]
fn the_nr_carrier_and_the_lte_cell_follow_their_fields() {
    new!(nr = ulphy_nr_pucch_plan_new(), ulphy_nr_pucch_plan_free);
    let pucch = ulphy_nr_pucch_grant { symbols_count: 1, ..Default::default() };
    let differences = Differences { job_only: &["guards"], own_default: &["scs_khz"], ..Default::default() };
    let plan = |carrier: &_| unsafe { ulphy_nr_pucch_plan_set(nr, carrier, &pucch) };
    check(("nr-pucch", "carrier"), &differences, &[carriers(51).0], plan);

    new!(lte = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    let pusch = ulphy_lte_pusch_grant { prb_count: 1, ..Default::default() };
    let plan = |cell: &_| unsafe { ulphy_lte_pusch_plan_set(lte, cell, &pusch) };
    check(("lte-pusch", "cell"), &Differences::default(), &[cells(50).0], plan);
}

#[test]
fn the_nr_pucch_grant_follows_its_fields() {
    new!(plan = ulphy_nr_pucch_plan_new(), ulphy_nr_pucch_plan_free);
    let differences = Differences {
        spelt_otherwise: &[
            ("interlaces", "interlace_indices"),
            ("sr_occasion", "sr_bits"),
            ("max_code_rate_percent", "max_code_rate"),
            ("assumed_csi2_bits", "sizing_assumed_csi2_bits"),
            ("pi2_bpsk", "modulation"),
        ],
        c_only: &["second_interlace", "repetition_age"],
        job_only: &["common", "interlace", "ack", "proposals_alt1_table", "repetition_offsets", "repetition_omitted"],
        own_default: &["rnti"],
    };
    let base = |format, symbols_count, uci_bits| ulphy_nr_pucch_grant {
        format,
        symbols_count,
        uci_bits,
        ..Default::default()
    };
    let bases = [base(0, 1, 1), base(1, 4, 1), base(2, 1, 3), base(3, 4, 3), with!(base(4, 4, 3), occ_length = 2)];
    check(("nr-pucch", ""), &differences, &bases, |it| unsafe { ulphy_nr_pucch_plan_set(plan, &carriers(51).0, it) });
    let flagged = with!(bases[1], pi2_bpsk = 7);
    fails!(ULPHY_ERROR_VALUE, "pi2_bpsk", ulphy_nr_pucch_plan_set(plan, &carriers(51).0, &flagged));
}

#[test]
fn the_lte_pucch_grant_follows_its_fields() {
    new!(plan = ulphy_lte_pucch_plan_new(), ulphy_lte_pucch_plan_free);
    let differences = Differences { spelt_otherwise: &[("sr_occasion", "sr_bits")], ..Default::default() };
    let plain = ulphy_lte_pucch_grant::default();
    let bases = [plain, with!(plain, format = ULPHY_PUCCH_FORMAT_3 as u32, ack_bits = 4, cqi_bits = 4)];
    check(("lte-pucch", ""), &differences, &bases, |it| unsafe { ulphy_lte_pucch_plan_set(plan, &cells(50).0, it) });
}

#[test]
fn the_nr_pusch_grant_follows_its_fields() {
    new!(plan = ulphy_nr_pusch_plan_new(), ulphy_nr_pusch_plan_free);
    let differences = Differences {
        spelt_otherwise: &[
            ("interlaces", "interlace_indices"),
            ("mcs_pi2_bpsk", "mcs_pi2bpsk"),
            ("block_bits", "data_bits"),
            ("alpha_percent", "alpha"),
            ("prb_bitmap", "prb_list"),
            ("proposals_interlace_offset_step", "proposals_interlace_offset"),
        ],
        c_only: &["proposals_betas", "proposals_guards", "proposals_guards_start", "proposals_guards_count"],
        job_only: &["interlace", "repetition"],
        own_default: &["rnti"],
    };
    let plain = ulphy_nr_pusch_grant { prb_count: 4, ..Default::default() };
    let full = with!(plain, ptrs = 1, cbg_max = 2, cbg_transmitted = 2, csi1_bits = 4, csi2_bits = 4, cg_uci = 1);
    let plan = |grant: &_| unsafe { ulphy_nr_pusch_plan_set(plan, &carriers(51).0, grant) };
    check(("nr-pusch", ""), &differences, &[plain, full, with!(plain, transform_precoding = 1, ptrs = 1)], plan);
}

#[test]
fn the_lte_pusch_grant_follows_its_fields() {
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    let differences = Differences {
        spelt_otherwise: &[
            ("interlaces", "interlace_indices"),
            ("block_bits", "data_bits"),
            ("second_codeword_block_bits", "second_codeword_data_bits"),
        ],
        c_only: &["ulsch", "tbs_index", "second_codeword_tbs_index", "timing"],
        job_only: &[
            "interlace",
            "initial_mcs_index",
            "second_codeword_initial_mcs_index",
            "second_codeword_mcs_table",
            "laa_first_slot_busy",
            "clusters_field",
        ],
        own_default: &["rnti"],
    };
    let plain = ulphy_lte_pusch_grant { prb_count: 4, ..Default::default() };
    let (retransmitted, interlaced) =
        (with!(plain, initial_prbs = 4, initial_symbols = 12), with!(plain, interlaces = 1, prb_count = 0));
    let bases = [
        with!(retransmitted, ack_bits = 1, ri_bits = 1, cqi_bits = 4),
        with!(plain, second_codeword = 1, second_codeword_initial_prbs = 4, second_codeword_initial_symbols = 12),
        with!(plain, hopping_dci_field = 3, precoding_ports = 4),
        with!(plain, prb_count = 0, clusters_first_count = 3, clusters_second_start = 6, clusters_second_count = 3),
        with!(plain, timing = ULPHY_TIMING_SLOT as u32),
        with!(plain, timing = ULPHY_TIMING_SUBSLOT as u32),
        with!(plain, timing = ULPHY_TIMING_UPPTS as u32, subframe = 1, uppts_symbols = 2),
        with!(interlaced, timing = ULPHY_TIMING_LAA as u32, laa_start = 2),
        with!(interlaced, timing = ULPHY_TIMING_AUL as u32),
    ];
    check(("lte-pusch", ""), &differences, &bases, |it| unsafe { ulphy_lte_pusch_plan_set(plan, &cells(50).0, it) });
}
