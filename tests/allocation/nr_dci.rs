//! From NR's DCI to a grant.

use ulphy::nr::dci::{
    Dci, Format, Occasion, Process, PtrsConfig, RarGrant, ResourceAllocation, SearchSpace, Ue, Widths,
};
use ulphy::nr::{Carrier, SubcarrierSpacing};

use super::without_heap;

#[test]
fn a_harq_process_allocates_nothing() {
    let (mut carrier, mut ue) = (Carrier::new(1, SubcarrierSpacing::Khz30, 106), Ue::new(70));
    (ue.resource_allocation, ue.dmrs_a.ptrs) = (ResourceAllocation::Type0, Some(PtrsConfig::default()));
    (ue.mimo.srs_ports, ue.mimo.max_rank) = ([4; 4], 4);
    let (occasion, mut process) = (Occasion::new(0, 2), Process::new());
    for interlaced in [false, true] {
        carrier.interlaced = interlaced;
        let rar = without_heap(|| RarGrant::from_bits(5 << 14, interlaced)).unwrap();
        without_heap(|| process.on_rar(&carrier, &ue, &occasion, &rar, Some(99))).unwrap();
        without_heap(|| Widths::new(&carrier, &ue, Format::F0_1, SearchSpace::UeSpecific)).unwrap();
        let mut dci = Dci::new(Format::F0_1, 0b1010, 10, true);
        dci.precoding = 11;
        without_heap(|| process.on_dci(&carrier, &ue, &occasion, &dci)).unwrap();
        (dci.mcs_index, dci.ndi) = (30, false);
        without_heap(|| process.on_dci(&carrier, &ue, &occasion, &dci)).unwrap_err();
    }
}
