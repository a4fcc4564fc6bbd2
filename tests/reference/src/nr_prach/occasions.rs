//! The random access configurations (§6.3.3.2), and their symbol positions (§5.3.2).

/// One row of Tables 6.3.3.2-2 to -4.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// The table's last digit.
    pub table: usize,
    /// The configuration index.
    pub index: usize,
    /// One format, or the two of a mixed one.
    pub formats: Vec<&'static str>,
    /// x.
    pub x: usize,
    /// y.
    pub y: Vec<usize>,
    /// The subframes, or 60 kHz slots.
    pub slots: Vec<usize>,
    /// The starting symbol, the PRACH slots, N_t^RA,slot and N_dur^RA.
    pub last_columns: [usize; 4],
}

/// Every row.
pub fn rows() -> Vec<Row> {
    let row = |line: &'static str| {
        let cells: Vec<_> = line.split(' ').collect();
        let list = |at: usize| cells[at].split(',').map(|cell| cell.parse().expect("a number")).collect::<Vec<usize>>();
        let [table, index, x] = [0, 1, 3].map(|at| list(at)[0]);
        let (formats, last_columns) = (cells[2].split('/').collect(), [6, 7, 8, 9].map(|at| list(at)[0]));
        Row { table, index, formats, x, y: list(4), slots: list(5), last_columns }
    };
    include_str!("tables/configurations.txt").lines().filter(|line| !line.starts_with('#')).map(row).collect()
}

/// One occasion of a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occasion {
    /// The subframe, or 60 kHz slot.
    pub slot: usize,
    /// The symbol position in it.
    pub l: usize,
    /// n_t^RA.
    pub n_t: usize,
    /// The format's name.
    pub format: &'static str,
}

impl Row {
    /// The occasions of frame `n_f`, with Δf_RA in kHz.
    pub fn occasions(&self, n_f: usize, delta_f_ra: f64) -> Vec<Occasion> {
        let [l_0, prach_slots, n_t_slot, n_dur] = self.last_columns;
        let n_t_slot = if delta_f_ra <= 5.0 { 1 } else { n_t_slot };
        let n_slots = match (delta_f_ra == 30.0 || delta_f_ra == 120.0, prach_slots) {
            (false, _) => vec![0],
            (true, 1) => vec![1],
            (true, _) => vec![0, 1],
        };
        let mut all = Vec::new();
        for &slot in self.slots.iter().filter(|_| self.y.contains(&(n_f % self.x))) {
            for n_slot in &n_slots {
                for n_t in 0..n_t_slot {
                    let format = self.formats[if n_t == n_t_slot - 1 { self.formats.len() - 1 } else { 0 }];
                    all.push(Occasion { slot, l: l_0 + n_t * n_dur + 14 * n_slot, n_t, format });
                }
            }
        }
        all
    }
}
