//! What the name of a column or an attribute says about it.

use super::cell::{CellKind, kind};
use crate::model::Field;

/// Names for the column of the first side, the most telling first.
pub(super) const FIRST_SIDE_NAMES: &str = "online source src from v left node1 fromnodeid onlineid";
/// The same for the second side.
pub(super) const SECOND_SIDE_NAMES: &str =
    "offline target dst dest to u right node2 tonodeid offlineid";
/// The header that probelab writes, before any columns of the wider model. Below it every cell is taken at its word.
pub(super) const OWN_HEADER: [&str; 6] = ["online", "offline", "p", "weight", "patience", "rate"];

/// Words for the ways in which a probe fails.
const FAILURES: &str = "fail fails failed failure miss reject rejected rejection refusal decline \
                        declined cancel cancelled cancellation dropout not";

/// A header or key as it is compared: lower case, without marks around or inside it.
pub(super) fn plain_name(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).take(40).collect::<String>().to_lowercase()
}

/// Whether the [`plain_name`] is among the words of `known`, which blanks separate.
pub(super) fn is_one_of(name: &str, known: &str) -> bool {
    let name = plain_name(name);
    known.split_whitespace().any(|word| word == name)
}

/// The words of `successProb` or `success_prob`.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut was_lower) = (String::new(), false);
    for letter in name.chars().take(60) {
        if was_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
        was_lower = letter.is_lowercase();
    }
    spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// Whether one of the name's words is among those of `known`, which blanks separate.
pub(super) fn has_word(name: &str, known: &str) -> bool {
    words(name).iter().any(|word| known.split_whitespace().any(|other| other == word))
}

/// The field that has exactly this name, or a usual synonym or abbreviation of it.
pub(super) fn field_named(name: &str) -> Option<Field> {
    match plain_name(name).as_str() {
        "p" | "pr" | "prob" | "proba" | "probability" | "chance" | "edgeprobability" => {
            Some(Field::P)
        }
        "w" | "wt" | "weight" | "reward" | "edgeweight" => Some(Field::Weight),
        "patience" | "ℓ" | "ell" => Some(Field::Patience),
        "rate" | "arrivalrate" => Some(Field::Rate),
        "capacity" => Some(Field::Capacity),
        "budget" => Some(Field::Budget),
        "offlinepatience" => Some(Field::OfflinePatience),
        "probebudget" => Some(Field::ProbeBudget),
        "probecost" => Some(Field::Cost),
        "leave" => Some(Field::Leave),
        _ => None,
    }
}

fn names_failure(name: &str) -> bool {
    has_word(name, FAILURES)
        || ["noshow", "errorrate", "errorprob"].iter().any(|word| plain_name(name).contains(word))
}

/// The field that a longer name suggests, such as `success_prob` or `weights`.
pub(super) fn field_hinted(name: &str) -> Option<Field> {
    let has = |known: &str| has_word(name, known);
    match field_named(name) {
        Some(field) => Some(field),
        None if has("id name index log") || names_failure(name) => None,
        None if has("p pr prob probs proba probability probabilities chance likelihood") => {
            Some(Field::P)
        }
        None if has("weight weights reward rewards") => Some(Field::Weight),
        None if has("patience") => Some(Field::Patience),
        None => None,
    }
}

/// Whether the name suits a column that numbers the rows. An empty name does.
pub(super) fn is_index(name: &str) -> bool {
    let plain = plain_name(name);
    plain.is_empty()
        || plain.starts_with("unnamed")
        || is_one_of(name, "id index idx no nr num row rowid rownum rownames x edge level0")
        || is_one_of(name, "edgeid arcid linkid pairid recordid")
}

/// What kind of value a name announces.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sense {
    /// An id or a date, which is neither a probability nor a weight.
    Label,
    /// How often a probe succeeds.
    Success,
    /// How often it fails.
    Failure,
    /// What a match earns.
    Gain,
    /// A distance, a cost or a rank, of which one usually wants less.
    Loss,
}

/// The sense of a name that is not that of a field. Its last word counts most, as in `response_time`.
pub(super) fn sense(name: &str) -> Option<Sense> {
    let gains = "bid bids cpc price revenue profit payoff gain fare pay wage";
    let losses = "distance dist km miles cost costs time duration minutes hours rank ranking";
    let words = words(name);
    let (first, last) = (words.first()?, words.last()?);
    let is_label = is_one_of(last, "id edgeid date timestamp") || is_one_of(name, "index year");
    let is_share = is_one_of(last, "rate ratio share");
    let senses = [
        (Sense::Label, is_label),
        (Sense::Gain, is_one_of(last, gains)),
        (Sense::Loss, is_one_of(last, losses)),
        (Sense::Failure, names_failure(name)),
        (Sense::Success, has_word(name, "success accept acceptance ctr conversion response")),
        (Sense::Gain, has_word(name, gains) && !is_share),
        (Sense::Loss, is_one_of(first, losses) && !is_share),
    ];
    senses.into_iter().find(|&(_, holds)| holds).map(|(sense, _)| sense)
}

