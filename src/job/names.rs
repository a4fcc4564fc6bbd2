//! Which spellings mean the same name, and which name a misspelling was meant for.

/// The one form of `64QAM`, `QAM-64` and `qam64`, or of `π/2-BPSK` and `pi2bpsk`.
pub(super) fn plain(name: &str) -> String {
    let name = name.to_lowercase().replace([' ', '-', '_', '/'], "").replace('π', "pi");
    match name.split_once("qam") {
        Some((order, rest)) => format!("qam{order}{rest}"),
        None => name,
    }
}

/// How alike two names are, from 0 to 1. Only their starts count, so a huge one costs no more.
pub(super) fn likeness(a: &str, b: &str) -> f64 {
    let [a, b] = [a, b].map(|name| plain(&name.chars().take(64).collect::<String>()));
    (strsim::normalized_damerau_levenshtein(&a, &b) + strsim::jaro_winkler(&a, &b)) / 2.0
}

/// The first of the `names` that are most like `given`.
pub(super) fn nearest<'a>(given: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let scored = names.into_iter().map(|name| (likeness(given, name), name));
    scored.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, name)| name)
}

/// A regular expression for the spellings that [`plain`] takes for `name`.
pub(super) fn pattern(name: &str) -> String {
    const GAP: &str = "[-_/ ]*";
    let letters = |text: &str| {
        let letter = |letter: char| match letter {
            'a'..='z' => format!("[{letter}{}]{GAP}", letter.to_ascii_uppercase()),
            '.' => r"\.".to_owned(),
            _ => format!("{letter}{GAP}"),
        };
        text.chars().map(letter).collect::<String>()
    };
    let name = plain(name);
    if let Some(after) = name.strip_prefix("qam") {
        let (order, rest) = after.split_at(after.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(after.len()));
        let [qam, order, rest] = ["qam", order, rest].map(letters);
        format!("({qam}{order}|{order}{qam}){rest}")
    } else if let Some(rest) = name.strip_prefix("pi") {
        format!("({}|π{GAP}){}", letters("pi"), letters(rest))
    } else {
        letters(&name)
    }
}
