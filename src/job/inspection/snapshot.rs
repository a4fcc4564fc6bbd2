//! Copies of what a receiver held. Taking them is quick; the work of an [`Inspection`] waits until one is asked for.

use std::f64::consts::TAU;

use num_complex::Complex32;

use super::evm::{LayerBuilder, Point};
use super::{ChannelResponse, Inspection};
use crate::job::carrier::CarrierSpec;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::{ChannelEstimate, Element, ElementMap, EqualizedSymbols, Error, Modulation, PuschChannel, lte, nr};

/// Those of each slot of one transmission.
#[derive(Clone, Debug)]
pub(crate) struct Snapshots {
    spacing_hz: f64,
    lowest_hz: f64,
    /// The slot that the next is of, counted from the transmission's first.
    pub slot: u16,
    taken: Vec<Snapshot>,
}

/// The plan that a slot was received by.
#[derive(Clone, Debug)]
pub(crate) enum Planned {
    LtePusch(Box<lte::pusch::Plan>),
    NrPusch(Box<nr::pusch::Plan>),
    LteSrs(Box<lte::srs::Plan>),
    NrSrs(Box<nr::srs::Plan>),
}

#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    plan: Planned,
    slot: u16,
    codewords: Vec<Codeword>,
    /// Each in its slot's symbol. A PUSCH's lack their subcarriers.
    responses: Vec<ChannelResponse>,
    /// What is still to be taken out of those.
    timing_offset_s: f32,
}

/// A codeword's points, with its layers interleaved.
#[derive(Clone, Debug)]
struct Codeword {
    modulation: Modulation,
    layers: usize,
    points: Vec<Complex32>,
    sinr: Vec<f32>,
}

impl Snapshots {
    pub fn new(carrier: &dyn CarrierSpec) -> Self {
        let below_centre = (carrier.grid(0).subcarriers() / 2) as f64 - 0.5 + carrier.centre_offset();
        let spacing_hz = carrier.spacing_hz();
        Self { spacing_hz, lowest_hz: -below_centre * spacing_hz, slot: 0, taken: Vec::new() }
    }

    /// Starts that of a slot.
    pub fn take(&mut self, plan: Planned) -> &mut Snapshot {
        let (at, slot) = (self.taken.len(), self.slot);
        self.taken.push(Snapshot { plan, slot, codewords: Vec::new(), responses: Vec::new(), timing_offset_s: 0.0 });
        &mut self.taken[at]
    }

    pub(super) fn inspect(&self) -> Option<Inspection> {
        let (first, mut layers, mut responses) = (self.taken.first()?, Vec::new(), Vec::new());
        let mut is_transform_precoded = false;
        for snapshot in &self.taken {
            let map = snapshot.plan.element_map();
            is_transform_precoded = map.is_before_dft();
            snapshot.add_points(&map, &mut layers);
            responses.extend(snapshot.responses.iter().map(|response| self.place(snapshot, &map, response)));
        }
        let (&Self { spacing_hz, lowest_hz, .. }, summary) = (self, first.plan.summary());
        let layers = layers.into_iter().map(LayerBuilder::finish).collect();
        let slots = self.taken.iter().map(|snapshot| snapshot.slot).collect();
        Some(Inspection { summary, spacing_hz, lowest_hz, is_transform_precoded, slots, layers, responses })
    }

    /// `response` at its place in the transmission, and without the timing offset.
    fn place(&self, snapshot: &Snapshot, map: &ElementMap, response: &ChannelResponse) -> ChannelResponse {
        let mut response = response.clone();
        if response.subcarriers.is_empty() {
            response.subcarriers = allocated(map, 0, response.symbol.into()).map(|(at, _)| at).collect();
        }
        response.symbol += snapshot.slot * map.symbols() as u16;
        for (value, &subcarrier) in response.values.iter_mut().zip(response.subcarriers.iter().cycle()) {
            let hertz = self.lowest_hz + f64::from(subcarrier) * self.spacing_hz;
            *value *= Complex32::cis((TAU * hertz * f64::from(snapshot.timing_offset_s)) as f32);
        }
        response
    }
}

impl Snapshot {
    /// Copies the next codeword of a PUSCH.
    pub fn codeword(&mut self, symbols: &EqualizedSymbols) -> Result<(), Error> {
        let (mut points, mut sinr) = (vec![Complex32::ZERO; symbols.count()], vec![0.0; symbols.count()]);
        symbols.write(&mut points, &mut sinr)?;
        let (modulation, layers) = symbols.format();
        self.codewords.push(Codeword { modulation, layers, points, sinr });
        Ok(())
    }

