//! A validated PUCCH resource: its symbols, PRBs and modulation, which do not depend on the payload.

use super::{Format, Format3, Format4, MaxCodeRate, Occ, Resource};
use crate::error::{Error, check_range, require};
use crate::nr::interlace::Numbering;
use crate::nr::{Allocation, Carrier, SubcarrierSpacing};
use crate::signal::precoding::{self, TransformPrecoder};
use crate::signal::{Modulation, PrbAllocation, PrbRange, SymbolSet};

const FORMATS: &str = "TS 38.211 §6.3.2.1";
const RESOURCES: &str = "TS 38.213 §9.2.1";
/// The PRBs that format 3 takes of an interlace.
const PRECODED_INTERLACE_PRBS: usize = 10;
/// The most PRBs of any PUCCH: two interlaces.
pub(super) const MAX_PRBS: usize = 22;

/// A checked resource.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The PRBs; with two interlaces, those of the first.
    pub prb_allocation: PrbAllocation,
    /// The PRBs of both interlaces, if there are two.
    both_interlaces: Option<PrbAllocation>,
    /// The PRBs that the maximum code rate counts: M_RB and 0, or M_Interlace,0 and M_Interlace,1. An eleventh
    /// PRB counts in format 3 too, which does not send it (TS 38.213 §9.2.1, §9.2.3).
    pub rated_prbs: [u16; 2],
    /// M, or 1 without interlaces.
    pub spacing: usize,
    /// The slot symbol that starts the second hop, or the end of the PUCCH.
    pub second_hop: usize,
    /// The slot's symbols that hold DM-RS alone.
    pub dmrs: SymbolSet,
    /// Those that hold UCI.
    pub uci_symbols: SymbolSet,
    /// The code across frequency; its length is 1 where there is none.
    pub occ: Occ,
    pub modulation: Modulation,
    pub max_code_rate: Option<MaxCodeRate>,
    /// Format 3 or 4.
    pub is_precoded: bool,
    /// The DM-RS is the low-PAPR sequence of type 2.
    pub has_low_papr_dmrs: bool,
}

impl Shape {
    /// `carrier` is valid.
    pub fn new(carrier: &Carrier, resource: &Resource) -> Result<Self, Error> {
        let (max_code_rate, occ, second_interlace, pi2_bpsk, additional_dmrs) = match resource.format {
            Format::Zero(_) | Format::One(_) => (None, None, None, false, false),
            Format::Two(it) => (it.max_code_rate, it.occ, it.second_interlace, false, false),
            Format::Three(it) => (it.max_code_rate, it.occ, it.second_interlace, it.pi2_bpsk, it.additional_dmrs),
            Format::Four(it) => (it.max_code_rate, Some(it.occ), None, it.pi2_bpsk, it.additional_dmrs),
        };
        let is_precoded = matches!(resource.format, Format::Three(_) | Format::Four(_));
        let has_low_papr_dmrs = matches!(
            resource.format,
            Format::Three(Format3 { low_papr_dmrs: true, .. }) | Format::Four(Format4 { low_papr_dmrs: true, .. })
        );
        require(pi2_bpsk || !has_low_papr_dmrs, "low_papr_dmrs", "needs π/2-BPSK", "TS 38.211 §6.4.1.3.3.1")?;
        let (symbols, hops) = (resource.symbols.range(), resource.allocation.hops());
        check_symbols(carrier, resource)?;
        let dmrs = match resource.format {
            Format::One(_) => SymbolSet::of(&[0, 2, 4, 6, 8, 10, 12][..symbols.len().div_ceil(2)]),
            _ if is_precoded => SymbolSet::of(precoded_dmrs(symbols.len(), hops, additional_dmrs)),
            _ => SymbolSet::default(),
        };
        let prb_allocation = resource.allocation.locate(carrier)?;
        let mut shape = Self {
            prb_allocation,
            both_interlaces: None,
            rated_prbs: [prb_allocation.count(), 0],
            spacing: 1,
            second_hop: if hops { symbols.start + symbols.len() / 2 } else { symbols.end },
            dmrs: dmrs.shifted(symbols.start),
            uci_symbols: SymbolSet::span(symbols.clone()) - dmrs.shifted(symbols.start),
            occ: occ.unwrap_or(Occ { length: 1, index: 0 }),
            modulation: if pi2_bpsk { Modulation::Pi2Bpsk } else { Modulation::Qpsk },
            max_code_rate,
            is_precoded,
            has_low_papr_dmrs,
        };
        shape.check_occ(carrier, resource.format, second_interlace.is_some())?;
        match resource.allocation {
            Allocation::Contiguous { count, .. } => check_contiguous(resource.format, count, second_interlace)?,
            Allocation::Interlaced { interlaces, span } => {
                require(
                    !matches!(resource.format, Format::Four(_)),
                    "format",
                    "cannot be 4 on an interlace",
                    RESOURCES,
                )?;
                let rule = "must name one interlace; formats 2 and 3 give their second apart";
                require(interlaces.mask().is_power_of_two(), "interlace.indices", rule, RESOURCES)?;
                shape.take_interlaces(carrier, interlaces.mask().ilog2() as u8, second_interlace, span)?;
            }
            Allocation::Bitmap { .. } => {
                return Err(Error::conflict("prb", "cannot be of type 0 on a PUCCH", RESOURCES));
            }
        }
        Ok(shape)
    }

