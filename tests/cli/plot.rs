//! `ulphy plot`.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io::Cursor;

use serde_json::json;
use ulphy::job::Job;

use crate::support::{example, job, read, ulphy};

type Colour = [u8; 3];

const FRAME: Colour = [90; 3];

/// The bytes of the picture `name`, of a job that comes from `arguments` or standard input.
#[track_caller]
fn plot(name: &str, arguments: &[&str], input: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    ulphy(&[&["plot", "-o", path.to_str().unwrap()], arguments].concat(), input).succeeded();
    fs::read(path).unwrap()
}

#[track_caller]
fn svg(options: &[&str], job: &str) -> String {
    String::from_utf8(plot("grid.svg", &[&["-"], options].concat(), job)).unwrap()
}

pub fn png_pixels(bytes: &[u8]) -> Vec<Vec<Colour>> {
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut pixels).unwrap();
    pixels.chunks(info.line_size).map(|row| row.as_chunks().0.to_vec()).collect()
}

/// Paints the lines of an SVG, one element of which is on each line of its text.
fn svg_pixels(svg: &str) -> Vec<Vec<Colour>> {
    let attribute =
        |line: &str, name: &str| Some(line.split_once(&format!(" {name}=\""))?.1.split('"').next().unwrap().to_owned());
    let numbers = |line: &str, name: &str| -> Option<Vec<f64>> {
        Some(attribute(line, name)?.split(['M', 'h', ' ']).filter_map(|number| number.parse().ok()).collect())
    };
    let [width, height] = ["width", "height"].map(|name| numbers(svg, name).unwrap()[0] as usize);
    let (mut pixels, mut colour) = (vec![vec![[255; 3]; width]; height], [0; 3]);
    for line in svg.lines() {
        if let Some(hex) = attribute(line, "stroke") {
            colour = hex::decode(&hex[1..]).unwrap().try_into().unwrap();
        }
        let Some(Ok([x, y, length])) = numbers(line, "d").map(<[f64; 3]>::try_from) else { continue };
        let half = numbers(line, "stroke-width").map_or(1.0, |width| width[0]) / 2.0;
        let dash = numbers(line, "stroke-dasharray").unwrap_or(vec![1.0, 0.0]);
        for row in &mut pixels[(y - half) as usize..(y + half) as usize] {
            let inked = (0..length as usize).filter(|&along| along as f64 % (dash[0] + dash[1]) < dash[0]);
            inked.for_each(|along| row[x as usize + along] = colour);
        }
    }
    pixels
}

/// The colour of each RE by symbol and subcarrier, read from the frames of a picture of the whole carrier.
fn re_colours(pixels: &[Vec<Colour>], symbols: usize, subcarriers: usize) -> Vec<Vec<Colour>> {
    let edge = |(y, row): (usize, &Vec<Colour>)| {
        let left = row.iter().position(|&pixel| pixel == FRAME)?;
        let width = row[left..].iter().take_while(|&&pixel| pixel == FRAME).count() - 1;
        (width > 100).then_some((y, left, width))
    };
    let edges: Vec<_> = pixels.iter().enumerate().filter_map(edge).collect();
    let frames = edges.as_chunks::<2>().0;
    let re_width = frames.iter().map(|[(.., width), _]| width).sum::<usize>() / subcarriers;
    let row = |symbol: usize| {
        let in_frame = |&[(top, left, width), (bottom, ..)]: &[(usize, usize, usize); 2]| {
            let y = top + (symbol + 1) * (bottom - top - 1) / symbols;
            pixels[y][left..][..width].chunks(re_width).map(|re| re[re_width - 1])
        };
        frames.iter().flat_map(in_frame).collect()
    };
    (0..symbols).map(row).collect()
}

fn widest() -> String {
    job(json!({
        "carrier": {"n_prb": 273}, "layers": 2, "dmrs": {"type": 2, "ports": [0, 2]}, "ptrs": {},
        "ack": "1", "csi1": {"bits": 200}, "csi2": {"bits": 300},
    }))
}

