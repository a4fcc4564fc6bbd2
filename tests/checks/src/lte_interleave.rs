//! The LTE channel interleaver, its UCI insertion and their inverses against the literal interleaver.

use std::mem::discriminant;

use ulphy::lte::pusch::interleave::{Content, Counts, Interleaver, Layout, Matrix, Streams};
use ulphy::lte::pusch::{Autonomous, Laa, PartialMode, Slot, StartPosition, Subslot, SubslotScheduling, Timing, UpPts};
use ulphy::{CyclicPrefix, Isa};
use ulphy_reference::lte_pusch::interleaver as literal;

use crate::{Input, assert_same};

/// The streams, in the order in which this file keeps their buffers.
const KINDS: [Content; 4] = [Content::Data, Content::Ri, Content::Ack, Content::Confined];

/// What an output holds before a call.
const STALE: u8 = 0xa5;

/// An entry's stream, as an index into [`KINDS`], and its place in that stream.
type Source = (usize, usize);

/// A timing in the library's terms and in the reference's.
#[derive(Clone, Copy, Debug)]
struct Shape {
    prefix: CyclicPrefix,
    timing: Timing,
    srs: bool,
    mode: literal::Mode,
}

/// Compares one drawn layout on each instruction set.
pub fn check(input: &mut Input) {
    let shapes = shapes();
    // Drawing the kind first keeps the many subslots from crowding out the rest.
    let kind =
        input.pick(&shapes.chunk_by(|a, b| discriminant(&a.timing) == discriminant(&b.timing)).collect::<Vec<_>>());
    let shape = input.pick(kind);
    check_shape(input, shape);
}

fn check_shape(input: &mut Input, shape: Shape) {
    let prbs = input.size(1..=110) as u16;
    let matrix = Matrix::new(shape.prefix, &shape.timing, shape.srs, prbs).unwrap();
    let reference = literal::Interleaver { mode: shape.mode, rows: 12 * usize::from(prbs), columns: matrix.columns() };
    let counts = draw_counts(input, &matrix, &reference);
    let layout = Layout::new(matrix, counts).unwrap();

    let lens = [counts.data, counts.ri, counts.ack, counts.confined];
    let [data, ri, ack, cqi] = [0, 1, 2, 3].map(|kind| (0..lens[kind]).map(|i| (kind, i)).collect::<Vec<Source>>());
    let sources = reference.interleave(literal::Streams { data: &data, cqi: &cqi, ri: &ri, ack: &ack });
    compare_spans(&layout, &sources);

    let width = if input.one_in(3) { input.int(1..=16) } else { input.pick(&[1, 2, 4, 8, 1, 2, 4, 8, 24, 32]) };
    let streams = lens.map(|len| input.bytes(len * width));
    let received = input.bytes(sources.len() * width);
    for isa in Isa::available() {
        let mut case = Case { interleaver: Interleaver::with_isa(prbs, isa).unwrap(), layout, width };
        case.compare_forward(&sources, &streams);
        case.compare_inverse(&sources, &received, lens);
    }
}

/// Every timing that the library accepts, those of one kind together.
fn shapes() -> Vec<Shape> {
    let mut timings = vec![Timing::Subframe, Timing::Slot(Slot::new(0)), Timing::Slot(Slot::new(1))];
    timings.push(Timing::Autonomous(Autonomous::default()));
    for (symbols, without_dmrs) in (1..=6).flat_map(|symbols| [(symbols, false), (symbols, true)]) {
        let mut config = UpPts::new(symbols);
        config.without_dmrs = without_dmrs;
        timings.push(Timing::UpPts(config));
    }
    for scheduling in [SubslotScheduling::Dynamic, SubslotScheduling::SemiPersistent, SubslotScheduling::EverySubslot] {
        for choice in 0..24 {
            let mut config = Subslot::new(choice / 4, choice % 4);
            config.scheduling = scheduling;
            timings.push(Timing::Subslot(config));
        }
    }
    for mode in [PartialMode::Mode0, PartialMode::Mode1, PartialMode::Mode2, PartialMode::Mode3] {
        for start in [StartPosition::FirstSymbol, StartPosition::After25Us, StartPosition::SecondSymbol] {
            for ends_early in [false, true] {
                let mut config = Laa::default();
                (config.mode, config.start, config.ends_early) = (mode, start, ends_early);
                timings.push(Timing::Laa(config));
            }
        }
    }
    let variants = |timing| {
        let shape = |prefix, srs| Shape { prefix, timing, srs, mode: literal_mode(prefix, timing, srs) };
        [CyclicPrefix::Normal, CyclicPrefix::Extended].map(|prefix| [shape(prefix, false), shape(prefix, true)])
    };
    let shapes = timings.into_iter().flat_map(variants).flatten();
    shapes.filter(|shape| Matrix::new(shape.prefix, &shape.timing, shape.srs, 1).is_ok()).collect()
}

