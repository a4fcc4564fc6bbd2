//! The PT-RS of a grant (TS 38.214 §6.2.3, TS 38.212 Tables 7.3.1.1.2-25 and -26).

use super::mimo::Layers;
use super::request::Request;
use super::ue::RRC;
use super::{Format, Mimo, TxConfig};
use crate::error::{Error, check_range, require};
use crate::nr::pusch::{Grant, Ptrs, PtrsBoost, allocate_prbs};
use crate::signal::codebook::{Column, O};

const CLAUSE: &str = "TS 38.214 §6.2.3.1";

/// The groups and the samples in each, from each threshold of `sampleDensity` on (Table 6.2.3.2-1).
const GROUP_PATTERNS: [(u8, u8); 5] = [(2, 2), (2, 4), (4, 2), (4, 4), (8, 4)];

/// `PTRS-UplinkConfig`. No list of thresholds may fall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PtrsConfig {
    /// `frequencyDensity`: the PRBs from which K_PT-RS is 2, and 4; each 1..=276. `None` always gives 2.
    pub frequency_density: Option<[u16; 2]>,
    /// `timeDensity`: the I_MCS from which L_PT-RS is 4, 2 and 1; each 0..=29. `None` always gives 1.
    pub time_density: Option<[u16; 3]>,
    /// `maxNrofPorts`: 1 or 2.
    pub max_ports: u8,
    /// `resourceElementOffset`, 0..=3.
    pub re_offset: u8,
    /// `ptrs-Power`: 0 or 1, for `p00` or `p01`.
    pub power: u8,
    /// `sampleDensity`: the PRBs from which each pattern of groups applies; each 1..=276. Without it, transform
    /// precoding has no PT-RS.
    pub sample_density: Option<[u16; 5]>,
    /// L_PT-RS with transform precoding: 2 with `timeDensityTransformPrecoding`, and else 1.
    pub time_density_transform_precoding: u8,
}

/// One port, without thresholds.
impl Default for PtrsConfig {
    fn default() -> Self {
        Self {
            frequency_density: None,
            time_density: None,
            max_ports: 1,
            re_offset: 0,
            power: 0,
            sample_density: None,
            time_density_transform_precoding: 1,
        }
    }
}

/// The last of the `thresholds` that `value` reaches.
fn reached(thresholds: &[u16], value: u16) -> Option<usize> {
    thresholds.iter().rposition(|&threshold| threshold <= value)
}

impl PtrsConfig {
    pub(super) fn validate(&self, mimo: &Mimo) -> Result<(), Error> {
        for (field, thresholds, mut least, most) in [
            ("ptrs.frequency_density", self.frequency_density.as_slice().as_flattened(), 1, 276),
            ("ptrs.time_density", self.time_density.as_slice().as_flattened(), 0, 29),
            ("ptrs.sample_density", self.sample_density.as_slice().as_flattened(), 1, 276),
        ] {
            for &threshold in thresholds {
                check_range(field, threshold, least..=most, "TS 38.214 §6.2.3")?;
                least = threshold;
            }
        }
        check_range("ptrs.max_ports", self.max_ports, 1..=2, RRC)?;
        let rule = "must be 1 with the fully coherent codebook";
        require(self.max_ports == 1 || !mimo.is_fully_coherent(), "ptrs.max_ports", rule, CLAUSE)?;
        check_range("ptrs.re_offset", self.re_offset, 0..=3, RRC)?;
        check_range("ptrs.power", self.power, 0..=1, "TS 38.214 Table 6.2.3.1-3")?;
        check_range("ptrs.time_density_transform_precoding", self.time_density_transform_precoding, 1..=2, RRC)
    }

    /// L_PT-RS and K_PT-RS, unless there is no PT-RS (Tables 6.2.3.1-1 and -2).
    fn densities(&self, mcs_index: u8, prbs: u16, symbols: u8) -> Option<(u8, u8)> {
        let time = self.time_density.map_or(Some(2), |thresholds| reached(&thresholds, mcs_index.into()))?;
        let frequency = self.frequency_density.map_or(Some(0), |thresholds| reached(&thresholds, prbs))?;
        Some(([4, 2, 1][time], [2, 4][frequency])).filter(|&(time, _)| time == 1 || symbols > time)
    }

