//! Numbers as users type them, and what each field accepts.

use super::{Cause, limits, precise, quote};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// A value that remembers its spelling, so that `1/3` is shown and saved as `1/3`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Number {
    pub value: f64,
    typed: Option<Arc<str>>,
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        // Adding zero turns −0 into 0.
        Self { value: value + 0.0, typed: None }
    }
}

impl Number {
    /// The default for a weight, a patience and a rate.
    pub const ONE: Number = Number { value: 1.0, typed: None };

    /// Reads a decimal, a fraction or a percentage. Only the last two keep their spelling.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let decimal = |part: &str| part.trim().parse::<f64>().ok();
        let value = if let Some(percent) = text.strip_suffix('%') {
            // Shifting the exponent rounds once, so 7% is the same number as 0.07.
            match decimal(&format!("{}e-2", percent.trim())) {
                Some(value) => value,
                None => decimal(percent)? / 100.0,
            }
        } else if let Some((top, bottom)) = text.split_once('/') {
            decimal(top)? / decimal(bottom)?
        } else {
            return decimal(text).map(Self::from);
        };
        Some(Self { value: value + 0.0, typed: Some(text.into()) })
    }

    /// Keeps `text` as the spelling even where it is a plain decimal.
    pub fn spelled(self, text: &str) -> Self {
        Self { typed: Some(text.trim().into()), ..self }
    }

    /// The text that was typed, if it has been kept.
    pub fn spelling(&self) -> Option<&str> {
        self.typed.as_deref()
    }

    /// The spelling if there is one, else the value as [`precise`] writes it.
    pub fn label(&self) -> String {
        self.typed.as_deref().map_or_else(|| precise(self.value), str::to_owned)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.typed {
            Some(text) => out.write_str(text),
            None if self.value == 0.0 || (1e-6..1e15).contains(&self.value.abs()) => {
                write!(out, "{}", self.value)
            }
            None => write!(out, "{:e}", self.value),
        }
    }
}

/// The numeric fields of an instance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Field {
    P,
    Weight,
    Patience,
    Rate,
    Rounds,
    Capacity,
    Budget,
    OfflinePatience,
    ProbeBudget,
    Cost,
    Leave,
}

impl Field {
    /// What messages call the field, and the name of its column in a table.
    pub fn name(self) -> &'static str {
        match self {
            Field::P => "p",
            Field::Weight => "weight",
            Field::Patience => "patience",
            Field::Rate => "rate",
            Field::Rounds => "rounds",
            Field::Capacity => "capacity",
            Field::Budget => "budget",
            Field::OfflinePatience => "offline_patience",
            Field::ProbeBudget => "probe_budget",
            Field::Cost => "probe_cost",
            Field::Leave => "leave",
        }
    }

    /// Whether it belongs to the wider model, and so to version 2 of the format.
    pub fn is_wider(self) -> bool {
        !matches!(self, Field::P | Field::Weight | Field::Patience | Field::Rate | Field::Rounds)
    }

    /// The field's key in JSON, where the list that it stands in says whose it is.
    pub fn key(self) -> &'static str {
        match self {
            Field::OfflinePatience => "patience",
            Field::Cost => "cost",
            _ => self.name(),
        }
    }

    /// Passes `number` on if this field can hold it. Otherwise the cause says what the field
    /// accepts.
    pub fn check(self, number: Number) -> Result<Number, Cause> {
        let x = number.value;
        let is_count = x >= 1.0 && x.fract() == 0.0;
        let (fits, rule) = match self {
            Field::P | Field::Leave => (
                (0.0..=1.0).contains(&x),
                "a probability lies between 0 and 1; write 0.5, 1/2 or 50%",
            ),
            Field::Weight => (x >= 0.0, "a weight is a finite number, 0 or more"),
            Field::Patience | Field::OfflinePatience => {
                (is_count, "patience is a whole number, 1 or more")
            }
            Field::Capacity => (is_count, "a capacity is a whole number, 1 or more"),
            Field::Budget => (x > 0.0, "a budget is a finite number above 0"),
            Field::ProbeBudget => (x > 0.0, "a probe budget is a finite number above 0"),
            Field::Cost => (x > 0.0, "the cost of a probe is a finite number above 0"),
            Field::Rate => (x > 0.0, "a rate is a finite number above 0"),
            Field::Rounds => (
                is_count && x <= limits::ROUNDS as f64,
                "rounds is a whole number from 1 to 1,000,000",
            ),
        };
        if fits && x.is_finite() {
            Ok(number)
        } else {
            Err(Cause(format!("{} is not allowed: {rule}", quote(&number.to_string()))))
        }
    }

    /// Parses `text`, and checks that this field can hold it.
    pub fn read(self, text: &str) -> Result<Number, Cause> {
        let number = Number::parse(text).ok_or_else(|| {
            let is_probability = matches!(self, Field::P | Field::Leave);
            let example = if is_probability { "0.5, 1/2 or 50%" } else { "1, 2 or 10" };
            Cause(format!("{} is not a number; write {} like {example}", quote(text), self.name()))
        })?;
        self.check(number)
    }

    /// As [`Field::read`], for what is typed into one field. That may have a decimal comma.
    pub fn read_typed(self, text: &str) -> Result<Number, Cause> {
        self.read(&with_decimal_point(text)?)
    }
}

