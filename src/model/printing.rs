//! How results are printed.

/// `value` with `decimals` places, or in scientific form where that would hide it or run long.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let size = value.abs();
    if size >= 1e9 || (size > 0.0 && size < 0.5 / 10f64.powi(decimals as i32)) {
        format!("{value:.decimals$e}").replace('-', "−")
    } else {
        format!("{:.decimals$}", value + 0.0).replace('-', "−")
    }
}

/// As [`fixed`], for a lower bound, which must not be rounded up.
pub(crate) fn rounded_down(value: f64, decimals: usize) -> String {
    let scale = 10f64.powi(decimals as i32);
    fixed((value * scale + 1e-9).floor() / scale, decimals)
}

/// `value` to four significant digits (whole digits are all kept), without trailing zeros.
pub(crate) fn short(value: f64) -> String {
    significant(value, 4)
}

/// For a number that a user gave. Where [`short`] would pass it off as whole, it shows two digits
/// of the difference.
pub(crate) fn precise(value: f64) -> String {
    let text = short(value);
    let offset = (value - value.round()).abs();
    if text.contains(['.', 'e']) || offset <= 1e-13 * value.abs() {
        return text;
    }
    let digits_to_offset = libm::log10(value.abs()).floor() - libm::log10(offset).floor();
    significant(value, digits_to_offset as usize + 2)
}

/// `value` to `digits` significant digits, without trailing zeros. From 1e-4 up to 1e9 it is a
/// plain decimal that keeps all digits before the point, and otherwise it is in scientific form.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let size = value.abs();
    let trimmed = |digits: &str| {
        if digits.contains('.') {
            digits.trim_end_matches('0').trim_end_matches('.').to_owned()
        } else {
            digits.to_owned()
        }
    };
    let text = if size == 0.0 {
        "0".to_owned()
    } else if (1e-4..1e9).contains(&size) {
        let decimals = (digits as f64 - 1.0 - libm::log10(size).floor()).max(0.0) as usize;
        trimmed(&format!("{value:.decimals$}"))
    } else {
        let scientific = format!("{value:.0$e}", digits - 1);
        match scientific.split_once('e') {
            Some((mantissa, power)) => format!("{}e{power}", trimmed(mantissa)),
            None => scientific,
        }
    };
    text.replace('-', "−")
}

/// A count with thousands separators; past a trillion, its order of magnitude.
pub(crate) fn grouped(count: f64) -> String {
    if !count.is_finite() {
        return "more than 1e308".into();
    }
    if count >= 1e12 {
        return format!("about {count:.1e}");
    }
    let digits = format!("{count:.0}");
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// The items as in a sentence: "a, b and c".
pub(crate) fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_given_number_never_passes_for_a_whole_one() {
        let labels =
            [1.002, 0.999_998, 1.000_010_78, 1234.5, 3.0, 1.0 / 3.0, 1.0 + 1e-15].map(precise);
        assert_eq!(labels, ["1.002", "0.999998", "1.000011", "1234.5", "3", "0.3333", "1"]);
    }

    #[test]
    fn small_values_never_print_as_zero() {
        assert_eq!(fixed(1e-9, 2), "1.00e−9");
        assert_eq!(
            [short(1.0 / 3.0), short(1200.0), short(1e-9), short(2.5e10)],
            ["0.3333", "1200", "1e−9", "2.5e10"]
        );
        assert_eq!([rounded_down(0.37493, 3), rounded_down(0.58, 2)], ["0.374", "0.58"]);
        assert_eq!(grouped(1234567.0), "1,234,567");
    }
}