#[test]
fn both_formats_give_each_kind_of_element_one_colour_of_its_own() {
    let names = ["nr-pusch-uci-mapping", "nr-u-pusch", "nr-pucch-csi", "lte-pusch-two-codewords", "lte-pusch-laa"];
    let narrowest = job(json!({"carrier": {"n_prb": 1}, "ack": "101"}));
    for job in names.map(example).into_iter().chain([narrowest, widest()]) {
        let map = job.parse::<Job>().unwrap().element_map().unwrap();
        let layer = map.layers() - 1;
        let options = ["--prbs", "all", "--layer", &layer.to_string()];
        let png = png_pixels(&plot("grid.PNG", &[&["-"], &options[..]].concat(), &job));
        let [png, svg] =
            [png, svg_pixels(&svg(&options, &job))].map(|pixels| re_colours(&pixels, map.symbols(), map.subcarriers()));
        assert!(png == svg, "{job}");

        let mut colours = HashMap::new();
        for (symbol, row) in png.iter().enumerate() {
            assert_eq!(row.len(), map.subcarriers(), "{job}");
            for (element, colour) in map.symbol(layer, symbol).iter().zip(row) {
                assert_eq!(*colours.entry(element).or_insert(colour), colour, "{element:?} in {job}");
            }
        }
        assert_eq!(colours.values().collect::<HashSet<_>>().len(), colours.len(), "{job}");
    }
}

#[test]
fn the_legend_counts_what_the_layer_carries() {
    // Q′ of HARQ-ACK and RI is 1 · 8 · 144 / 288 = 4 and 1 · 20 · 144 / 288 = 10.
    let lte = json!({
        "channel": "lte-pusch", "cell": {"n_prb": 6}, "prb": {"count": 1}, "modulation": "qpsk", "data": {"bits": 264},
        "ack": "1", "ri": "1", "beta_index": {"ack": 6, "ri": 12},
    });
    let picture = svg(&[], &lte.to_string());
    for text in [">data: 130<", ">DM-RS: 24<", ">HARQ-ACK: 4<", ">RI: 10<", "before the DFT"] {
        assert!(picture.contains(text), "{text} in {picture}");
    }
    assert!(!picture.contains("CQI"));
    assert!(svg(&[], &example("nr-pusch-transform-precoding")).contains("before the DFT"));
    assert!(!svg(&[], &example("nr-pusch")).contains("DFT"));
}

#[test]
fn what_a_job_holds_back_is_not_sent() {
    // Two interlaces in symbols 1 to 6.
    assert!(svg(&[], &example("lte-pusch-laa")).contains(">not sent: 1440<"));
    let request = |sr| json!({"channel": "nr-pucch", "carrier": {"n_prb": 4}, "format": 1, "sr": sr}).to_string();
    assert!(svg(&[], &request(false)).contains(">not sent: 168<"));
    assert!(svg(&[], &request(true)).contains(">UCI: 84<"));
}

