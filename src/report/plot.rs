//! Line and scatter plots as SVG.

use super::text::inert;
use plotters::prelude::*;

#[derive(Clone, Debug)]
pub struct Figure {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub logarithmic: bool,
    /// Whether the points stand alone, with no line through them.
    pub is_scatter: bool,
    pub curves: Vec<Curve>,
}

/// A label, and points in order; one without a value breaks the line.
pub type Curve = (String, Vec<(f64, Option<f64>)>);

/// The Okabe–Ito colours, which stay distinct for colour-blind readers.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(130, 130, 130),
];

const SIZE: (u32, u32) = (680, 420);
const LEGEND: u32 = 130;

/// The range of the values, widened by a share of itself so that it is never empty.
fn extent(values: impl Iterator<Item = f64>, margin: f64) -> Option<std::ops::Range<f64>> {
    let (low, high) = values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (low.min(value), high.max(value))
    });
    let least = low.abs().max(high.abs()) * 1e-9 + 1e-290;
    let pad = if high - low > least {
        (high - low) * margin
    } else {
        least.max(low.abs() / 10.0).max(1e-6)
    };
    (low <= high).then_some(low - pad..high + pad)
}

fn tick(value: f64, range: &std::ops::Range<f64>) -> String {
    let (size, width) = (range.start.abs().max(range.end.abs()), range.end - range.start);
    if !(1e-3..1e6).contains(&size) {
        return format!("{value:.*e}", (size / width).log10().ceil().clamp(0.0, 12.0) as usize + 1);
    }
    let text =
        format!("{:.*}", (2.0 - width.log10().floor()).clamp(1.0, 12.0) as usize, value + 0.0);
    text.trim_end_matches('0')
        .trim_end_matches('.')
        .replace("-0", if value.abs() < width * 1e-9 { "0" } else { "-0" })
}

impl Figure {
    /// The plot, or why there is none.
    pub fn svg(&self) -> Result<String, String> {
        let place = |&(x, y): &(f64, Option<f64>)| {
            let point = (if self.logarithmic { x.log10() } else { x }, y?);
            (point.0.abs() < 1e300 && point.1.abs() < 1e300).then_some(point)
        };
        let curves: Vec<Vec<Option<(f64, f64)>>> =
            self.curves.iter().map(|(_, points)| points.iter().map(place).collect()).collect();
        let points = || curves.iter().flatten().flatten();
        let ranges = extent(points().map(|point| point.0), 0.0)
            .zip(extent(points().map(|point| point.1), 0.04));
        let (xs, ys) = ranges.ok_or("no point has a value to plot")?;
        let mut svg = String::new();
        self.draw(&mut svg, &curves, xs, ys).map_err(|error| error.to_string())?;
        Ok(svg)
    }

    fn draw(
        &self,
        svg: &mut String,
        curves: &[Vec<Option<(f64, f64)>>],
        xs: std::ops::Range<f64>,
        ys: std::ops::Range<f64>,
    ) -> Result<(), Box<dyn std::error::Error>> {
        let font = |size: u32| ("sans-serif", size).into_font();
        let short = |text: &str, most: usize| {
            if text.chars().count() > most {
                inert(text).chars().take(most - 1).chain(['…']).collect()
            } else {
                inert(text)
            }
        };
        let page = SVGBackend::with_string(svg, SIZE).into_drawing_area();
        page.fill(&WHITE)?;
        let page = page.titled(&short(&self.title, 70), font(19))?;
        let (area, legend) =
            page.split_horizontally(SIZE.0 - if curves.len() > 1 { LEGEND } else { 0 });
        let mut chart = ChartBuilder::on(&area)
            .margin(14)
            .margin_right(30)
            .x_label_area_size(44)
            .y_label_area_size(84)
            .build_cartesian_2d(xs.clone(), ys.clone())?;
        let x_tick = |x: &f64| {
            if self.logarithmic { format!("{:.0}", 10f64.powf(*x)) } else { tick(*x, &xs) }
        };
        let x_tick = |x: &f64| {
            if self.logarithmic && !(0.0..7.0).contains(x) {
                format!("{:.1e}", 10f64.powf(*x))
            } else {
                x_tick(x)
            }
        };
        chart
            .configure_mesh()
            .x_desc(short(&self.x_label, 60))
            .y_desc(short(&self.y_label, 44))
            .x_labels(7)
            .y_labels(8)
            .x_label_formatter(&x_tick)
            .y_label_formatter(&|y| tick(*y, &ys))
            .label_style(font(16))
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228))
            .draw()?;
        for (number, (points, (label, _))) in curves.iter().zip(&self.curves).enumerate() {
            let colour = COLOURS[number % COLOURS.len()];
            if self.is_scatter {
                // One dot for each pixel, so that a million points make a small file.
                let mut drawn = std::collections::HashSet::new();
                let dots: Vec<_> = points
                    .iter()
                    .flatten()
                    .filter(|point| drawn.insert(chart.backend_coord(point)))
                    .collect();
                chart.draw_series(
                    dots.into_iter().map(|&point| Circle::new(point, 2, colour.filled())),
                )?;
            }
            for run in points.split(Option::is_none).filter(|_| !self.is_scatter) {
                chart.draw_series(LineSeries::new(
                    run.iter().flatten().copied(),
                    colour.stroke_width(2),
                ))?;
                let is_sparse = run.len() == 1 || points.len() <= 25;
                chart.draw_series(
                    run.iter()
                        .flatten()
                        .filter(|_| is_sparse)
                        .map(|&point| Circle::new(point, 3, colour.filled())),
                )?;
            }
            if curves.len() > 1 {
                let y = 24 + 20 * number.min(1000) as i32;
                legend
                    .draw(&PathElement::new([(0, y + 7), (18, y + 7)], colour.stroke_width(3)))?;
                legend.draw(&Text::new(short(label, 16), (24, y), font(16)))?;
            }
        }
        Ok(page.present()?)
    }
}
