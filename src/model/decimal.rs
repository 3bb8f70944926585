//! Reads a decimal as `str::parse` does, through serde_json. The page holds that parser anyway, and the standard one
//! would add 12 kB of tables to its download.

pub(crate) fn decimal(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let size = match unsigned {
        word if word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity") => f64::INFINITY,
        word if word.eq_ignore_ascii_case("nan") => f64::NAN,
        number => {
            let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
            let (whole, part) = digits.split_once('.').unwrap_or((digits, ""));
            let power = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            let has_digits = !(power.is_empty() || whole.is_empty() && part.is_empty());
            if !(has_digits && [whole, part, power].iter().all(|own| own.bytes().all(|byte| byte.is_ascii_digit()))) {
                return None;
            }
            let [whole, part] = [whole.trim_start_matches('0'), part.trim_end_matches('0')]
                .map(|own| if own.is_empty() { "0" } else { own });
            // This is valid JSON, so the one possible error is that it is too large.
            serde_json::from_str(&[whole, ".", part, "e", exponent].concat()).unwrap_or(f64::INFINITY)
        }
    };
    Some(if text.starts_with('-') { -size } else { size })
}

#[cfg(test)]
mod tests {
    use super::decimal;
    use rand::{Rng, SeedableRng};

    #[test]
    fn it_agrees_with_the_standard_parser_to_the_bit() {
        let odd = "|.|-|+.5|5.|007|-0|1e|e5|1e+|1E-2|1e999|-1e999|1e-999|0e99999999999|1e-99999999999|1e99999999999|Inf|\
            -infinity|nan|1_0|0x1| 1|1.2.3|--1|٣|4.9e-324|2.4703282292062328e-324|1.7976931348623158e308|1.7976931348623159e308";
        let mut texts: Vec<String> = odd.split('|').map(String::from).collect();
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..20_000 {
            let value = f64::from_bits(random.random());
            // Halfway between two doubles, where rounding is hardest, and a hair above.
            let tie = (random.random_range(1_u128 << 52..1 << 53) * 2 + 1) << random.random_range(0..70);
            let scrap = (0..random.random_range(1..9)).map(|_| char::from(b"0001259.e-+"[random.random_range(0..11)]));
            texts.extend([scrap.collect(), format!("{value:e}"), format!("{value:.30e}"), format!("{tie}")]);
            texts.extend([format!("{tie}.00000000000000000001"), format!("{:.20}", random.random::<f64>())]);
        }
        let bits = |value: f64| if value.is_nan() { 1 << 63 | 1 } else { value.to_bits() };
        for text in texts {
            assert_eq!(decimal(&text).map(bits), text.parse().ok().map(bits), "{text}");
        }
    }
}
