//! The limits of an offline vertex: a capacity as slots that fill, a budget as a tank that drains,
//! and patience as a count. Each has a row, with its dual variable at the outer end.

use super::{Layout, OFFLINE};
use crate::display::figures::picture::{Limit, Meter};
use crate::display::figures::scene::{Anchor, Ink, Mark, Point, text_width};

/// A larger capacity is a bar with a count.
const MOST_SLOTS: f64 = 10.0;
/// Slots that would be narrower than this become a bar too.
const LEAST_SLOT: f64 = 7.0;
const LONGEST_BAR: f64 = 150.0;
const GAP: f64 = 5.0;
/// The room beside the offline column that its meters ask for, on a phone and elsewhere.
pub(super) const ROOM: [f64; 2] = [100.0, 185.0];

impl Layout<'_> {
    /// Whether there is the height for every meter to have a row of its own.
    pub(super) fn fits_meter_rows(&self) -> bool {
        let rows = (self.pitch / (self.font + 5.0)) as usize;
        self.picture.offline.iter().all(|node| {
            let has_text = !self.names_fit || !node.notes.is_empty();
            node.meters.len() + usize::from(has_text) <= rows
        })
    }

    /// The length of a bar. It leaves room for a dual variable, whether or not that is known yet.
    fn bar_length(&self) -> f64 {
        let room = self.margins[OFFLINE] - self.radius - 8.0;
        (room - text_width("θ 0.00", self.font) - GAP).clamp(24.0, LONGEST_BAR)
    }

    /// The longest wording that fits a bar, or else the shortest.
    fn wording(&self, meter: &Meter, font: f64) -> String {
        let [long, middle, short] = meter.wordings();
        let fits = |text: &String| text_width(text, font) + 4.0 <= self.bar_length();
        [long, middle].into_iter().find(fits).unwrap_or(short)
    }

    /// The meter's marks, which end at `right`, and their width.
    fn dial(&self, meter: &Meter, (right, y): Point) -> (Vec<Mark>, f64) {
        let (length, height, font) = (self.bar_length(), self.font + 2.0, self.font - 1.0);
        let slot_pitch = (length / meter.all).min(height + 1.0);
        if meter.limit == Limit::Capacity && meter.all <= MOST_SLOTS && slot_pitch >= LEAST_SLOT {
            let width = slot_pitch * meter.all;
            let slot = |at: usize| {
                let is_filled = (at as f64) < meter.all - meter.left;
                let (fill, ink) =
                    if is_filled { (Ink::Good, Ink::Good) } else { (Ink::Surface, Ink::Muted) };
                let centre = (right - width + (at as f64 + 0.5) * slot_pitch + 1.5, y);
                Mark::boxed(centre, (slot_pitch - 4.0, height - 3.0), 2.0, fill).outlined(ink, 1.2)
            };
            return ((0..meter.all as usize).map(slot).collect(), width);
        }
        let text = self.wording(meter, font);
        let text_length = text_width(&text, font);
        let (share, ink) = match meter.limit {
            Limit::Capacity => (1.0 - meter.left / meter.all, Ink::GoodMid),
            Limit::Budget => (meter.left / meter.all, Ink::FlowSoft),
            Limit::Patience => {
                return (
                    vec![Mark::text((right, y), text, font, Anchor::End, Ink::Muted)],
                    text_length,
                );
            }
        };
        let length = length.max(text_length + 2.0);
        let corner = (right - length, y - height / 2.0);
        let outline = Mark::rect(corner, (length, height), 3.0, ink).outlined(Ink::Muted, 1.0);
        let marks = vec![
            Mark::rect(corner, (length * share, height), 3.0, ink),
            Mark { fill: None, ..outline },
            Mark::text((right - length / 2.0, y), text, font, Anchor::Middle, Ink::Text),
        ];
        (marks, length)
    }

    /// The row of a meter that ends at this point, and its dual variable if that is known and has
    /// room.
    pub(super) fn meter(&self, meter: &Meter, (right, y): Point) -> (Vec<Mark>, Option<Mark>) {
        let (marks, width) = self.dial(meter, (right, y));
        let end = right - width - GAP;
        // The estimate of a width errs on the wide side, and the scene has a margin.
        let fits = |label: &String| 0.85 * text_width(label, self.font) <= end + GAP;
        let dual = |label| Mark::text((end, y), label, self.font, Anchor::End, Ink::Flow);
        (marks, meter.dual_label().filter(fits).map(dual))
    }
}
