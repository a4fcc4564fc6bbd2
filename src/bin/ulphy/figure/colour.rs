//! Okabe and Ito's colours, which colour-blind readers tell apart, and some neutral ones.

/// Red, green and blue.
pub type Colour = [u8; 3];

pub const BLUE: Colour = [0, 114, 178];
pub const VERMILION: Colour = [213, 94, 0];
pub const GREEN: Colour = [0, 158, 115];
pub const PURPLE: Colour = [204, 121, 167];
pub const ORANGE: Colour = [230, 159, 0];
pub const SKY: Colour = [86, 180, 233];
pub const YELLOW: Colour = [240, 228, 66];
pub const BLACK: Colour = [0, 0, 0];

/// A tint of [`SKY`], for large areas.
pub const PALE_SKY: Colour = [176, 218, 245];
/// Lighter than that, yet not the paper.
pub const CREAM: Colour = [252, 243, 220];
pub const WHITE: Colour = [255; 3];

pub const fn grey(level: u8) -> Colour {
    [level; 3]
}

/// The outline of a grid or a swatch.
pub const FRAME: Colour = grey(90);
/// For the curves of one chart, in turn.
pub const SERIES: [Colour; 8] = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK, grey(150)];

/// The colour that lies this `share` of the way `from` one `to` another.
pub fn mix(from: Colour, to: Colour, share: f64) -> Colour {
    std::array::from_fn(|at| (f64::from(from[at]) * (1.0 - share) + f64::from(to[at]) * share).round() as u8)
}

/// A scale of `count` colours from dark to light, so that it also reads in grey.
pub fn heat(count: usize) -> Vec<Colour> {
    const STOPS: [Colour; 6] = [[8, 8, 40], [30, 45, 125], BLUE, GREEN, [150, 205, 70], [255, 245, 130]];
    let at = |level: usize| {
        let place = (level * (STOPS.len() - 1)) as f64 / (count - 1) as f64;
        let stop = (place as usize).min(STOPS.len() - 2);
        mix(STOPS[stop], STOPS[stop + 1], place - stop as f64)
    };
    (0..count).map(at).collect()
}
