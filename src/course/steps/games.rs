//! The games that the learner plays against an adversary. The knob holds the moves so far.

use crate::course::prelude::*;
use crate::display::figures::{LinkState, NodeState, Picture};
use crate::display::markup::{edge_token, pretty, token};
use crate::model::{EdgeEntry, Instance, Number, RandomStream, Refusal, Vertex};

/// A move is a digit of this many bits: 1 to pass, and 2 on for a vertex. The count of games stands
/// above the moves.
const MOVE_BITS: usize = 3;
/// What one finished game adds to the knob.
const GAME: u64 = 1 << (6 * MOVE_BITS);

/// The offline vertex to which each arrival was matched.
type Moves = [Option<usize>];
/// The neighbours of the next arrival.
type Adversary<'a> = &'a dyn Fn(&Moves) -> Vec<usize>;

/// `size` vertices a side, and the neighbours of the first arrivals.
pub(crate) fn with_rows(size: usize, rows: &[Vec<usize>]) -> Result<Instance, Refusal> {
    let mut doc = Generator::new(Family::Triangle, size).build()?;
    let edge = |v: usize, u: usize| EdgeEntry {
        cost: None,
        u: Offline(u),
        v: Online(v),
        p: Number::ONE,
        weight: None,
    };
    doc.edges = rows
        .iter()
        .enumerate()
        .flat_map(|(v, row)| (0..size).filter(|u| row.contains(u)).map(move |u| edge(v, u)))
        .collect();
    Ok(Instance::new(doc))
}

/// The upper-triangular graph whose offline vertices retire in this order.
pub(crate) fn triangle(order: &[usize]) -> Result<Instance, Refusal> {
    with_rows(
        order.len(),
        &(0..order.len()).map(|first| order[first..].to_vec()).collect::<Vec<_>>(),
    )
}

/// The neighbours in `row` that are still available.
fn open_moves(row: &[usize], moves: &Moves) -> Vec<usize> {
    row.iter().copied().filter(|&u| !moves.contains(&Some(u))).collect()
}

/// A game as far as it has been played. `rows` has the neighbours of each arrival so far.
struct Game {
    size: usize,
    rows: Vec<Vec<usize>>,
    moves: Vec<Option<usize>>,
    /// The knob without its illegal moves, and the count of moves in it.
    code: u64,
    digits: usize,
}

impl Game {
    /// Plays the moves in `knob`, up to the first that is missing or illegal. An arrival with no
    /// available neighbour uses up no move.
    fn replay(size: usize, knob: u64, adversary: Adversary) -> Self {
        let mut game =
            Self { size, rows: Vec::new(), moves: Vec::new(), code: knob - knob % GAME, digits: 0 };
        while game.moves.len() < size {
            let row = adversary(&game.moves);
            let open = open_moves(&row, &game.moves);
            let digit = (knob >> (MOVE_BITS * game.digits)) % (1 << MOVE_BITS);
            game.rows.push(row);
            let matched = (digit as usize).checked_sub(2);
            if open.is_empty() {
                game.moves.push(None);
            } else if digit == 1 || matched.is_some_and(|u| open.contains(&u)) {
                game.moves.push(matched);
                game.code = game.after(digit);
                game.digits += 1;
            } else {
                break;
            }
        }
        game
    }

    /// The knob after one more move.
    fn after(&self, digit: u64) -> u64 {
        self.code | digit << (MOVE_BITS * self.digits)
    }

    fn picture(&self, instance: &Instance) -> Picture {
        let mut picture = Picture::whole(instance, Arrival::Fixed).bare();
        let now = self.moves.len();
        for link in &mut picture.links {
            let (u, v) = link.ends;
            link.state = match self.moves.get(v) {
                Some(&matched) if matched == Some(u) => LinkState::Matched,
                None if !self.moves.contains(&Some(u)) => LinkState::Planned,
                _ => LinkState::Idle,
            };
        }
        for node in picture.online.iter_mut().skip(now) {
            node.state = if node.index == now { NodeState::Current } else { NodeState::Waiting };
        }
        for (v, &matched) in self.moves.iter().enumerate() {
            if let Some(u) = matched {
                picture.online[v].state = NodeState::Matched;
                picture.offline[u].state = NodeState::Matched;
            }
        }
        picture
    }

