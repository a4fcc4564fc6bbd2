//! The JSON Schema of job files.

use serde_json::{Map, Value, json};

use super::{Fallback, Field, Kind};
use crate::job::channels::CHANNELS;
use crate::job::names::pattern;
use crate::job::payload::Role;

/// A whole number in quotes, decimal or hex.
const QUOTED_WHOLE: &str = r"^(0[xX][0-9a-fA-F]+|(0|[1-9][0-9]*)(\.0+)?)$";
const QUOTED_NUMBER: &str = r"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?$";

/// A JSON Schema (draft 7) of a job or an array of jobs, with which an editor completes and checks them.
///
/// It knows each field's name, type, range and default. Rules that tie fields together are left to the reader, so a
/// job that the schema accepts may still be refused.
pub fn schema() -> String {
    let mut definitions = Map::new();
    let mut by_channel = Vec::new();
    for channel in CHANNELS {
        let mut job = object(channel.fields());
        job["description"] = channel.about.into();
        definitions.insert(channel.name.into(), job);
        by_channel.push(json!({
            "if": {"properties": {"channel": choice(&[channel.name])}, "required": ["channel"]},
            "then": {"$ref": format!("#/definitions/{}", channel.name)},
        }));
    }
    let channel = choice(&crate::job::channels::names());
    let job =
        json!({"type": "object", "properties": {"channel": channel}, "required": ["channel"], "allOf": by_channel});
    definitions.insert("job".into(), job);
    let schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "ulphy job",
        "description": "One uplink transmission, or an array of them.",
        "if": {"type": "array"},
        "then": {"items": {"$ref": "#/definitions/job"}},
        "else": {"$ref": "#/definitions/job"},
        "definitions": definitions,
    });
    format!("{schema:#}")
}

fn object<'a>(fields: impl Iterator<Item = &'a Field>) -> Value {
    let fields: Vec<_> = fields.filter(|field| !field.is_refused()).collect();
    let properties: Map<_, _> = fields.iter().map(|field| (field.name.to_owned(), property(field))).collect();
    let required: Vec<_> = fields.iter().filter(|it| it.default == Fallback::Required).map(|it| it.name).collect();
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

fn property(field: &Field) -> Value {
    let mut property = values(&field.kind);
    let mut description = field.about.to_owned();
    if !field.clause.is_empty() {
        description += &format!(" ({})", field.clause);
    }
    match field.default {
        Fallback::Value(json) => property["default"] = json.parse().unwrap_or_default(),
        Fallback::Derived(words) => description += &format!(". Default: {words}"),
        Fallback::Absent | Fallback::Required => {}
    }
    if field.default != Fallback::Required {
        allow_null(&mut property);
    }
    property["description"] = (description + ".").into();
    property
}

/// A null is the same as leaving the field out.
fn allow_null(schema: &mut Value) {
    match schema.get_mut("anyOf").and_then(Value::as_array_mut) {
        Some(forms) => forms.push(json!({"type": "null"})),
        None => {
            let mut types = schema["type"].as_array().cloned().unwrap_or_else(|| vec![schema["type"].clone()]);
            types.push("null".into());
            schema["type"] = types.into();
        }
    }
}

fn values(kind: &Kind) -> Value {
    match *kind {
        Kind::Flag => json!({"type": "boolean"}),
        Kind::Range(min, max) | Kind::Within(min, max) => {
            json!({"type": ["integer", "string"], "minimum": min, "maximum": max, "pattern": QUOTED_WHOLE})
        }
        Kind::OneOf(numbers) => json!({"anyOf": [{"enum": numbers}, {"type": "string", "pattern": QUOTED_WHOLE}]}),
        Kind::Number => json!({"type": ["number", "string"], "pattern": QUOTED_NUMBER}),
        Kind::Signed(limit) => {
            json!({"type": ["number", "string"], "minimum": -i64::from(limit), "maximum": limit, "pattern": QUOTED_NUMBER})
        }
        Kind::Text | Kind::Refused => json!({"type": "string"}),
        Kind::Choice(spellings) => choice(&spellings()),
        Kind::Payload(role) => payload(role),
        Kind::Object(fields) => object(fields.iter()),
        Kind::List(item) => json!({"type": "array", "items": values(item)}),
        Kind::Either(kinds) => json!({"anyOf": kinds.iter().map(values).collect::<Vec<_>>()}),
    }
}

/// The usual spellings come first, for an editor to offer.
fn choice(spellings: &[&str]) -> Value {
    let usual = spellings.iter().map(|&text| text.parse().map_or_else(|_| text.into(), Value::Number));
    let usual: Vec<Value> = usual.collect();
    let others = format!("^({})$", spellings.iter().map(|name| pattern(name)).collect::<Vec<_>>().join("|"));
    json!({"anyOf": [{"enum": usual}, {"type": "string", "pattern": others}]})
}

fn payload(role: Role) -> Value {
    let spelt = match role {
        Role::TransportBlock => json!({"type": "string", "pattern": "^(0[xX])?([0-9a-fA-F]{2})*$"}),
        Role::Request => json!({"type": "boolean"}),
        Role::HarqAck | Role::Report | Role::Joint => json!({"type": "string", "pattern": "^[01]*$"}),
    };
    let bits = Field::new("bits", Kind::Range(0, role.max_bits() as u64), "How many random bits").required();
    json!({"anyOf": [spelt, object([bits].iter())]})
}
