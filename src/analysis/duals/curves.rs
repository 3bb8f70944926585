//! Other choices of g, and the ratio that the proof of Theorem 4.1 gives with each.
//!
//! At critical time c, the dual variables give an edge at least 1 − g(c) + ∫₀ᶜ g of its
//! constraint's right side. We cannot control c, so the proof gives the least such value, in closed
//! form here.

use crate::model::named_enum;

named_enum! {
    /// A family of non-decreasing functions on [0, 1] with one parameter k.
    #[derive(Default)]
    pub(crate) enum Curve {
        #[default]
        Exponential = "exponential", "Exponential: exp(k·(y − 1))";
        Line = "line", "Linear: k + (1 − k)·y";
        Constant = "constant", "Constant: k";
    }
}

impl Curve {
    /// The least, usual and largest k.
    pub fn parameters(self) -> (f64, f64, f64) {
        if self == Curve::Exponential { (0.1, 1.0, 4.0) } else { (0.0, 0.5, 1.0) }
    }

    /// g(y), for the member of the family with parameter `k`.
    pub fn at(self, k: f64, y: f64) -> f64 {
        match self {
            Curve::Exponential => libm::exp(k * (y - 1.0)),
            Curve::Line => k + (1.0 - k) * y,
            Curve::Constant => k,
        }
    }

    /// The area under g from 0 to `c`.
    pub fn area(self, k: f64, c: f64) -> f64 {
        match self {
            Curve::Exponential => (self.at(k, c) - self.at(k, 0.0)) / k,
            _ => c * (self.at(k, 0.0) + self.at(k, c)) / 2.0,
        }
    }

    /// The fraction of an edge's dual constraint that α and β guarantee, when the critical time is
    /// `c` and u₀ is matched.
    pub fn share(self, k: f64, c: f64) -> f64 {
        1.0 - self.at(k, c) + self.area(k, c)
    }

    /// The least [`Curve::share`] over all critical times. If u₀ is never matched, α gets nothing
    /// and only the area counts. In these families the share turns at most once, where g' = g.
    pub fn provable_ratio(self, k: f64) -> f64 {
        let turning =
            if self == Curve::Line && k < 0.5 { (1.0 - 2.0 * k) / (1.0 - k) } else { 0.0 };
        self.area(k, 1.0).min(self.share(k, 0.0)).min(self.share(k, turning))
    }
}
