//! A run as one picture a step, and those pictures as an animated GIF.

use super::figures::{Stage, row_scene};
use super::played::PlayedRun;
use crate::display::figures::{Ink, Picture, Scene, svg};
use crate::display::markup::{plain, pretty};
use crate::formats::settings::Settings;
use crate::model::{Instance, Refusal, short};
use crate::run::Frame;
use rustc_hash::FxHashMap;

const MOST_STEPS: usize = 200;
/// The width and height of a frame, without the margin of 8 that an SVG file has on each side.
const SIZE: (f64, f64) = (784.0, 560.0);
/// How long a step is shown, in hundredths of a second.
const STEP_DELAY: u16 = 180;
/// How long the last step is shown before the film starts again.
const FINAL_DELAY: u16 = 400;

/// One SVG file for each step, from step 0 to the last. A run of more than [`MOST_STEPS`] is
/// refused.
pub(crate) fn frames(instance: &Instance, settings: &Settings) -> Result<Vec<String>, Refusal> {
    let played = PlayedRun::new(instance, settings)?;
    let (graph, run) = (&instance.graph, &played.run);
    let names = instance.names();
    let stage = Stage::new(instance, settings, Some(&played), Picture::MOST_SIDE);
    if run.events.len() > MOST_STEPS {
        return Err(Refusal::TooLarge(format!(
            "This takes a run of up to {MOST_STEPS} steps, and this one has {}. Cut out a part of \
             the graph first.",
            run.events.len()
        )));
    }
    // The titles of the coupled run and of the critical time take room from the graphs.
    let titles = [played.without.is_some(), played.critical(instance, settings).is_some()];
    let height = 390.0 - 44.0 * titles.iter().filter(|&&is_shown| is_shown).count() as f64;
    let draw = |step: usize| {
        let frame = Frame::at(graph, run, step);
        let mut scene = Scene::new(SIZE.0, SIZE.1);
        let heading = format!(
            "{} · {} · step {step} of {} · matching {}",
            played.setup.algorithm.title(),
            run.conditions.arrival.title(),
            run.events.len(),
            short(frame.value)
        );
        let markup = played.setup.algorithm.sentence(instance, run, &frame, &played.charges);
        let sentence = plain(&markup, &names, pretty);
        // A film has no button to press.
        let sentence = sentence.split(" Press Next").next().unwrap_or_default();
        scene.write((16.0, 16.0), &heading, 14.0, Ink::Muted, 1);
        scene.write((16.0, 40.0), sentence, 17.0, Ink::Text, 3);
        let [graphs, timeline] = stage.rows(step, [SIZE.0; 2], height).map(|row| row_scene(&row));
        scene.include(graphs, (0.0, 96.0));
        let top = SIZE.1 - timeline.height;
        scene.include(timeline, (0.0, top));
        svg::write(&scene, &instance.doc.title)
    };
    Ok((0..=run.events.len()).map(draw).collect())
}

/// Each ink in steps towards white, which is what smoothed edges on a white page consist of.
fn palette() -> Vec<[u8; 3]> {
    let shades = 256 / Ink::ALL.len() as u32;
    let shade = |ink: Ink, step: u32| {
        let [_, colour @ ..] = u32::from_str_radix(ink.hex(), 16).unwrap_or(0).to_be_bytes();
        colour.map(|part| (u32::from(part) + (255 - u32::from(part)) * step / shades) as u8)
    };
    Ink::ALL.iter().flat_map(|&ink| (0..shades).map(move |step| shade(ink, step))).collect()
}

/// The index of the colour that is nearest to the pixel, by squared distance.
fn nearest_colour(palette: &[[u8; 3]], pixel: &[u8]) -> u8 {
    let distance = |&at: &usize| -> u32 {
        palette[at].iter().zip(pixel).map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2)).sum()
    };
    (0..palette.len()).min_by_key(distance).unwrap_or(0) as u8
}

/// One frame's part of the file, from its RGBA pixels. The parts joined in order are the GIF.
pub(crate) fn gif_part(pixels: &[u8], is_first: bool, is_last: bool) -> Result<Vec<u8>, Refusal> {
    let palette = palette();
    let (width, height) = (SIZE.0 as u16 + 16, SIZE.1 as u16 + 16);
    let mut known = FxHashMap::default();
    let nearest = |pixel: &[u8]| {
        let colour = [pixel[0], pixel[1], pixel[2]];
        *known.entry(colour).or_insert_with(|| nearest_colour(&palette, pixel))
    };
    let buffer = pixels.chunks_exact(4).map(nearest).collect();
    let frame = gif::Frame {
        width,
        height,
        delay: if is_last { FINAL_DELAY } else { STEP_DELAY },
        buffer,
        ..gif::Frame::default()
    };
    // We encode a file of one frame, and keep its header and its end only where they belong.
    let encode = || {
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, palette.as_flattened())?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        let start = if is_first { 0 } else { encoder.get_ref().len() };
        encoder.write_frame(&frame)?;
        let end = if is_last { usize::MAX } else { encoder.get_ref().len() };
        encoder.into_inner().map(|file| file[start..end.min(file.len())].to_vec())
    };
    encode().map_err(|error| Refusal::Unsuited(format!("The GIF could not be made: {error}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_join_to_a_gif_with_the_same_colours() {
        let colours = [[255, 255, 255, 255], [0x0B, 0x62, 0xC4, 255], [0x13, 0x70, 0x3F, 255]];
        let parts =
            (0..3).map(|at| gif_part(&colours[at].repeat(800 * 576), at == 0, at == 2).unwrap());
        let (file, mut options) = (parts.collect::<Vec<_>>().concat(), gif::DecodeOptions::new());
        options.set_color_output(gif::ColorOutput::RGBA);
        let frames = options
            .read_info(&file[..])
            .unwrap()
            .into_iter()
            .map(|frame| frame.unwrap().buffer[..4].to_vec());
        assert_eq!(frames.collect::<Vec<_>>(), colours);
    }
}