    /// E_tot of formats 2 to 4 on `prbs` PRBs (TS 38.212 Table 6.3.1.4-1).
    pub fn coded_bits(&self, prbs: u16) -> usize {
        let per_prb = if self.is_precoded { 12 } else { 8 } / usize::from(self.occ.length);
        per_prb * usize::from(prbs) * self.uci_symbols.len() * self.modulation.bits_per_symbol()
    }

    /// Every PRB that the resource may use.
    pub fn all_prbs(&self) -> PrbAllocation {
        self.both_interlaces.unwrap_or(self.prb_allocation)
    }

    /// The fewest PRBs that keep `bits`, CRCs included, within the maximum code rate; all if that is too few
    /// or there is no such rate (TS 38.213 §9.2.3, §9.2.5).
    pub fn prbs_for(&self, bits: usize) -> PrbAllocation {
        let all = self.all_prbs();
        let Some(rate) = self.max_code_rate else { return all };
        let needed = (100 * bits).div_ceil(self.coded_bits(1) * usize::from(rate.percent())) as u16;
        if self.spacing > 1 {
            return if needed <= self.rated_prbs[0] { self.prb_allocation } else { all };
        }
        let allowed = (needed..all.count()).find(|&count| !self.is_precoded || TransformPrecoder::supports(count));
        allowed.map_or(all, |count| all.lowest(count))
    }

    /// The hop, 0 or 1, of the slot's `symbol`.
    pub fn hop(&self, symbol: usize) -> usize {
        usize::from(symbol >= self.second_hop)
    }

    /// 2 with frequency hopping, else 1.
    pub fn hops(&self) -> usize {
        1 + usize::from(self.uci_symbols.contains(self.second_hop) || self.dmrs.contains(self.second_hop))
    }

    fn check_occ(&self, carrier: &Carrier, format: Format, has_second_interlace: bool) -> Result<(), Error> {
        let (lengths, allowed): (&[u8], _) = match format {
            Format::Four(_) => (&[2, 4], "2 or 4"),
            _ if !carrier.interlaced => (&[1], "1 without an interlace"),
            _ if has_second_interlace => (&[1], "1 with two interlaces"),
            _ => (&[1, 2, 4], "1, 2 or 4"),
        };
        if !lengths.contains(&self.occ.length) {
            return Err(Error::not_allowed("occ.length", self.occ.length, allowed, RESOURCES));
        }
        check_range("occ.index", self.occ.index, 0..=self.occ.length - 1, RESOURCES)
    }