    /// The power for the matrix of `columns`, which has `ports` rows. Without a codebook there is no column.
    fn boost(&self, columns: &[Column], ports: usize) -> PtrsBoost {
        match columns.first().map(|column| column.iter().filter(|&&entry| entry != O).count()) {
            Some(used) if self.power == 1 || used == ports => PtrsBoost::Full,
            Some(2) => PtrsBoost::PartialCoherent,
            _ => PtrsBoost::NonCoherent,
        }
    }
}

impl Request<'_> {
    /// The PT-RS of `grant`. `mcs_index` is the grant's, or where that is reserved, the first transmission's.
    pub(super) fn ptrs(&self, grant: &Grant, layers: &Layers, mcs_index: u8) -> Result<Option<Ptrs>, Error> {
        let dmrs = self.dmrs_config(grant.mapping);
        let Some(config) = dmrs.ptrs.filter(|_| !self.is_random_access()) else { return Ok(None) };
        let prbs = allocate_prbs(self.carrier, grant)?.count();
        if grant.transform_precoding {
            let row = config.sample_density.and_then(|thresholds| reached(&thresholds, prbs));
            let (time_density, n_id) = (config.time_density_transform_precoding, dmrs.n_pusch_id);
            let ptrs =
                |(groups, samples_per_group)| Ptrs { time_density, groups, samples_per_group, n_id, ..Ptrs::default() };
            return Ok(row.map(|row| ptrs(GROUP_PATTERNS[row])));
        }
        let Some((time_density, frequency_density)) = config.densities(mcs_index, prbs, grant.symbols.count) else {
            return Ok(None);
        };
        let weights = layers.precoding.map(|precoding| precoding.weights(layers.count, false)).transpose()?;
        let (columns, ports) = weights.map_or((&[][..], 1), |weights| (weights.columns, weights.ports));
        let (layer, second_layer) = if config.max_ports == 2 && self.dci.format == Format::F0_1 {
            self.layers_of_two_ports(layers, columns)?
        } else {
            check_range("ptrs_association", self.dci.ptrs_association, 0..=layers.count - 1, CLAUSE)?;
            (self.dci.ptrs_association, None)
        };
        let (re_offset, boost) = (config.re_offset, config.boost(columns, ports));
        Ok(Some(Ptrs { time_density, frequency_density, re_offset, layer, second_layer, boost, ..Ptrs::default() }))
    }

    /// The layer of each PT-RS port that some layer shares, where two are configured.
    fn layers_of_two_ports(&self, layers: &Layers, columns: &[Column]) -> Result<(u8, Option<u8>), Error> {
        let (mimo, field) = (&self.ue.mimo, self.dci.ptrs_association);
        let port_of = |layer: u8| match mimo.tx_config {
            // Antenna ports 0 and 2 share PT-RS port 0.
            TxConfig::Codebook => columns.get(usize::from(layer)).map_or(0, |to| u8::from(to[0] == O && to[2] == O)),
            TxConfig::NonCodebook => {
                let mut resources = (0..4).filter(|resource| layers.srs_resources >> resource & 1 == 1);
                resources.nth(layer.into()).map_or(0, |resource: usize| mimo.ptrs_port_index[resource])
            }
        };
        let refusal = Error::not_allowed("ptrs_association", field, "a choice among the scheduled layers", CLAUSE);
        let layer_of = |port: u8, choice: u8| {
            let sharing = || (0..layers.count).filter(|&layer| port_of(layer) == port);
            sharing().next().map(|_| sharing().nth(choice.into()).ok_or(refusal)).transpose()
        };
        Ok(match (layer_of(0, field >> 1)?, layer_of(1, field & 1)?) {
            (Some(first), second) => (first, second),
            (None, second) => (second.unwrap_or(0), None),
        })
    }
}
