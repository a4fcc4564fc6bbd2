//! NR's RB sets, assignment fields, default PUCCH resources and CP extension.

use ulphy::nr::interlace::{AssignmentField, RbSets};
use ulphy::nr::pucch::CommonResources;
use ulphy::nr::{Carrier, Modulator, OfdmConfig, PrefixExtension, SubcarrierSpacing};
use ulphy::{Complex32, Error, Isa, PrbRange};

use super::without_heap;

fn interlaced(spacing: SubcarrierSpacing, n_prb: u16) -> Carrier {
    let mut carrier = Carrier::new(1, spacing, n_prb);
    carrier.interlaced = true;
    carrier
}

#[test]
fn assignments_allocate_nothing() {
    for (spacing, n_prb, guard) in
        [(SubcarrierSpacing::Khz15, 216, PrbRange::new(105, 6)), (SubcarrierSpacing::Khz30, 106, PrbRange::new(50, 6))]
    {
        let carrier = interlaced(spacing, n_prb);
        let fields = without_heap(|| {
            Ok::<_, Error>([
                AssignmentField::ue_specific(&RbSets::nominal(&carrier)?)?,
                AssignmentField::common(&RbSets::with_guards(&carrier, &[guard])?, &[60, 61])?,
                AssignmentField::tc_rnti(&carrier, 1)?,
                AssignmentField::rar(&carrier, 0)?,
            ])
        });
        for field in fields.unwrap() {
            without_heap(|| field.encode(&field.decode(9)?)).unwrap();
            without_heap(|| field.decode(u16::MAX)).unwrap_err();
        }
    }
}

#[test]
fn default_pucch_resources_allocate_nothing() {
    for carrier in [Carrier::new(1, SubcarrierSpacing::Khz30, 51), interlaced(SubcarrierSpacing::Khz30, 51)] {
        for row in 0..15 {
            without_heap(|| CommonResources::new(row).resource(&carrier, CommonResources::index(7, 8, 16)?)).unwrap();
        }
        without_heap(|| CommonResources::new(16).resource(&carrier, 0)).unwrap_err();
    }
}

#[test]
fn extending_the_prefix_allocates_nothing() {
    let carrier = interlaced(SubcarrierSpacing::Khz30, 51);
    for isa in Isa::available() {
        let modulator = Modulator::with_isa(&carrier, &OfdmConfig::default(), isa).unwrap();
        let mut samples = vec![Complex32::ONE; modulator.slot_samples(0).unwrap()];
        let mut before = samples.clone();
        let extensions =
            without_heap(|| [PrefixExtension::scheduled(1, 0, None, None), PrefixExtension::configured_grant(0)]);
        for extension in extensions.map(Result::unwrap) {
            without_heap(|| modulator.extension_samples(0, 0, extension)).unwrap();
            without_heap(|| modulator.extend_prefix(0, 0, extension, &mut before, &mut samples)).unwrap();
            without_heap(|| modulator.extend_prefix(0, 0, extension, &mut [], &mut samples)).unwrap_err();
        }
    }
}