/// The mark in a number such as 1,200 or 1.200, which may group thousands or start the decimals.
pub(crate) fn doubtful_mark(text: &str) -> Option<char> {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    [',', '.'].into_iter().find(|&mark| {
        text.split_once(mark).is_some_and(|(whole, rest)| {
            (1..=3).contains(&whole.len())
                && !whole.starts_with('0')
                && rest.len() == 3
                && is_digits(whole)
                && is_digits(rest)
        })
    })
}

/// A typed number with a point in place of its decimal comma. Text that is no number either way
/// stays as it is.
pub(crate) fn with_decimal_point(text: &str) -> Result<String, Cause> {
    let text = text.trim();
    let pointed = text.replace(',', ".");
    if doubtful_mark(text) == Some(',') {
        return Err(Cause(format!(
            "{} could mean two numbers; write {pointed} or {}",
            quote(text),
            text.replace(',', "")
        )));
    }
    Ok(if Number::parse(&pointed).is_some() { pointed } else { text.into() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_and_percentages_keep_their_spelling() {
        for (text, value) in [("1/4", 0.25), ("7%", 0.07), ("12.5 %", 0.125)] {
            let number = Field::P.read(text).unwrap();
            assert_eq!((number.value, number.to_string().as_str()), (value, text));
        }
    }

    #[test]
    fn a_typed_number_may_have_a_decimal_comma_unless_that_could_group_thousands() {
        for (text, value) in [("0,4", 0.4), (" 0,125 ", 0.125), ("12,5%", 0.125), ("1,25", 1.25)] {
            assert_eq!(Field::Weight.read_typed(text).unwrap().value, value);
        }
        assert!(Field::Weight.read_typed("1,200").unwrap_err().0.contains("write 1.200 or 1200"));
        assert!(
            Field::Weight.read_typed("1,2,3").unwrap_err().0.contains("“1,2,3” is not a number")
        );
    }

    #[test]
    fn each_field_refuses_what_it_cannot_hold() {
        let bad = [
            (Field::P, "1.01"),
            (Field::P, "0/0"),
            (Field::Weight, "-1"),
            (Field::Weight, "inf"),
            (Field::Patience, "1.5"),
            (Field::Patience, "0"),
            (Field::Rate, "0"),
            (Field::Rounds, "1000001"),
            (Field::P, "half"),
        ];
        for (field, text) in bad {
            assert!(field.read(text).unwrap_err().to_string().contains(text), "{text}");
        }
    }
}
