//! An answer typed as a calculation, such as 1 − (4/5)^5 or ln(5).

/// No answer is longer, and this bounds the recursion.
const LONGEST: usize = 100;

pub(super) fn evaluate(typed: &str) -> Option<f64> {
    let plain = |letter: char| match letter {
        ',' => '.',
        '−' => '-',
        '·' | '×' => '*',
        _ => letter.to_ascii_lowercase(),
    };
    let text: String = typed.chars().map(plain).collect();
    let mut rest = Rest(Some(&*text).filter(|text| text.len() <= LONGEST)?);
    rest.sum().filter(|value| value.is_finite() && rest.0.trim().is_empty())
}

/// What is still to be read.
struct Rest<'a>(&'a str);

impl Rest<'_> {
    fn takes(&mut self, word: &str) -> bool {
        self.0.trim_start().strip_prefix(word).map(|rest| self.0 = rest).is_some()
    }

    fn sum(&mut self) -> Option<f64> {
        let mut value = self.product()?;
        loop {
            value += match () {
                () if self.takes("+") => self.product()?,
                () if self.takes("-") => -self.product()?,
                () => return Some(value),
            };
        }
    }

    fn product(&mut self) -> Option<f64> {
        let mut value = self.power()?;
        loop {
            value = match () {
                () if self.takes("/") => value / self.power()?,
                () if self.takes("*") || self.0.trim_start().starts_with('(') => {
                    value * self.power()?
                }
                () => return Some(value),
            };
        }
    }

    fn power(&mut self) -> Option<f64> {
        if self.takes("-") {
            return self.power().map(|value| -value);
        }
        let base = self.operand()? / if self.takes("%") { 100.0 } else { 1.0 };
        Some(if self.takes("^") { libm::pow(base, self.power()?) } else { base })
    }

    fn operand(&mut self) -> Option<f64> {
        match () {
            () if self.takes("(") => self.sum().filter(|_| self.takes(")")),
            () if self.takes("ln") => self.operand().map(libm::log),
            () if self.takes("exp") => self.operand().map(libm::exp),
            () if self.takes("e") => Some(std::f64::consts::E),
            () => {
                // The longest start that is a number, so that 2e-6 is one.
                let text = self.0.trim_start();
                let number =
                    |end: usize| Some((text.get(..end)?.parse::<f64>().ok()?, &text[end..]));
                let (value, rest) = (1..=text.len()).rev().find_map(number)?;
                self.0 = rest;
                Some(value)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::evaluate;

    #[test]
    fn a_calculation_follows_the_usual_order() {
        let cases = [
            ("1 − 1/e", 0.632_120_558_828_557_7),
            ("1-(4/5)^5", 0.672_32),
            ("ln 5 − ln(2)", 2.5f64.ln()),
            ("(1 − 0,5)(1 − 0.2) · 2", 0.8),
            ("8/4/2 - 1 - 1", -1.0),
            ("-2^2 + 2^3^2", 508.0),
            ("e^-1 + exp(-1)", 2.0 / std::f64::consts::E),
            ("2e-6", 2e-6),
            ("33 %", 0.33),
        ];
        for (typed, value) in cases {
            assert!((evaluate(typed).unwrap() - value).abs() <= 1e-12 * value.abs(), "{typed}");
        }
    }

    #[test]
    fn anything_else_is_no_number() {
        for typed in
            ["", "1 2", "(1", "1)", "1 +", "ln 0", "0/0", "inf", "½", "1.2.3", &"(".repeat(100_000)]
        {
            assert_eq!(evaluate(typed), None, "{typed}");
        }
    }
}
