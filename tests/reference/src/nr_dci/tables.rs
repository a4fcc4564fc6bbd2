//! The tables, as text. A line is a table or a column, and starts with its name; reserved rows are left out.

fn line(text: &'static str, name: &str) -> Vec<Vec<&'static str>> {
    let rows = text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
    rows.map_or(Vec::new(), |rows| rows.split(' ').map(|row| row.split(':').collect()).collect())
}

fn number(text: &str) -> usize {
    text.parse().unwrap()
}

/// The layers and TPMIs of TS 38.212 Table 7.3.1.1.2-`table`. `subset` is F, P or N; a missing column is empty.
pub fn precoding(table: &str, subset: char) -> Vec<(usize, usize)> {
    let rows = line(include_str!("tables/precoding.txt"), &format!("{table} {subset}"));
    rows.iter().map(|row| (number(row[0]), number(row[1]))).collect()
}

/// The CDM groups without data, the ports, the front-load symbols and any n_SCID of Table 7.3.1.1.2-`table`.
pub fn antenna_ports(table: &str) -> Vec<(usize, Vec<usize>, usize, Option<usize>)> {
    let row = |row: &Vec<&str>| {
        (number(row[0]), row[1].split(',').map(number).collect(), number(row[2]), row.get(3).copied().map(number))
    };
    line(include_str!("tables/antenna_ports.txt"), table).iter().map(row).collect()
}

/// The SRIs of Tables 7.3.1.1.2-28 to -31.
pub fn sri(l_max: usize, n_srs: usize) -> Vec<Vec<usize>> {
    let rows = line(include_str!("tables/sri.txt"), &format!("{l_max} {n_srs}"));
    rows.iter().map(|row| row[0].split(',').map(number).collect()).collect()
}

/// Whether the mapping type is A, K2, S and L of TS 38.214 Table 6.1.2.1.1-2 or -3.
pub fn default_a(extended_cp: bool, j: usize) -> Vec<(bool, usize, usize, usize)> {
    let rows = line(include_str!("tables/default_a.txt"), if extended_cp { "extended" } else { "normal" });
    let k2 = |text: &str| j + text.strip_prefix("j+").map_or(0, number);
    rows.iter().map(|row| (row[0] == "A", k2(row[1]), number(row[2]), number(row[3]))).collect()
}
