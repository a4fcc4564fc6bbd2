//! The widths of a DCI's fields.

use ulphy::nr::dci::Widths;

use super::fields;
use crate::args::{call, read};
use crate::*;

/// The bits of each member of `ulphy_nr_dci` whose width can vary. I_MCS always has 5, the NDI 1 and the RV 2.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_dci_widths {
    /// The struct's size.
    pub size: u32,
    /// The frequency domain resource assignment. In format 0_0 that is before any truncation to the size of format 1_0.
    pub frequency_assignment: u32,
    /// Y: how many of those bits choose RB sets, with interlaces.
    pub rb_sets: u32,
    /// The time domain resource assignment.
    pub time_assignment: u32,
    /// The frequency hopping flag.
    pub hopping: u32,
    /// The SRS resource indicator.
    pub sri: u32,
    /// The precoding information and number of layers.
    pub precoding: u32,
    /// The antenna ports.
    pub antenna_ports: u32,
    /// The CBG transmission information.
    pub cbgti: u32,
    /// The PTRS-DMRS association.
    pub ptrs_association: u32,
    /// The beta_offset indicator.
    pub beta_offset: u32,
    /// The DM-RS sequence initialization.
    pub dmrs_sequence: u32,
    /// The UL-SCH indicator.
    pub ulsch: u32,
}

growable!(ulphy_nr_dci_widths, ulphy_nr_dci_widths_init, last: ulsch);

/// Copies each `$member`, which has the same name on both sides, by `$convert`.
macro_rules! copy {
    ($to:ident = $convert:ident($from:ident): $($member:ident),+) => {
        $($to.$member = $convert!($from.$member);)+
    };
}

macro_rules! widen {
    ($from:ident.$member:ident) => {
        $from.$member.into()
    };
}

/// The fields that a `Dci` and its `Widths` have in common, apart from the UL-SCH indicator.
macro_rules! copy_fields {
    ($to:ident = $convert:ident($from:ident)) => {
        copy!($to = $convert($from): time_assignment, hopping, sri, precoding, antenna_ports, cbgti, ptrs_association,
            beta_offset, dmrs_sequence);
    };
}

unsafe fn read_widths(field: &str, widths: *const ulphy_nr_dci_widths) -> Outcome<Widths> {
    let (from, mut to) = (read(field, widths)?, Widths::default());
    copy_fields!(to = int(from));
    copy!(to = int(from): frequency_assignment, rb_sets, ulsch);
    Ok(to)
}

/// Gives the widths of a `ulphy_nr_dci_format` in a `ulphy_nr_search_space`, on the carrier's active bandwidth part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_dci_field_widths(
    carrier: *const ulphy_nr_carrier,
    ue: *const ulphy_nr_dci_ue,
    format: u32,
    search_space: u32,
    widths: *mut ulphy_nr_dci_widths,
) -> ulphy_status {
    call(|args| {
        let (carrier, mut to) = (read_carrier(carrier)?, ulphy_nr_dci_widths::default());
        let ue = read("ue", ue)?.convert(&carrier)?;
        let from = Widths::new(&carrier, &ue, fields::format(format)?, fields::search_space(search_space)?)?;
        copy_fields!(to = widen(from));
        copy!(to = widen(from): frequency_assignment, rb_sets, ulsch);
        args.report("widths", widths)?.write(to);
        Ok(())
    })
}

/// Rewrites a `dci` that was read with the `active` bandwidth part's widths for the other part that it indicates
/// (TS 38.213 §12). Each field keeps its LSBs, or gains zeros on top.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_dci_switch_bwp(
    dci: *mut ulphy_nr_dci,
    active: *const ulphy_nr_dci_widths,
    indicated: *const ulphy_nr_dci_widths,
) -> ulphy_status {
    call(|args| {
        let dci = args.report("dci", dci)?;
        let mut to = dci.read();
        let from = to.convert()?.switch_bwp(&read_widths("active", active)?, &read_widths("indicated", indicated)?);
        copy_fields!(to = widen(from));
        dci.write(ulphy_nr_dci { frequency_assignment: from.frequency_assignment, ..to });
        Ok(())
    })
}
