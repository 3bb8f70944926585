//! Uncertain numbers as text, with no digit that is noise.

use super::fixed;

/// The power of ten of the first digit. Of 0 it is far below any that is shown.
fn place(value: f64) -> f64 {
    libm::floor(libm::log10(value.abs())).max(-300.0)
}

/// `value` down to the digit for 10^`last`, with at most `most_decimals` decimals.
fn written(value: f64, last: f64, most_decimals: usize) -> String {
    let plain = fixed(value, (-last as usize).min(most_decimals));
    let decimals = ((place(value) - last) as usize).min(most_decimals);
    if plain.contains('e') { format!("{value:.decimals$e}").replace('-', "−") } else { plain }
}

/// `value` down to the first digit that `error` reaches, but with one digit at least.
pub(crate) fn supported(value: f64, error: f64, most_decimals: usize) -> String {
    let last = if value == 0.0 { place(error) } else { place(error).min(place(value)) };
    let unit = libm::exp10(last);
    written(if last > 0.0 { (value / unit).round() * unit } else { value }, last, most_decimals)
}

/// Whether `error` reaches the first digit of `value`.
pub(super) fn has_no_reliable_digit(value: f64, error: f64) -> bool {
    error > 0.0 && place(error) >= place(value)
}

/// `0.87 to 1.00`, rounded outward.
pub(super) fn rounded_range(low: f64, high: f64, most_decimals: usize) -> String {
    range_to_decimals(low, high, ((1.0 - place(high - low)) as usize).min(most_decimals))
}

/// The same with a fixed number of decimals, or more where the range would otherwise show no digit.
pub(super) fn range_to_decimals(low: f64, high: f64, decimals: usize) -> String {
    let (low, high) = outward_at(low, high, (-(decimals as f64)).min(place(high)));
    if low == high { low } else { format!("{low} to {high}") }
}

/// An interval's ends, rounded outward at the second digit of its half-width.
pub(crate) fn outward(low: f64, high: f64) -> (String, String) {
    outward_at(low, high, place((high - low) / 2.0) - 1.0)
}

/// The ends and a mark, with digits enough to show on which side of the mark each end lies.
pub(crate) fn outward_beside(low: f64, high: f64, mark: f64) -> [String; 3] {
    let nearest = (low - mark).abs().min((high - mark).abs());
    let last = (place((high - low) / 2.0) - 1.0).min(place(nearest / 2.0)).max(-9.0);
    let (low, high) = outward_at(low, high, last);
    [low, high, fixed(mark, (-last).max(3.0) as usize)]
}

/// The ends, rounded outward at the digit for 10^`last`, but to whole numbers at the coarsest.
fn outward_at(low: f64, high: f64, last: f64) -> (String, String) {
    let size = high.max(-low);
    let last = last.max(place(size) - 11.0).min(0.0);
    let unit = libm::exp10(last);
    let end = |units: f64| written(units * unit + 0.0, if size == 0.0 { 0.0 } else { last }, 12);
    (end((low / unit + 1e-9).floor()), end((high / unit - 1e-9).ceil()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_never_carries_an_end_across_a_mark() {
        let mark = 640.971_51;
        assert_eq!(outward_beside(640.384, 640.852, mark), ["640.38", "640.86", "640.972"]);
        for gap in (1..2_000).map(|at| 0.99f64.powi(at)).filter(|&gap| gap > 1e-8) {
            let read = |low, high| {
                outward_beside(low, high, mark).map(|text| text.parse::<f64>().unwrap())
            };
            let ([_, high, over], [low, _, under]) =
                (read(639.0, mark - gap), read(mark + gap, 646.0));
            assert!(high < over && under < low, "{gap}: {high} {over} {under} {low}");
        }
    }

    #[test]
    fn a_mean_ends_where_its_error_begins() {
        let cases = [
            (5470.195, 38.0, "5470"),
            (5476.0, 38.0, "5480"),
            (640.649, 0.13, "640.6"),
            (1.23456, 1e-7, "1.235"),
        ];
        for (value, error, text) in cases.into_iter().chain([
            (1.2, 50.0, "1"),
            (5.4321e10, 2e8, "5.43e10"),
            (0.0, 0.02, "0.00"),
            (2.0, 0.0, "2.000"),
        ]) {
            assert_eq!(supported(value, error, 3), text);
        }
    }

    #[test]
    fn an_interval_is_never_shown_narrower_than_it_is() {
        assert_eq!(outward(640.509, 640.761), ("640.50".into(), "640.77".into()));
        assert_eq!(outward(5432.9, 5508.1), ("5432".into(), "5509".into()));
        assert_eq!(outward(0.0, 0.0), ("0".into(), "0".into()));
    }
}