#[test]
fn the_view_is_the_allocation_unless_prbs_are_chosen() {
    let has_prb = |picture: &str, prb: u16| picture.contains(&format!(r#""middle">{prb}<"#));
    let hops = svg(&[], &example("nr-pusch-hopping"));
    assert_eq!([19, 20, 27, 28, 62, 63, 70, 71].map(|prb| has_prb(&hops, prb)).map(u8::from), [0, 1, 1, 0, 0, 1, 1, 0]);
    assert!(hops.contains("PRBs 28 to 62 are unused") && !hops.contains("not shown"));
    let part = svg(&["--prbs", "26-28"], &example("nr-pusch-hopping"));
    assert_eq!([25, 26, 28, 29].map(|prb| has_prb(&part, prb)), [false, true, true, false]);
    assert!(part.contains("not shown"));
}

#[test]
fn the_widest_grid_makes_a_small_file() {
    for name in ["grid.svg", "grid.png"] {
        let len = plot(name, &["-"], &widest()).len();
        assert!(len < 100_000, "{name} has {len} bytes");
    }
}

#[test]
fn a_title_stays_text() {
    let title = "<script>&amp;\u{1}\n]]>é語";
    assert!(svg(&["--title", title], &job(json!({}))).contains(">&lt;script&gt;&amp;amp;  ]]&gt;é語</text>"));
    let picture = |title: &str| png_pixels(&plot("grid.png", &["-", "--title", title], &job(json!({}))));
    assert!(picture("語") == picture("?") && picture("é") != picture("?"));
    assert!(picture(&"long".repeat(100)).len() > picture("short").len());
}

#[test]
fn a_refusal_leaves_the_earlier_picture() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("grid.svg");
    fs::write(&path, "earlier").unwrap();
    let attempt = |options: &[&str], job| ulphy(&[&["plot", "-", "-o", path.to_str().unwrap()], options].concat(), job);
    attempt(&[], job(json!({"layers": 5}))).failed_with("layers");
    attempt(&[], [(); 2].map(|()| job(json!({}))).join("\n")).failed_with("one job");
    attempt(&["--layer", "1"], job(json!({}))).failed_with("--layer is 1, outside the job's 0..=0");
    attempt(&["--prbs", "2-4"], job(json!({}))).failed_with("--prbs reaches 4, outside the carrier's 0..=3");
    assert_eq!(attempt(&["--prbs", "3-1"], job(json!({}))).code, Some(2));
    let jpeg = path.with_extension("jpg");
    ulphy(&["plot", "-", "-o", jpeg.to_str().unwrap()], job(json!({}))).failed_with("must end in .svg or .png");
    assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn error_rates_lie_at_the_same_places_in_both_formats() {
    let folder = tempfile::tempdir().unwrap();
    let [svg, png] = ["rates.svg", "rates.png"].map(|name| {
        let path = folder.path().join(name);
        let sweep = ["bler", "-", "--snr", "-40:5:-30", "--blocks", "2", "--plot", path.to_str().unwrap()];
        ulphy(&sweep, job(json!({}))).succeeded();
        fs::read(path).unwrap()
    });
    let (svg, png) = (String::from_utf8(svg).unwrap(), png_pixels(&png));
    let number = |line: &str, at: usize| line.split('"').nth(at).unwrap().parse::<f64>().unwrap() as usize;
    let dots = svg.lines().filter(|line| line.starts_with("<circle")).map(|line| (number(line, 1), number(line, 3)));
    let label = |text: &str| svg.lines().find(|line| line.contains(&format!(">{text}<"))).unwrap();
    // Every transport block fails, so the rate is 1. A label's baseline is 5 pixels below its grid line.
    let expected = ["-40", "-35", "-30"].map(|snr| (number(label(snr), 1), number(label("1e0"), 3) - 5));
    assert_eq!(Vec::from_iter(dots), expected);
    let blue = [0, 114, 178];
    assert!(expected.iter().all(|&(x, y)| png[y + 2][x] == blue && png[y + 5][x] != blue));
    assert!((expected[0].0..expected[2].0).all(|x| png[expected[0].1][x] == blue));
}

#[test]
fn the_pictures_in_the_docs_are_current() {
    for (name, job, title) in [
        ("uci-mapping.svg", "examples/nr-pusch-uci-mapping.json", "UCI multiplexed with data"),
        ("interlace.svg", "examples/nr-u-pusch-interlace.json", "One interlace of a 20 MHz carrier"),
    ] {
        let path = format!("docs/images/{name}");
        let is_current = plot(name, &[job, "--title", title], "") == read(&path).into_bytes();
        assert!(is_current, "run: ulphy plot {job} -o {path} --title '{title}'");
    }
}