    /// Adds the board and the moves to a page.
    fn show(&self, scenario: &Scenario, mut page: Page) -> PageResult {
        let instance = with_rows(self.size, &self.rows)?;
        let now = self.moves.len();
        let step = |label: String, tokens: String, knob: u64| Control::Move {
            label,
            tokens,
            knob: knob as f64,
        };
        let title = match self.rows.get(now) {
            Some(row) => {
                for u in open_moves(row, &self.moves).into_iter().map(Offline) {
                    let tokens =
                        format!("{} {}", token(Vertex::Offline(u)), edge_token(u, Online(now)));
                    page = page.with(step(
                        format!("Take {}", pretty(instance.offline_id(u))),
                        tokens,
                        self.after(2 + u.0 as u64),
                    ));
                }
                page = page.with(step("Pass".into(), String::new(), self.after(1)));
                format!("Your move: {} has arrived", Online(now))
            }
            None => {
                page = page.with(step(
                    "Play again".into(),
                    String::new(),
                    (self.code / GAME + 1) % GAME * GAME,
                ));
                let best = scenario.on(&instance).value(Measure::Prophet)?;
                format!(
                    "The game is over. You matched {}, and OPT is {}",
                    self.moves.iter().flatten().count(),
                    short(best)
                )
            }
        };
        let stuck: Vec<Online> = (0..now)
            .filter(|&v| open_moves(&self.rows[v], &self.moves[..v]).is_empty())
            .map(Online)
            .collect();
        let mut board = Panel::new(title, self.picture(&instance));
        if !stuck.is_empty() {
            board = board
                .captioned(format!("{} found no unmatched neighbour.", joined(stuck, " and ")));
        }
        Ok(page.panel(board).about(&instance))
    }
}

fn knob_of(scenario: &Scenario) -> u64 {
    scenario.knob.unwrap_or(0.0).min((GAME * GAME) as f64) as u64
}

/// The first two arrivals see all four vertices. The last two see only two, among them those that
/// were matched.
fn cornering(scenario: &Scenario, moves: &Moves) -> Vec<usize> {
    let Some(first) = moves.get(..2) else { return (0..4).collect() };
    let first = if scenario.twist == Twist::ObliviousAdversary { &[] } else { first };
    let matched = first.iter().flatten().copied();
    let mut row: Vec<usize> =
        matched.chain((0..4).filter(|&u| !first.contains(&Some(u)))).take(2).collect();
    row.sort();
    row
}

/// The largest ALG / OPT over all ways to go on from `moves`.
fn best_ratio(scenario: &Scenario, moves: &[Option<usize>]) -> Result<f64, Refusal> {
    if moves.len() == 4 {
        let rows: Vec<_> = (0..4).map(|turn| cornering(scenario, &moves[..turn])).collect();
        let opt = scenario.on(&with_rows(4, &rows)?).value(Measure::Prophet)?;
        return Ok(moves.iter().flatten().count() as f64 / opt);
    }
    let options =
        open_moves(&cornering(scenario, moves), moves).into_iter().map(Some).chain([None]);
    let mut best = 0.0f64;
    for next in options {
        best = best.max(best_ratio(scenario, &[moves, &[next]].concat())?);
    }
    Ok(best)
}

/// The game against an adversary who sees the learner's matches. The tick compares the best ratio
/// over all ways to play with 1/2.
pub(crate) fn adaptive(scenario: &Scenario) -> PageResult {
    let best = best_ratio(scenario, &[])?;
    let answer = Answer::number(best, "\\frac{2}{4}")
        .slip(2.0, "That is the number of matches. Divide it by OPT.");
    let page = page!(
        format!("\\text{{best ratio}} = {} {} 0.5", short(best), leq(best, 0.5)),
        at_most(best, 0.5)
    );
    Game::replay(4, knob_of(scenario), &|moves| cornering(scenario, moves))
        .show(scenario, page.asking(answer).alike_in_every_case())
}

/// The game on a randomly permuted upper-triangular graph. The tick compares OPT on the drawn graph
/// with the number of arrivals.
pub(crate) fn shuffled(scenario: &Scenario) -> PageResult {
    const SIZE: usize = 5;
    let mut order: Vec<usize> = (0..SIZE).collect();
    let mut random = RandomStream::new(scenario.seed, knob_of(scenario) / GAME);
    random.shuffle(&mut order);
    let row = |turn: usize| {
        let remaining = &order[turn + usize::from(scenario.twist == Twist::RetiresEarly)..];
        (0..SIZE).filter(|u| remaining.contains(u)).collect::<Vec<_>>()
    };
    let drawn = with_rows(SIZE, &(0..SIZE).map(row).collect::<Vec<_>>())?;
    let best = scenario.on(&drawn).value(Measure::Prophet)?;
    let turn = scenario.vary(&[2, 3, 1, 4]);
    let left = SIZE - turn + 1;
    let answer = Answer::number(1.0 / left as f64, format!("\\frac{{1}}{{{SIZE} − {turn} + 1}}"))
        .slip(
            1.0 / SIZE as f64,
            "Some vertices have already retired, so this arrival has fewer neighbours.",
        );
    let numbers = format!("OPT = {} {} {SIZE}", short(best), eq(best, SIZE as f64));
    let page = page!(numbers, equal(best, SIZE as f64); v = Online(turn - 1));
    Game::replay(SIZE, knob_of(scenario), &|moves| row(moves.len()))
        .show(scenario, page.asking(answer))
}
