//! The RIV and the SLIV.

use ulphy::nr::{SymbolRange, dci};

use crate::args::call;
use crate::members::narrow;
use crate::*;

/// Gives the resource indication value (RIV) of consecutive PRBs in a bandwidth part of `bwp_size` PRBs (TS 38.214
/// §6.1.2.2.2).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_riv(bwp_size: u32, prb_start: u32, prb_count: u32, riv: *mut u32) -> ulphy_status {
    call(|args| {
        let (start, count) = (narrow("prb_start", prb_start)?, narrow("prb_count", prb_count)?);
        args.result("riv", riv)?.write(dci::riv(narrow("bwp_size", bwp_size)?, start, count)?.into());
        Ok(())
    })
}

/// The inverse of `ulphy_nr_riv`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_riv_prbs(
    bwp_size: u32,
    riv: u32,
    prb_start: *mut u32,
    prb_count: *mut u32,
) -> ulphy_status {
    call(|args| {
        let prbs = dci::riv_prbs(narrow("bwp_size", bwp_size)?, narrow("riv", riv)?)?;
        args.two_results([("prb_start", prb_start, prbs.start.into()), ("prb_count", prb_count, prbs.count.into())])
    })
}

/// Gives the start and length indicator value (SLIV) of consecutive symbols (TS 38.214 §6.1.2.1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_sliv(symbols_start: u32, symbols_count: u32, sliv: *mut u32) -> ulphy_status {
    call(|args| {
        let (start, count) = (narrow("symbols_start", symbols_start)?, narrow("symbols_count", symbols_count)?);
        args.result("sliv", sliv)?.write(dci::sliv(SymbolRange::new(start, count))?.into());
        Ok(())
    })
}

/// The inverse of `ulphy_nr_sliv`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_sliv_symbols(
    sliv: u32,
    symbols_start: *mut u32,
    symbols_count: *mut u32,
) -> ulphy_status {
    call(|args| {
        let SymbolRange { start, count } = dci::sliv_symbols(narrow("sliv", sliv)?)?;
        args.two_results([
            ("symbols_start", symbols_start, start.into()),
            ("symbols_count", symbols_count, count.into()),
        ])
    })
}