fn literal_mode(prefix: CyclicPrefix, timing: Timing, srs: bool) -> literal::Mode {
    let extended_cp = prefix == CyclicPrefix::Extended;
    match timing {
        Timing::Slot(_) => literal::Mode::Slot { extended_cp },
        Timing::Subslot(config) => {
            let scheduling = match config.scheduling {
                SubslotScheduling::SemiPersistent => literal::Scheduling::SemiPersistent,
                SubslotScheduling::EverySubslot => literal::Scheduling::EverySubslot,
                _ => literal::Scheduling::Dynamic,
            };
            literal::Mode::Subslot { number: config.index.into(), pattern: config.dmrs_pattern.into(), scheduling, srs }
        }
        Timing::Laa(config) => literal::Mode::Laa {
            partial_mode: config.mode as usize,
            late_start: config.start != StartPosition::FirstSymbol,
        },
        Timing::Autonomous(_) => literal::Mode::Autonomous,
        _ => literal::Mode::Subframe { extended_cp },
    }
}

/// Counts that fit, after comparing the rooms and seeing one entry too many refused.
fn draw_counts(input: &mut Input, matrix: &Matrix, reference: &literal::Interleaver) -> Counts {
    let mut up_to = |room: usize| if input.one_in(2) { input.size(0..=room) } else { room - input.size(0..=room) };
    assert_eq!((matrix.ri_room(), matrix.ack_room()), (reference.ri_room(), reference.ack_room()), "{reference:?}");
    let (ri, ack) = (up_to(matrix.ri_room()), up_to(matrix.ack_room()));
    let confines = matches!(reference.mode, literal::Mode::Laa { partial_mode: 1, .. } | literal::Mode::Autonomous);
    assert_eq!(matrix.confined_room(ri), confines.then(|| reference.cqi_room(ri)), "{reference:?}");
    let confined_room = matrix.confined_room(ri).unwrap_or(0);
    let confined = up_to(confined_room);
    let free = reference.rows * reference.columns - ri - confined;
    let fewer = up_to(free);
    for (field, counts) in [
        ("counts.data", Counts::new(free + 1, ri, ack, confined)),
        ("counts.ri", Counts::new(0, matrix.ri_room() + 1, ack, 0)),
        ("counts.ack", Counts::new(0, ri, matrix.ack_room() + 1, 0)),
        ("counts.confined", Counts::new(0, ri, ack, confined_room + 1)),
    ] {
        assert_eq!(Layout::new(*matrix, counts).unwrap_err().field(), field);
    }
    Counts::new(if input.one_in(3) { fewer } else { free }, ri, ack, confined)
}

fn compare_spans(layout: &Layout, sources: &[Option<Source>]) {
    let expected: Vec<_> = sources.iter().map(|entry| entry.map_or(Content::Empty, |(kind, _)| KINDS[kind])).collect();
    let mut got = Vec::new();
    for column in 0..20 {
        for (content, rows) in layout.spans(column) {
            assert!(!rows.is_empty() && column * layout.matrix().rows() + rows.start == got.len(), "{layout:?}");
            got.extend(rows.map(|_| content));
        }
    }
    assert_same(&got, &expected, layout);
    assert_eq!(layout.empty_cells(), sources.iter().filter(|entry| entry.is_none()).count(), "{layout:?}");
}

#[derive(Debug)]
struct Case {
    interleaver: Interleaver,
    layout: Layout,
    width: usize,
}

