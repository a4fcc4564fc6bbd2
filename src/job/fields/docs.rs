//! The tables of fields in `docs` are what the description gives. `ULPHY_WRITE_DOCS=1 cargo test --lib docs` rewrites them.

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use super::{COMMON, Fallback, Field, Group, Kind};
use crate::job::channels::CHANNELS;
use crate::job::node::list;
use crate::job::payload::Role;

/// A table follows the line `<!-- fields: TITLE -->`.
const MARK: [&str; 2] = ["<!-- fields: ", " -->"];

fn values(kind: &Kind) -> String {
    match *kind {
        Kind::Flag => "flag".into(),
        Kind::Range(0, u64::MAX) => "64 bits".into(),
        Kind::Range(min, max) | Kind::Within(min, max) => format!("{min} to {max}"),
        Kind::OneOf(numbers) => list(&numbers.iter().map(u64::to_string).collect::<Vec<_>>(), "or"),
        Kind::Number => "number".into(),
        Kind::Signed(limit) => format!("number, −{limit} to {limit}"),
        Kind::Text | Kind::Refused => "text".into(),
        Kind::Choice(spellings) => list(&spellings().iter().map(|it| format!("`{it}`")).collect::<Vec<_>>(), "or"),
        Kind::Payload(Role::TransportBlock) => "hex".into(),
        Kind::Payload(Role::Request) => "flag".into(),
        Kind::Payload(_) => "bits".into(),
        Kind::Object(_) => "object".into(),
        Kind::List(Kind::Object(_)) => "list of objects".into(),
        Kind::List(item) => format!("list of {}", values(item)),
        Kind::Either(kinds) => kinds.iter().map(values).collect::<Vec<_>>().join("; or "),
    }
}

fn rows(prefix: &str, fields: &[Field], table: &mut String) {
    for field in fields.iter().filter(|field| !field.is_refused()) {
        let default = match field.default {
            Fallback::Absent => String::new(),
            Fallback::Required => "required".into(),
            Fallback::Value(json) => format!("`{}`", json.trim_matches('"')),
            Fallback::Derived(words) => words.into(),
        };
        let (path, values) = (format!("{prefix}{}", field.name), values(&field.kind));
        let clause = if field.clause.is_empty() { String::new() } else { format!(" ({})", field.clause) };
        *table += &format!("| `{path}` | {values} | {default} | {}{clause} |\n", field.about).replace("|  |", "| |");
        rows(&format!("{path}."), field.kind.fields(), table);
        rows(&format!("{path}[]."), field.kind.item().map_or(&[], Kind::fields), table);
    }
}

fn table(group: &Group) -> String {
    let mut table = String::from("| Field | Values | Default | Meaning |\n| --- | --- | --- | --- |\n");
    rows("", group.fields, &mut table);
    table
}

#[test]
fn each_group_has_one_table_and_that_is_current() {
    let groups = CHANNELS.iter().flat_map(|channel| channel.groups).chain([&COMMON]);
    let mut unseen = BTreeMap::new();
    for group in groups {
        let twin = unseen.insert(group.title, table(group));
        assert!(twin.is_none_or(|twin| twin == table(group)), "two groups are called {}", group.title);
    }
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs")).unwrap() {
        let path = entry.unwrap().path();
        let Ok(page) = fs::read_to_string(&path) else { continue };
        let (mut lines, mut current) = (page.split_inclusive('\n').peekable(), String::new());
        while let Some(line) = lines.next() {
            current += line;
            if let Some(title) = line.trim_end().strip_prefix(MARK[0]).and_then(|rest| rest.strip_suffix(MARK[1])) {
                while lines.next_if(|line| line.starts_with('|')).is_some() {}
                current += &unseen.remove(title).unwrap_or_else(|| panic!("{title} is no group, or has two tables"));
            }
        }
        if current != page {
            assert!(env::var_os("ULPHY_WRITE_DOCS").is_some(), "{} is stale: set ULPHY_WRITE_DOCS=1", path.display());
            fs::write(path, current).unwrap();
        }
    }
    assert!(unseen.is_empty(), "these groups have no table: {:?}", unseen.keys());
}