/// What values of this name are, as an answer to `Topic::Third`, if the name tells.
pub(super) fn role_named(name: &str) -> Option<&'static str> {
    match (field_hinted(name), sense(name)) {
        (Some(Field::P), _) => Some("p"),
        (Some(Field::Weight), _) | (_, Some(Sense::Gain | Sense::Loss)) => Some("weight"),
        (_, Some(Sense::Failure)) => Some("failure"),
        (_, Some(Sense::Label)) => Some("ignore"),
        _ => None,
    }
}

/// Whether the column measures something, and so holds no ids.
pub(super) fn is_measure(name: &str) -> bool {
    let known = "rating score value count counts freq frequency bid price cost amount budget \
                 similarity distance time date timestamp quantity qty capacity profit revenue \
                 utility";
    field_hinted(name).is_some() || words(name).last().is_some_and(|word| is_one_of(word, known))
}

/// Whether the name speaks of percentages.
pub(super) fn is_percentage(name: &str) -> bool {
    name.contains('%') || has_word(name, "pct percent percentage")
}

/// Whether the column only says more about a person that an earlier one has named.
pub(super) fn is_detail(name: &str) -> bool {
    is_one_of(name, "email emailaddress phone surname lastname familyname")
}

/// Whether the name is that of a rank, as “choice2” and “First preference” are.
pub(super) fn is_choice(name: &str) -> bool {
    let words = words(name);
    let is_kind = |word: &String| {
        is_one_of(word.trim_end_matches(char::is_numeric), "choice pref preference wish pick")
    };
    let is_numbered =
        name.contains(char::is_numeric) || has_word(name, "first second third fourth fifth");
    words.iter().any(is_kind) && is_numbered && !is_measure(name)
        || is_one_of(name, "1st 2nd 3rd 4th 5th")
}

/// What `student_id` and `student_name` share, and whether this one is the name. A bare `student`
/// goes with either.
pub(super) fn stem(name: &str) -> (String, Option<bool>) {
    let mut words = words(name);
    let suffix = words.pop_if(|word| is_one_of(word, "id code number no name title label"));
    (words.concat(), suffix.map(|word| is_one_of(&word, "name title label")))
}

/// Whether this is a usual name for a column of ids.
pub(super) fn is_party(name: &str) -> bool {
    let known = "id name user item worker task job donor patient buyer seller customer shopper \
                 product advertiser keyword ad query student course school driver rider agent \
                 applicant movie actor author paper person node vertex row column col source \
                 target from to";
    ["V1", "V2", "Var1", "Var2"].contains(&name)
        || words(name).last().is_some_and(|word| {
            is_one_of(word, known) || is_one_of(word.trim_end_matches('s'), known)
        })
}

/// Whether this names a kind of thing that is matched. The list is longer than that of
/// [`is_party`], since a table's reader has other evidence to weigh against it.
pub(super) fn is_noun(name: &str) -> bool {
    let known = "tutor subject teacher mentor mentee reviewer project employee shift doctor \
                 hospital resident candidate volunteer recipient client server machine \
                 passenger vehicle cab taxi order request bidder campaign zone slot room team";
    let last = words(name).pop().unwrap_or_default();
    is_party(name) || is_one_of(last.strip_suffix('s').unwrap_or(&last), known)
}

/// Whether the label suits a row or column of sums or averages.
pub(super) fn is_total(label: &str) -> bool {
    let known = "total totals subtotal sum sums rowsum rowsums colsum colsums gesamt summe \
                 gesamtergebnis somme totale totaal suma итого всего 合计 总计 合計";
    label.len() < 80 && (is_one_of(label, "all mean average avg") || has_word(label, known))
}

/// Whether one cell is among [`FIRST_SIDE_NAMES`], and one among [`SECOND_SIDE_NAMES`].
pub(super) fn names_both_sides<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    cells.clone().any(|cell| is_one_of(cell, FIRST_SIDE_NAMES))
        && cells.any(|cell| is_one_of(cell, SECOND_SIDE_NAMES))
}

/// A header has no number in it, and names both sides, or a field beside two more columns.
pub(super) fn is_header<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let cells: Vec<&str> = cells.map(str::trim).filter(|cell| !cell.is_empty()).take(200).collect();
    let are_names = cells.iter().all(|cell| !matches!(kind(cell), CellKind::Number(_)))
        && 2 * cells.iter().filter(|cell| kind(cell) == CellKind::Word).count() > cells.len();
    // A vertex may well be called “budget” or “leave”.
    let is_field = |cell: &&str| {
        field_named(cell)
            .is_some_and(|field| !field.is_wider() || cells.iter().any(|cell| is_party(cell)))
    };
    are_names
        && (names_both_sides(cells.iter().copied())
            || cells.len() >= 3 && cells.iter().any(is_field))
}