impl Case {
    fn compare_forward(&mut self, sources: &[Option<Source>], streams: &[Vec<u8>; 4]) {
        let width = self.width;
        let (mut whole, mut control) = (vec![0; sources.len() * width], vec![STALE; sources.len() * width]);
        for (at, source) in sources.iter().enumerate() {
            let Some((kind, i)) = *source else { continue };
            let entry = &streams[kind][i * width..][..width];
            whole[at * width..][..width].copy_from_slice(entry);
            if matches!(KINDS[kind], Content::Ri | Content::Ack) {
                control[at * width..][..width].copy_from_slice(entry);
            }
        }
        let [data, ri, ack, confined] = streams.each_ref().map(Vec::as_slice);
        let mut got = vec![STALE; whole.len()];
        self.interleaver.insert_control(&self.layout, width, ri, ack, &mut got).unwrap();
        assert_same(&got, &control, &self);
        got.fill(STALE);
        self.interleaver.interleave(&self.layout, width, Streams::new(data, ri, ack, confined), &mut got).unwrap();
        assert_same(&got, &whole, &self);
    }

    fn compare_inverse(&mut self, sources: &[Option<Source>], received: &[u8], lens: [usize; 4]) {
        let (width, received): (_, Vec<_>) = (self.width, received.iter().map(|&byte| byte as i8).collect());
        let mut expected = lens.map(|len| vec![0; len * width]);
        for (source, entry) in sources.iter().zip(received.chunks(width)) {
            if let Some((kind, i)) = *source {
                expected[kind][i * width..][..width].copy_from_slice(entry);
            }
        }
        let stale = || lens.map(|len| vec![STALE as i8; len * width]);
        let mut got = stale();
        let [data, ri, ack, confined] = got.each_mut().map(Vec::as_mut_slice);
        self.interleaver.deinterleave(&self.layout, width, &received, Streams::new(data, ri, ack, confined)).unwrap();
        assert_same(&got.concat(), &expected.concat(), &self);
        let [_, mut ri, mut ack, _] = stale();
        self.interleaver.extract_control(&self.layout, width, &received, &mut ri, &mut ack).unwrap();
        assert_same(&[ri, ack].concat(), &expected[1..3].concat(), &self);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::property;

    #[test]
    fn matches_the_literal_interleaver() {
        property(600, check);
    }

    #[test]
    fn every_timing_and_column_count_matches() {
        let mut columns = std::collections::BTreeSet::new();
        for shape in shapes() {
            columns.insert(Matrix::new(shape.prefix, &shape.timing, shape.srs, 1).unwrap().columns());
        }
        assert!(columns.into_iter().eq([1, 2, 3, 4, 5, 6, 9, 10, 11, 12]));
        property(4, |input| {
            for shape in shapes() {
                check_shape(&mut Input::new(&input.bytes(256)), shape);
            }
        });
    }

    #[test]
    fn a_refused_call_names_its_field_and_writes_nothing() {
        let matrix = |prbs| Matrix::new(CyclicPrefix::Normal, &Timing::Subframe, false, prbs);
        for prbs in [0, 111] {
            assert_eq!(matrix(prbs).unwrap_err().field(), "prb.count");
            assert_eq!(Interleaver::new(prbs).unwrap_err().field(), "max_prbs");
        }
        let layout = Layout::new(matrix(2).unwrap(), Counts::new(284, 4, 5, 0)).unwrap();
        for (field, max_prbs, width, lens, len) in [
            ("prb.count", 1, 1, [284, 4, 5, 0], 288),
            ("width", 2, 0, [0; 4], 0),
            ("width", 2, 17, [284 * 17, 4 * 17, 5 * 17, 0], 288 * 17),
            ("data", 2, 1, [283, 4, 5, 0], 288),
            ("ri", 2, 1, [284, 5, 5, 0], 288),
            ("ack", 2, 1, [284, 4, 4, 0], 288),
            ("confined", 2, 1, [284, 4, 5, 1], 288),
            ("columns", 2, 1, [284, 4, 5, 0], 289),
        ] {
            let mut interleaver = Interleaver::new(max_prbs).unwrap();
            let ([data, ri, ack, confined], mut columns) = (lens.map(|len| vec![1; len]), vec![STALE; len]);
            let refusal =
                interleaver.interleave(&layout, width, Streams::new(&data, &ri, &ack, &confined), &mut columns);
            assert_eq!(refusal.unwrap_err().field(), field);
            assert_eq!(columns, vec![STALE; len]);

            let mut llrs = lens.map(|len| vec![7; len]);
            let [data, ri, ack, confined] = llrs.each_mut().map(Vec::as_mut_slice);
            let refusal =
                interleaver.deinterleave(&layout, width, &vec![1; len], Streams::new(data, ri, ack, confined));
            assert_eq!(refusal.unwrap_err().field(), field);
            assert_eq!(llrs, lens.map(|len| vec![7; len]));
        }
    }
}
