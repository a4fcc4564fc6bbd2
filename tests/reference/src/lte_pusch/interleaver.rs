//! Data and UCI multiplexing and the channel interleaver (TS 36.212 §5.2.2.7 to §5.2.2.8).
//!
//! An entry is one column vector of Q_m · N_L bits, of any type. Three readings go beyond the text:
//! - a step of the RI or HARQ-ACK rule whose column the matrix lacks places nothing;
//! - a symbol that would fall outside the matrix is dropped, and an entry that nothing reaches stays `None`;
//! - the RI rule tests for a partial mode before it tests for a subframe.

/// What selects the column sets and the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A subframe, or UpPTS.
    Subframe {
        /// The extended cyclic prefix.
        extended_cp: bool,
    },
    /// A slot.
    Slot {
        /// The extended cyclic prefix.
        extended_cp: bool,
    },
    /// A subslot.
    Subslot {
        /// The subslot number, 0 to 5.
        number: usize,
        /// The DM-RS pattern field.
        pattern: usize,
        /// How it was scheduled.
        scheduling: Scheduling,
        /// N_SRS = 1.
        srs: bool,
    },
    /// Scheduled by DCI format 0A, 0B, 4A or 4B.
    Laa {
        /// The partial PUSCH mode, 1 to 3, or 0 for none.
        partial_mode: usize,
        /// N_start^PUSCH = 1.
        late_start: bool,
    },
    /// AUL PUSCH.
    Autonomous,
}

/// How a subslot was scheduled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheduling {
    /// By DCI.
    Dynamic,
    /// Semi-persistently, at an interval of more than one subslot.
    SemiPersistent,
    /// Semi-persistently, at an interval of one subslot.
    EverySubslot,
}

/// The vector sequences that enter. Any may be empty.
#[derive(Clone, Copy, Debug)]
pub struct Streams<'a, T> {
    /// The UL-SCH.
    pub data: &'a [T],
    /// CQI and PMI, or the AUL-UCI of an AUL PUSCH.
    pub cqi: &'a [T],
    /// RI or CRI.
    pub ri: &'a [T],
    /// HARQ-ACK.
    pub ack: &'a [T],
}

/// One matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interleaver {
    /// The kind of PUSCH.
    pub mode: Mode,
    /// R′_mux.
    pub rows: usize,
    /// C_mux.
    pub columns: usize,
}

impl Interleaver {
    /// h: the matrix, read column by column.
    pub fn interleave<T: Clone>(&self, streams: Streams<T>) -> Vec<Option<T>> {
        let mut y = vec![None; self.rows * self.columns];
        let ri_entries = self.ri_entries();
        for (&at, q) in ri_entries.iter().zip(streams.ri) {
            y[at] = Some(q.clone());
        }
        let mut g = [streams.cqi, streams.data].concat();
        if let Some(columns) = self.uci_columns() {
            g = streams.data.to_vec();
            fill_free_entries(&mut y, streams.cqi, |i| columns.contains(&(i % self.columns)));
        }
        fill_free_entries(&mut y, &g, |_| true);
        for (at, q) in self.ack_entries(streams.ri.len(), streams.ack.len()).into_iter().zip(streams.ack) {
            y[at] = Some(q.clone());
        }
        let mut h = Vec::new();
        for c in 0..self.columns {
            h.extend((0..self.rows).map(|r| y[r * self.columns + c].clone()));
        }
        h
    }

    /// How many RI symbols the matrix can take.
    pub fn ri_room(&self) -> usize {
        self.ri_entries().len()
    }

    /// How many HARQ-ACK symbols the matrix can take.
    pub fn ack_room(&self) -> usize {
        self.ack_entries(0, 0).len()
    }

    /// How many symbols of CQI, or of AUL-UCI, the matrix can take beside `ri` symbols of RI.
    pub fn cqi_room(&self, ri: usize) -> usize {
        let columns = self.uci_columns().unwrap_or(0..self.columns);
        let taken = self.ri_entries().into_iter().take(ri).filter(|at| columns.contains(&(at % self.columns)));
        self.rows * columns.len() - taken.count()
    }