    /// Copies a PUSCH's `channel` in the first DM-RS of each hop.
    pub fn channel(&mut self, channel: &PuschChannel, timing_offset_s: f32) -> Result<(), Error> {
        let (antennas, layers) = (channel.antennas(), channel.layers());
        self.timing_offset_s = timing_offset_s;
        for symbol in channel.first_pilots() {
            let mut values = vec![Complex32::ZERO; antennas * layers * channel.subcarriers()];
            channel.response(symbol, &mut values)?;
            if values.iter().any(|&value| value != Complex32::ZERO) {
                let (symbol, subcarriers) = (symbol as u16, Vec::new());
                self.responses.push(ChannelResponse { symbol, antennas, layers, subcarriers, values });
            }
        }
        Ok(())
    }

    /// Copies the channel of an SRS that starts in `symbol`, if it was detected.
    pub fn sounding(&mut self, estimate: &ChannelEstimate, symbol: usize) {
        if !estimate.measurements().detected {
            return;
        }
        let (antennas, layers, width) = (estimate.antennas(), estimate.ports(), SUBCARRIERS_PER_PRB as u16);
        let subcarriers = estimate.prb_matrices().map(|(prb, _)| width * prb + width / 2).collect();
        let of_link = |link| estimate.prb_matrices().map(move |(_, matrix)| matrix[link]);
        let values = (0..antennas * layers).flat_map(of_link).collect();
        self.responses.push(ChannelResponse { symbol: symbol as u16, antennas, layers, subcarriers, values });
    }

    /// Hands each point to its layer, in the order of mapping.
    fn add_points(&self, map: &ElementMap, layers: &mut Vec<LayerBuilder>) {
        let by_layer = self.codewords.iter().flat_map(|codeword| (0..codeword.layers).map(move |own| (codeword, own)));
        for (layer, (codeword, own)) in by_layer.enumerate() {
            if layer == layers.len() {
                layers.push(LayerBuilder::new(codeword.modulation, map.is_before_dft()));
            }
            let mut points = codeword.points.iter().zip(&codeword.sinr).skip(own).step_by(codeword.layers).enumerate();
            let mut next_point = |element| {
                let (index, (&value, &sinr)) = self.plan.has_point(element).then(|| points.next())??;
                let is_sent = !matches!(element, Element::Empty | Element::Unsent);
                (is_sent && sinr > 0.0 && value.norm_sqr().is_finite()).then_some(Point { value, sinr, element, index })
            };
            for symbol in 0..map.symbols() {
                let row = allocated(map, layer, symbol).map(|(subcarrier, element)| (subcarrier, next_point(element)));
                layers[layer].add(self.slot * map.symbols() as u16 + symbol as u16, &Vec::from_iter(row));
            }
        }
    }
}

/// Each subcarrier of the allocation in one symbol, with what it carries.
fn allocated(map: &ElementMap, layer: usize, symbol: usize) -> impl Iterator<Item = (u16, Element)> {
    (0..).zip(map.symbol(layer, symbol)).filter_map(|(subcarrier, &element)| Some((subcarrier, element?)))
}

impl Planned {
    fn element_map(&self) -> ElementMap {
        match self {
            Self::LtePusch(plan) => plan.element_map(),
            Self::NrPusch(plan) => plan.element_map(),
            Self::LteSrs(plan) => plan.element_map(),
            Self::NrSrs(plan) => plan.element_map(),
        }
    }

    fn summary(&self) -> String {
        match self {
            Self::LtePusch(plan) => format!("{}, RNTI {}", plan.explain().summary(), plan.grant().rnti),
            Self::NrPusch(plan) => format!("{}, RNTI {}", plan.explain().summary(), plan.grant().rnti),
            Self::LteSrs(plan) => plan.explain().summary().into(),
            Self::NrSrs(plan) => plan.explain().summary().into(),
        }
    }

    /// Whether the codeword has a modulation symbol for such an RE. LTE's has one even where nothing is sent.
    fn has_point(&self, element: Element) -> bool {
        match element {
            Element::Dmrs | Element::Ptrs => false,
            Element::Empty => matches!(self, Self::LtePusch(_)),
            _ => true,
        }
    }
}