    fn take_interlaces(
        &mut self,
        carrier: &Carrier,
        first: u8,
        second: Option<u8>,
        span: PrbRange,
    ) -> Result<(), Error> {
        let numbering = Numbering::of(carrier)?;
        let prbs = |interlace| {
            let all = numbering.prbs(interlace, span);
            let rule = "must be an RB set, in which the interlace has 10 or 11 PRBs";
            require((10..=11).contains(&all.len()), "interlace.prb", rule, RESOURCES)?;
            Ok::<_, Error>(all.take(if self.is_precoded { PRECODED_INTERLACE_PRBS } else { usize::MAX }))
        };
        let first_prbs = prbs(first)?;
        if let Some(second) = second {
            check_range("interlace.indices", second.into(), 0..=numbering.count - 1, "TS 38.211 §4.4.4.6")?;
            require(second != first, "interlace.indices", "must differ from each other", RESOURCES)?;
            // RRC restricts the second interlace of a configured resource. Without a maximum code rate the caller names
            // the interlaces in use, so any two are accepted.
            let is_bound = self.max_code_rate.is_some() && carrier.spacing == SubcarrierSpacing::Khz15;
            if is_bound && ![1, 5, 9].contains(&((10 + second - first) % 10)) {
                let allowed = "1, -1 or 5 from the first interlace at 15 kHz";
                return Err(Error::not_allowed("interlace.indices", second, allowed, "TS 38.331 PUCCH-Resource"));
            }
            self.rated_prbs[1] = numbering.prbs(second, span).len() as u16;
            self.both_interlaces = Some(PrbAllocation::scattered(first_prbs.clone().chain(prbs(second)?).collect()));
        }
        (self.prb_allocation, self.spacing) = (PrbAllocation::scattered(first_prbs.collect()), numbering.count.into());
        Ok(())
    }
}

fn check_symbols(carrier: &Carrier, resource: &Resource) -> Result<(), Error> {
    let (symbols, slot_len) = (resource.symbols, carrier.symbols() as u8);
    let (least, most) =
        if matches!(resource.format, Format::Zero(_) | Format::Two(_)) { (1, 2) } else { (4, slot_len) };
    check_range("symbols.start", symbols.start, 0..=slot_len - least, FORMATS)?;
    check_range("symbols.count", symbols.count, least..=most.min(slot_len - symbols.start), FORMATS)?;
    require(symbols.count > 1 || !resource.allocation.hops(), "prb.second_hop", "needs two symbols", RESOURCES)
}

fn check_contiguous(format: Format, count: u16, second_interlace: Option<u8>) -> Result<(), Error> {
    require(second_interlace.is_none(), "prb", "cannot have a second interlace", RESOURCES)?;
    let most = if matches!(format, Format::Two(_) | Format::Three(_)) { 16 } else { 1 };
    check_range("prb.count", count, 1..=most, RESOURCES)?;
    match format {
        Format::Three(_) => precoding::check_prbs("prb.count", count, "TS 38.211 §6.3.2.6.3"),
        _ => Ok(()),
    }
}

/// TS 38.211 Table 6.4.1.3.3.2-1.
fn precoded_dmrs(symbols: usize, hops: bool, additional: bool) -> &'static [usize] {
    match (symbols, additional) {
        (4, _) if hops => &[0, 2],
        (4, _) => &[1],
        (5, _) => &[0, 3],
        (6 | 7, _) => &[1, 4],
        (8, _) => &[1, 5],
        (9, _) => &[1, 6],
        (10 | 11, false) => &[2, 7],
        (12, false) => &[2, 8],
        (13, false) => &[2, 9],
        (_, false) => &[3, 10],
        (10, true) => &[1, 3, 6, 8],
        (11, true) => &[1, 3, 6, 9],
        (12, true) => &[1, 4, 7, 10],
        (13, true) => &[1, 4, 7, 11],
        (_, true) => &[1, 5, 8, 12],
    }
}