    /// The columns of step (3a) or (3b); `None` where the CQI goes ahead of the data instead (§5.2.2.7).
    fn uci_columns(&self) -> Option<std::ops::Range<usize>> {
        match self.mode {
            Mode::Laa { partial_mode: 1, late_start } => Some(12 / 2 - usize::from(late_start)..self.columns),
            Mode::Autonomous => Some(1..self.columns - 1),
            _ => None,
        }
    }

    /// The index into y of each RI symbol in turn, by step (3).
    fn ri_entries(&self) -> Vec<usize> {
        let table_1 = |extended_cp| if extended_cp { [0, 3, 5, 8] } else { [1, 4, 7, 10] };
        match self.mode {
            Mode::Subframe { extended_cp } => self.subframe_rule(table_1(extended_cp)),
            Mode::Slot { extended_cp } => self.slot_rule(&table_1(extended_cp)),
            Mode::Laa { partial_mode, late_start } => {
                let table_1a = if late_start { [0, 3, 6, 9] } else { [1, 4, 7, 10] };
                match partial_mode {
                    0 => self.subframe_rule(table_1a),
                    1 => self.slot_rule(&table_1a[2..]),
                    _ => self.slot_rule(&table_1a),
                }
            }
            Mode::Subslot { number, pattern, scheduling, srs } => {
                let second = match scheduling {
                    Scheduling::Dynamic => matches!(
                        (number, pattern, srs),
                        (0, 0b00, _) | (1, 0b10, _) | (2, 0b01, _) | (4, 0b10, _) | (5, 0b00, false) | (5, 0b01, _)
                    ),
                    _ => number == 0 || (number == 5 && !srs),
                };
                self.subslot_rule(usize::from(second), self.rows)
            }
            Mode::Autonomous => Vec::new(),
        }
    }

    /// The index into y of each HARQ-ACK symbol in turn, by step (5).
    fn ack_entries(&self, q_ri: usize, q_ack: usize) -> Vec<usize> {
        let table_2 = |extended_cp| if extended_cp { [1, 2, 6, 7] } else { [2, 3, 8, 9] };
        match self.mode {
            Mode::Subframe { extended_cp } => self.subframe_rule(table_2(extended_cp)),
            Mode::Slot { extended_cp } => self.slot_rule(&table_2(extended_cp)),
            Mode::Subslot { number, pattern, scheduling, .. } => {
                let second = match scheduling {
                    Scheduling::Dynamic => matches!((number, pattern), (0, 0b01) | (1, 0b11) | (3, 0b10) | (4, 0b11)),
                    Scheduling::SemiPersistent => false,
                    Scheduling::EverySubslot => (number == 1 || number == 3) && pattern >> 1 == 1,
                };
                let rows = match self.columns {
                    1 if self.rows >= q_ri + q_ack => self.rows - q_ri,
                    1 => q_ack.min(self.rows),
                    _ => self.rows,
                };
                self.subslot_rule(usize::from(second), rows)
            }
            Mode::Laa { .. } | Mode::Autonomous => Vec::new(),
        }
    }

    fn subframe_rule(&self, column_set: [usize; 4]) -> Vec<usize> {
        let mut entries = Vec::new();
        let mut j = 0;
        for i in 0..4 * self.rows {
            entries.extend(self.entry(self.rows - 1 - i / 4, column_set[j]));
            j = (j + 3) % 4;
        }
        entries
    }

    fn slot_rule(&self, column_set: &[usize]) -> Vec<usize> {
        let mut entries = Vec::new();
        let mut j = 0;
        for i in 0..2 * self.rows {
            entries.extend(self.entry(self.rows - 1 - i / 2, column_set[j]));
            j = (j + 1) % 2;
        }
        entries
    }

    /// Upwards from row `rows` - 1.
    fn subslot_rule(&self, column: usize, rows: usize) -> Vec<usize> {
        (0..rows).filter_map(|i| self.entry(rows - 1 - i, column)).collect()
    }

    fn entry(&self, r: usize, c: usize) -> Option<usize> {
        (c < self.columns).then_some(r * self.columns + c)
    }
}

/// The loop of steps (3a), (3b) and (4).
fn fill_free_entries<T: Clone>(y: &mut [Option<T>], q: &[T], allowed: impl Fn(usize) -> bool) {
    let (mut i, mut k) = (0, 0);
    while k < q.len() && i < y.len() {
        if y[i].is_none() && allowed(i) {
            y[i] = Some(q[k].clone());
            k += 1;
        }
        i += 1;
    }
}
