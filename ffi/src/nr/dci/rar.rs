//! The fields of the RAR grant.

use ulphy::nr::dci::RarGrant;

use crate::args::{call, read};
use crate::members::{flag, or_none};
use crate::*;

/// The uplink grant of NR's random access response, or RAR (TS 38.213 §8.2).
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_rar_grant {
    /// The struct's size.
    pub size: u32,
    /// Flag: the PUSCH hops.
    pub hopping: u32,
    /// The PUSCH frequency resource allocation: 14 bits, or 12 on shared spectrum.
    pub frequency_assignment: u32,
    /// The PUSCH time resource allocation, 0..=15.
    pub time_assignment: u32,
    /// The MCS field, 0..=15.
    pub mcs_index: u32,
    /// The TPC command for the PUSCH, 0..=7: from −6 dB in steps of 2.
    pub tpc: u32,
    /// Flag: the CSI request, which is reserved.
    pub csi_request: u32,
    /// ChannelAccess-CPext on shared spectrum, 0..=3. Default `ULPHY_NONE`: licensed spectrum.
    pub channel_access: u32,
}

growable!(ulphy_nr_rar_grant, ulphy_nr_rar_grant_init, last: channel_access, channel_access: ULPHY_NONE);

impl ulphy_nr_rar_grant {
    pub(super) fn convert(&self) -> Outcome<RarGrant> {
        let mut rar = RarGrant::default();
        (rar.hopping, rar.csi_request) = (flag!(self.hopping), flag!(self.csi_request));
        (rar.frequency_assignment, rar.time_assignment) = (int!(self.frequency_assignment), int!(self.time_assignment));
        (rar.mcs_index, rar.tpc) = (int!(self.mcs_index), int!(self.tpc));
        rar.channel_access = optional!(self.channel_access);
        Ok(rar)
    }
}

/// Splits the 27 `bits` of an RAR grant, of which the hopping flag is the MSB. `shared_spectrum` is a flag.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_rar_grant_from_bits(
    bits: u32,
    shared_spectrum: u32,
    rar: *mut ulphy_nr_rar_grant,
) -> ulphy_status {
    call(|args| {
        let fields = RarGrant::from_bits(bits, flag("shared_spectrum", shared_spectrum)?)?;
        args.report("rar", rar)?.write(ulphy_nr_rar_grant {
            hopping: fields.hopping.into(),
            frequency_assignment: fields.frequency_assignment.into(),
            time_assignment: fields.time_assignment.into(),
            mcs_index: fields.mcs_index.into(),
            tpc: fields.tpc.into(),
            csi_request: fields.csi_request.into(),
            channel_access: or_none(fields.channel_access),
            ..Default::default()
        });
        Ok(())
    })
}

/// The inverse of `ulphy_nr_rar_grant_from_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_rar_grant_to_bits(rar: *const ulphy_nr_rar_grant, bits: *mut u32) -> ulphy_status {
    call(|args| {
        args.result("bits", bits)?.write(read("rar", rar)?.convert()?.to_bits()?);
        Ok(())
    })
}
