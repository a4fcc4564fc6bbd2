//! The tables of channel selection, read as they are printed.

const TABLES: &str = include_str!("tables/selection.txt");

/// j of the chosen resource, and b(0), b(1).
pub type Choice = (usize, [u8; 2]);

/// Whether the printed `entry` of one cell covers `responses`.
fn covers(entry: &str, responses: &[&str]) -> bool {
    if let Some((wide, excepted)) = entry.split_once("), except for (") {
        return covers(wide.trim_start_matches('('), responses) && !covers(excepted.trim_end_matches(')'), responses);
    }
    let words: Vec<_> = entry.split(", ").collect();
    assert_eq!(words.len(), responses.len());
    words.iter().zip(responses).all(|(word, response)| *word == "any" || word.split('/').any(|one| one == *response))
}

/// The entry of Table `name` for `responses`, which are "ACK", "NACK" or "DTX". `None` is "No transmission".
///
/// # Panics
/// Unless the table has a row for them, and all its rows for them agree.
pub fn select(name: &str, responses: &[&str]) -> Option<Choice> {
    let lines = TABLES.lines().skip_while(|line| line.strip_prefix("Table ") != Some(name)).skip(1);
    let mut found = Vec::new();
    for line in lines.take_while(|line| !line.starts_with("Table")) {
        let columns: Vec<_> = line.split(" | ").collect();
        let (cells, choice) = match columns[..] {
            [ref cells @ .., "No transmission"] => (cells, None),
            [ref cells @ .., j, b] => {
                (cells, Some((j.parse().unwrap(), [b[..1].parse().unwrap(), b[3..].parse().unwrap()])))
            }
            _ => unreachable!("a row has responses and a result"),
        };
        if cells.iter().zip(responses.chunks(responses.len() / cells.len())).all(|(entry, own)| covers(entry, own)) {
            found.push(choice);
        }
    }
    assert!(!found.is_empty() && found.iter().all(|choice| *choice == found[0]), "Table {name}: {responses:?}");
    found[0]
}
