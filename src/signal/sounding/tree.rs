//! The tree of SRS bandwidths, and the hopping in it (TS 36.211 §5.5.3.2.1, TS 38.211 §6.4.1.4.3).

/// m_SRS,b in PRBs, for b = 0 to 3. Each divides the one before, and the quotient is N_b.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tree(pub [u16; 4]);

impl Tree {
    /// Σ m_SRS,b · n_b: how many PRBs above the tree's lowest the SRS of level `b_srs` starts.
    ///
    /// `position` is n_RRC. The levels after `b_hop` hop with `count`, which is n_SRS.
    pub fn offset(self, b_srs: u8, b_hop: u8, position: u8, count: u32) -> u16 {
        // The product of N_b over the hopping levels so far.
        let (mut offset, mut leaves) = (0, 1);
        for b in 1..=usize::from(b_srs) {
            let width = u32::from(self.0[b]);
            let branches = u32::from(self.0[b - 1]) / width;
            let mut branch = 4 * u32::from(position) / width;
            if b > usize::from(b_hop) {
                branch += hop(branches, count / leaves % branches);
                leaves *= branches;
            }
            offset += width * (branch % branches);
        }
        offset as u16
    }
}

/// F_b modulo N_b, where the level has moved on `visit` times since it was last at its start.
fn hop(branches: u32, visit: u32) -> u32 {
    branches / 2 * visit + if branches.is_multiple_of(2) { visit / 2 } else { 0 }
}
