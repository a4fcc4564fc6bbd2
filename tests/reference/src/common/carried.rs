//! The names of what a resource element may carry.

/// What an RE of an allocation carries. With transform precoding, that is an input of the DFT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carried {
    /// UL-SCH.
    Ulsch {
        /// The RE is in Φ^rvd.
        reserved: bool,
    },
    /// This layer's DM-RS.
    Dmrs,
    /// This layer's PT-RS.
    Ptrs,
    /// HARQ-ACK on a PUSCH.
    Ack,
    /// CG-UCI.
    CgUci {
        /// HARQ-ACK is coded jointly with it.
        with_ack: bool,
    },
    /// A PUCCH's UCI, less any CSI part 2.
    Uci,
    /// CSI part 1 on a PUSCH.
    Csi1,
    /// CSI part 2.
    Csi2 {
        /// The RE is in Φ^rvd.
        reserved: bool,
    },
    /// RI.
    Ri,
    /// CQI and PMI.
    Cqi,
    /// AUL-UCI.
    AulUci,
    /// Nothing is mapped to it.
    Nothing,
    /// Its symbol is mapped but not sent.
    Unsent,
}
