//! An answer typed as a calculation, such as 1 − (4/5)^5 or ln(5).
//!
//! A recursive-descent parser evaluates the text as it reads it, with one method for each level of
//! precedence: sum, product, power and operand. Powers group to the right, and bind more tightly
//! than a minus sign.

/// No answer is longer, and this bounds the recursion.
const LONGEST: usize = 100;

/// The value of a calculation, or `None` unless the whole text is one and its value is finite. A
/// comma counts as a decimal point.
pub(super) fn evaluate(typed: &str) -> Option<f64> {
    let plain = |letter: char| match letter {
        ',' => '.',
        '−' => '-',
        '·' | '×' => '*',
        _ => letter.to_ascii_lowercase(),
    };
    let text: String = typed.chars().map(plain).collect();
    if text.len() > LONGEST {
        return None;
    }
    let mut parser = Parser { rest: &text };
    let value = parser.sum()?;
    (value.is_finite() && parser.rest.trim().is_empty()).then_some(value)
}

struct Parser<'a> {
    /// What is still to be read.
    rest: &'a str,
}

impl Parser<'_> {
    /// Consumes `word` if it comes next, and returns whether it did.
    fn takes(&mut self, word: &str) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(word) else { return false };
        self.rest = rest;
        true
    }

    fn sum(&mut self) -> Option<f64> {
        let mut value = self.product()?;
        loop {
            if self.takes("+") {
                value += self.product()?;
            } else if self.takes("-") {
                value -= self.product()?;
            } else {
                return Some(value);
            }
        }
    }

    /// A factor in brackets needs no sign of multiplication.
    fn product(&mut self) -> Option<f64> {
        let mut value = self.power()?;
        loop {
            if self.takes("/") {
                value /= self.power()?;
            } else if self.takes("*") || self.rest.trim_start().starts_with('(') {
                value *= self.power()?;
            } else {
                return Some(value);
            }
        }
    }

    fn power(&mut self) -> Option<f64> {
        if self.takes("-") {
            return self.power().map(|value| -value);
        }
        let mut base = self.operand()?;
        if self.takes("%") {
            base /= 100.0;
        }
        Some(if self.takes("^") { libm::pow(base, self.power()?) } else { base })
    }

    fn operand(&mut self) -> Option<f64> {
        if self.takes("(") {
            let value = self.sum()?;
            if self.takes(")") { Some(value) } else { None }
        } else if self.takes("ln") {
            self.operand().map(libm::log)
        } else if self.takes("exp") {
            self.operand().map(libm::exp)
        } else if self.takes("e") {
            Some(std::f64::consts::E)
        } else {
            self.number()
        }
    }

    /// Reads the longest start that is a number, so that 2e-6 is one.
    fn number(&mut self) -> Option<f64> {
        let text = self.rest.trim_start();
        let up_to = |end: usize| Some((text.get(..end)?.parse::<f64>().ok()?, &text[end..]));
        let (value, rest) = (1..=text.len()).rev().find_map(up_to)?;
        self.rest = rest;
        Some(value)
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
