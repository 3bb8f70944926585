//! The partial order of the bounds and benchmarks, and what it proves of one that is not yet known.

use super::Measure::{
    self, LpDp, LpDualStandard, LpMixed, LpNew, LpOld, LpUniform, NonAdaptiveOpt, OnlineOpt, Opt,
    Prophet,
};
use super::measures::matching_policy;
use crate::analysis::evaluation::weight_bound;
use crate::model::{Arrival, Graph, Quantity};

/// How two measures compare on every instance for which both are defined.
#[derive(Clone, Copy)]
pub(crate) struct Relation {
    pub lower: Measure,
    pub upper: Measure,
    pub is_equal: bool,
    pub why: &'static str,
}

const fn equal(lower: Measure, upper: Measure, why: &'static str) -> Relation {
    Relation { lower, upper, is_equal: true, why }
}

const fn at_most(lower: Measure, upper: Measure, why: &'static str) -> Relation {
    Relation { lower, upper, is_equal: false, why }
}

/// The relations from which all others follow.
pub(crate) const RELATIONS: [Relation; 10] = [
    equal(
        LpOld,
        LpDualStandard,
        "By strong duality, an LP and its dual have the same optimal value.",
    ),
    at_most(
        LpDp,
        LpOld,
        "LP-DP has every constraint of LP-old and further ones, so its optimal value cannot be \
         larger.",
    ),
    at_most(
        LpNew,
        LpDp,
        "From any set of offline vertices, a distribution over probe lists earns no more than the \
         best single list does (Proposition 5.6).",
    ),
    at_most(
        LpNew,
        LpOld,
        "A solution of LP-new, which is a distribution over probe lists, satisfies every \
         constraint of LP-old (Proposition 8.2).",
    ),
    equal(
        LpNew,
        LpMixed,
        "If a vertex has the same probability on all its edges, trials and probe lists are two \
         descriptions of the same probing.",
    ),
    equal(
        LpMixed,
        LpUniform,
        "Here every online vertex has the same probability on all its edges, so LP-mixed uses \
         trials throughout.",
    ),
    at_most(
        Opt,
        LpNew,
        "The probabilities with which the optimal adaptive policy probes give a feasible solution \
         of the LP (Theorem 5.4, or Lemma 8.3 for i.i.d. arrivals).",
    ),
    at_most(
        Opt,
        Prophet,
        "The prophet sees every edge’s state without probing. Its value may exceed even the LPs.",
    ),
    at_most(
        OnlineOpt,
        Opt,
        "An online policy must finish with each arrival before it sees the next.",
    ),
    at_most(
        NonAdaptiveOpt,
        Opt,
        "A non-adaptive policy must fix all its probes before it sees any result.",
    ),
];

/// A range that holds every bound and benchmark that is defined here, and is quick to find. Its
/// lower end is the value of a policy that is both online and non-adaptive.
pub(crate) fn common_range(graph: &Graph, arrival: Arrival) -> (f64, f64) {
    (matching_policy(graph, arrival), weight_bound(graph, arrival))
}

/// The best that can be said of each measure so far. It is given what each has reported, and
/// `common`, which is the [`common_range`]. A measure whose answer `is_final` keeps it. Any other
/// gets the range that the relations prove, unless its own sample is narrower.
pub(crate) fn so_far(
    reports: &[(Measure, Option<Quantity>)],
    is_final: impl Fn(usize) -> bool,
    common: Option<(f64, f64)>,
) -> Vec<Option<Quantity>> {
    let mut ranges = vec![common.unwrap_or((0.0, f64::INFINITY)); Measure::ALL.len()];
    for (measure, report) in reports {
        if let Some(proved @ (Quantity::Exact(_) | Quantity::Bracket { .. })) = report
            && let Some((low, high)) = proved.range()
        {
            let range = &mut ranges[*measure as usize];
            *range = (range.0.max(low), range.1.min(high));
        }
    }
    let is_listed = |measure: Measure| reports.iter().any(|&(other, _)| other == measure);
    let relations = RELATIONS.iter().filter(|own| is_listed(own.lower) && is_listed(own.upper));
    // No chain of relations is longer than the list of measures.
    for &Relation { lower, upper, is_equal, .. } in reports.iter().flat_map(|_| relations.clone()) {
        let (lower, upper) = (lower as usize, upper as usize);
        ranges[upper].0 = ranges[upper].0.max(ranges[lower].0);
        ranges[lower].1 = ranges[lower].1.min(ranges[upper].1);
        if is_equal {
            ranges[lower].0 = ranges[upper].0;
            ranges[upper].1 = ranges[lower].1;
        }
    }
    let best = |(at, (measure, report)): (usize, &(Measure, Option<Quantity>))| {
        let (least, most) = ranges[*measure as usize];
        match *report {
            Some(Quantity::Sampled { low, high, .. }) if high - low < most - least => {
                report.clone()
            }
            _ if is_final(at) || !most.is_finite() => report.clone(),
            _ => Some(Quantity::certified(least, most)),
        }
    };
    reports.iter().enumerate().map(best).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::benchmarks::measure;
    use crate::lp::Effort;
    use crate::testing::{assert_at_most, extreme_instances, instances, wider_instances};

    #[test]
    fn every_range_on_the_way_holds_the_final_value_and_only_narrows() {
        let all = instances(25, 4).chain(extreme_instances(15, 3)).chain(wider_instances(25, 3));
        for (instance, &arrival) in all.zip(Arrival::ALL.iter().cycle()) {
            let graph = &instance.graph;
            let value = |&own: &Measure| (own, measure(graph, own, arrival, &Effort::EXACT));
            let finals: Vec<_> = Measure::ALL
                .iter()
                .map(value)
                .filter(|(_, own)| own.as_exact().is_some())
                .collect();
            let mut before = vec![(0.0, f64::INFINITY); finals.len()];
            for done in 0..=finals.len() {
                let report = |(at, (own, value)): (usize, &(Measure, Quantity))| {
                    (*own, (at < done).then(|| value.clone()))
                };
                let reports: Vec<_> = finals.iter().enumerate().map(report).collect();
                let known = so_far(&reports, |at| at < done, Some(common_range(graph, arrival)));
                for (at, known) in known.into_iter().enumerate() {
                    let ((low, high), truth) =
                        (known.unwrap().range().unwrap(), finals[at].1.value().unwrap());
                    for pair in [before[at].0, low, truth, high, before[at].1].windows(2) {
                        assert_at_most(pair[0], pair[1]);
                    }
                    before[at] = (low, high);
                }
            }
        }
    }

    #[test]
    fn lp_new_settles_the_lps_that_equal_it_and_caps_the_benchmarks() {
        let reports = [(LpNew, Some(Quantity::exact(5.0))), (LpMixed, None), (LpUniform, None)];
        let reports = [&reports[..], &[(Opt, None), (OnlineOpt, None), (Prophet, None)]].concat();
        let known = so_far(&reports, |at| at == 0, Some((2.0, 9.0)));
        let ranges: Vec<_> = known.iter().flatten().filter_map(Quantity::range).collect();
        assert_eq!(
            ranges,
            [(5.0, 5.0), (5.0, 5.0), (5.0, 5.0), (2.0, 5.0), (2.0, 5.0), (2.0, 9.0)]
        );
    }
}
