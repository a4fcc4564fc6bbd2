//! What the stages of the PUSCH receivers show: the channel estimate and the equalised symbols.

use ulphy::{EqualizedSymbols, PuschChannel};

use crate::args::{Args, ready};
use crate::*;

pub(crate) const NOT_ESTIMATED: &str = "holds no channel estimate: its last one failed, or there was none";

pub(crate) unsafe fn write_response(
    args: &mut Args,
    channel: Option<PuschChannel>,
    symbol: u32,
    (response, len): (*mut ulphy_cf32, usize),
) -> Outcome {
    Ok(ready("rx", channel, NOT_ESTIMATED)?.response(symbol as usize, args.output("response", response, len)?)?)
}

pub(crate) unsafe fn write_covariance(
    args: &mut Args,
    channel: Option<PuschChannel>,
    [symbol, prb]: [u32; 2],
    (covariance, len): (*mut ulphy_cf32, usize),
) -> Outcome {
    let channel = ready("rx", channel, NOT_ESTIMATED)?;
    Ok(channel.covariance(symbol as usize, prb as usize, args.output("covariance", covariance, len)?)?)
}

pub(crate) unsafe fn write_symbols(
    args: &mut Args,
    symbols: Option<EqualizedSymbols>,
    (points, sinr, len): (*mut ulphy_cf32, *mut f32, usize),
) -> Outcome {
    let symbols = ready("rx", symbols, "holds no equalised symbols of that codeword")?;
    Ok(symbols.write(args.output("points", points, len)?, args.output("sinr", sinr, len)?)?)
}
