//! A plan in words, and the phrases that the channels share.

use std::fmt::{self, Display};

use super::{Element, ElementMap};
use crate::signal::codebook::Column;
use crate::signal::{CyclicPrefix, Modulation, PrbAllocation};

/// The width of the topic column, and the greatest width of the text beside it.
const TOPIC_WIDTH: usize = 16;
const LINE_WIDTH: usize = 100;

/// A plan in words, for people to read; the wording may change from version to version.
///
/// It displays as a summary, and then a few lines on each topic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    summary: String,
    /// The lines of text, each with its topic.
    lines: Vec<(&'static str, String)>,
}

impl Explanation {
    pub(crate) fn new(summary: String) -> Self {
        Self { summary, lines: Vec::new() }
    }

    /// One line of ASCII that names the channel, its mode and its size.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    #[cfg(feature = "job")]
    pub(crate) fn add_to_summary(&mut self, item: impl Display) {
        self.summary += &format!(", {item}");
    }

    pub(crate) fn say(&mut self, topic: &'static str, line: impl Display) {
        self.lines.push((topic, line.to_string()));
    }

    /// Lists the PRBs and symbols of each hop. `symbols` is in rising order, and the second hop starts at `second_hop`.
    pub(crate) fn say_allocation(&mut self, allocation: &PrbAllocation, symbols: &[usize], second_hop: usize) {
        let (first, second) = symbols.split_at(symbols.partition_point(|&symbol| symbol < second_hop));
        let hops = if allocation.hops() { [first, second] } else { [symbols, &[]] };
        for (hop, symbols) in hops.into_iter().enumerate().filter(|(_, symbols)| !symbols.is_empty()) {
            let (prbs, symbols) = (numbered("PRB", allocation.prbs(hop)), numbered("symbol", symbols.iter().copied()));
            self.say("Allocation", format_args!("{prbs} in {symbols}"));
        }
    }

    /// Spells out a codebook's matrix, whose entries are `factor` times 0, ±1 or ±j.
    pub(crate) fn say_precoding(&mut self, tpmi: u8, ports: usize, clause: &str, factor: &str, columns: &[Column]) {
        self.say("Precoding", format_args!("TPMI {tpmi} on {ports} antenna ports ({clause})"));
        for (layer, column) in columns.iter().enumerate() {
            let weights = column[..ports].iter().map(|weight| match [weight.re as i8, weight.im as i8] {
                [re, 0] => re.to_string(),
                [_, im] => if im > 0 { "j" } else { "-j" }.into(),
            });
            self.say(
                "Precoding",
                format_args!("layer {layer} times {factor} · [{}]", Vec::from_iter(weights).join(" ")),
            );
        }
    }

    /// States the effective code rate: `message_bits`, CRCs included, over `coded_bits`.
    pub(crate) fn say_rate(&mut self, message_bits: usize, coded_bits: usize) {
        const TOPIC: &str = "Effective rate";
        if coded_bits == 0 {
            return self.say(TOPIC, "none: UCI leaves no RE for the UL-SCH");
        }
        let rate = message_bits as f64 / coded_bits as f64;
        self.say(TOPIC, format_args!("{rate:.3}: {message_bits} bits with CRCs in G = {coded_bits} coded bits"));
        if message_bits > coded_bits {
            self.say(TOPIC, "above 1, so this transmission cannot be decoded alone");
        }
    }

    /// Counts the REs of each kind. Neighbouring layers with the same counts get one line.
    pub(crate) fn say_elements(&mut self, map: &ElementMap) {
        let layers: Vec<_> = (0..map.layers()).map(|layer| (layer, map.counts(layer))).collect();
        for alike in layers.chunk_by(|one, next| one.1 == next.1) {
            let name = |(element, count): &(Element, usize)| format!("{count} {element}");
            let counts = alike[0].1.iter().map(name).collect::<Vec<_>>().join(", ");
            match layers.len() {
                1 => self.say("REs", counts),
                _ => self.say("REs", format_args!("{}: {counts}", numbered("layer", alike.iter().map(|it| it.0)))),
            }
        }
    }
}

impl Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.summary)?;
        let mut previous = "";
        for (topic, line) in &self.lines {
            // A long list goes on in the next line.
            let mut width = LINE_WIDTH;
            for item in line.split_inclusive(", ") {
                width += item.chars().count();
                if width > LINE_WIDTH {
                    write!(formatter, "\n  {:TOPIC_WIDTH$}", if *topic == previous { "" } else { topic })?;
                    (previous, width) = (topic, item.chars().count());
                } else {
                    formatter.write_str(" ")?;
                }
                formatter.write_str(item.trim_end())?;
            }
        }
        Ok(())
    }
}

/// "1 bit", "2 bits".
pub(crate) fn counted(count: impl Into<usize>, noun: &str) -> String {
    match count.into() {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

/// "symbol 2", "symbols 0-5, 7, 8" or "no symbol".
pub(crate) fn numbered(noun: &str, numbers: impl IntoIterator<Item = usize>) -> String {
    let numbers: Vec<_> = numbers.into_iter().collect();
    let spell = |run: &[usize]| match run {
        [first, _, .., last] => vec![format!("{first}-{last}")],
        _ => run.iter().map(usize::to_string).collect(),
    };
    let runs: Vec<_> = numbers.chunk_by(|one, next| one + 1 == *next).flat_map(spell).collect();
    match numbers[..] {
        [] => format!("no {noun}"),
        [number] => format!("{noun} {number}"),
        _ => format!("{noun}s {}", runs.join(", ")),
    }
}

impl Modulation {
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Pi2Bpsk => "pi/2-BPSK",
            Self::Qpsk => "QPSK",
            Self::Qam16 => "16QAM",
            Self::Qam64 => "64QAM",
            Self::Qam256 => "256QAM",
        }
    }
}

impl CyclicPrefix {
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Normal => "normal CP",
            Self::Extended => "extended CP",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_or_more_numbers_in_a_row_become_a_range() {
        assert_eq!(numbered("PRB", [0, 1, 2, 4, 5, 7]), "PRBs 0-2, 4, 5, 7");
        assert_eq!([numbered("PRB", [3]), numbered("PRB", [])], ["PRB 3", "no PRB"]);
    }

    #[test]
    fn a_long_list_wraps_under_its_topic() {
        let mut words = Explanation::new("summary".into());
        words.say("Topic", numbered("PRB", (100..142).step_by(2)));
        let text = words.to_string();
        assert!(text.starts_with("summary\n  Topic           PRBs 100, 102,"), "{text}");
        assert!(text.ends_with(" 136,\n                  138, 140"), "{text}");
    }
}
