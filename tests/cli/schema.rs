//! `ulphy schema`, and `$schema` in a job. `.ci/schema` tries the schema with an outside validator.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn the_schema_gives_a_fields_range_default_and_clause() {
    let schema: Value = ulphy(&["schema"], "").succeeded().stdout.parse().unwrap();
    let pucch = &schema["definitions"]["nr-pucch"];
    let shift = &pucch["properties"]["initial_cyclic_shift"];
    assert_eq!([&shift["minimum"], &shift["maximum"], &shift["default"]], [0, 11, 0]);
    assert!(shift["description"].as_str().unwrap().contains("TS 38.211 §6.3.2.2.2"));
    assert_eq!((&pucch["additionalProperties"], &pucch["required"]), (&json!(false), &json!(["channel", "carrier"])));
}

#[test]
fn a_job_that_names_its_schema_gives_the_same_result() {
    assert_eq!(result(json!({"$schema": "ulphy.schema.json"})), result(json!({})));
}
