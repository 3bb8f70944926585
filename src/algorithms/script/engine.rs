//! Runs a script as a [`UserAlgorithm`], within limits on its time, size and depth.

use super::library::{self, PRINTED, VISIT};
use super::{ScriptSource, allowance, faults, numbers, options, top_level};
use crate::algorithms::Setup;
use crate::algorithms::policy::{Offer, Prices, UserAlgorithm, UserPlanner, Visit};
use crate::model::{Graph, Refusal};
use crate::run::{PlannerResult, Reads};
use rhai::{AST, CallFnOptions, Dynamic, Engine, Map, Scope};
use std::cell::RefCell;
use std::rc::Rc;

/// The limit on a string, in bytes. An array or a map may have this many items, and a few more for
/// each vertex. What is nested counts too.
const MOST_SIZE: usize = 10_000;
const MOST_CALL_DEPTH: usize = 32;
/// An operation costs about this many steps of the work budget.
const OPERATION_COST: usize = 10;

thread_local! {
    /// A search builds thousands of planners, so both are kept.
    static ENGINE: RefCell<Engine> = RefCell::new(engine());
    static COMPILED: RefCell<Option<(ScriptSource, Rc<AST>)>> = const { RefCell::new(None) };
}

fn engine() -> Engine {
    let mut engine = Engine::new_raw();
    library::add_to(&mut engine);
    // The size limits do not count what is curried.
    engine.disable_symbol("eval").disable_symbol("curry");
    engine
        .set_max_call_levels(MOST_CALL_DEPTH)
        .set_max_expr_depths(48, 48)
        .set_max_string_size(MOST_SIZE);
    engine.on_progress(|_| (!allowance::spend()).then_some(Dynamic::UNIT));
    // Rhai drops the place of a broken limit. So a variable that is read at the limit fails first,
    // and that has a place.
    #[expect(deprecated, reason = "Rhai marks it as liable to change, not as going")]
    engine.on_var(|_, _, context| {
        if allowance::is_spent() {
            Err(allowance::complaint().into())
        } else if context.call_level() >= MOST_CALL_DEPTH - 1 {
            Err(faults::TOO_DEEP.into())
        } else {
            Ok(None)
        }
    });
    engine
}

fn compile(source: ScriptSource) -> Result<Rc<AST>, Refusal> {
    if let Some((last_source, known)) = COMPILED.with_borrow(Clone::clone)
        && last_source == source
    {
        return Ok(known);
    }
    let compiled = ENGINE.with_borrow(|engine| engine.compile(options::rewritten(source.text())));
    let compiled = Rc::new(compiled.map_err(|fault| faults::syntax(fault.into(), source.text()))?);
    if !compiled
        .iter_functions()
        .any(|function| function.name == "plan" && function.params.len() == 1)
    {
        return Err(Refusal::UserAlgorithm {
            line: Some(1),
            cause: "it needs a function with one parameter: fn plan(v) { … }".into(),
        });
    }
    COMPILED.set(Some((source, compiled.clone())));
    Ok(compiled)
}

/// A compiled script, with its memory of the current run.
struct Script {
    source: ScriptSource,
    compiled: Rc<AST>,
    /// Where `plan` starts.
    line: Option<usize>,
    most_items: usize,
    /// The map that the script sees as `this`, which lasts for one run.
    this: Dynamic,
    /// The variables at the top. `None` until the first call of a run has set them up.
    variables: Option<Scope<'static>>,
    /// A hash of those variables as they were set up. `None` once they have changed, or if they
    /// cannot be compared.
    digest: Option<u64>,
    /// The work done since `take_cost` was last called.
    cost: usize,
}

impl Script {
    fn call(&mut self, visit: Rc<Visit>) -> Result<Dynamic, Refusal> {
        allowance::renew(visit.options().len());
        VISIT.set(Some(visit.clone()));
        let answer = ENGINE.with_borrow_mut(|engine| {
            engine.set_max_array_size(self.most_items).set_max_map_size(self.most_items);
            let variables = match &mut self.variables {
                Some(variables) => variables,
                empty => {
                    let variables = empty.insert(Scope::new());
                    engine.run_ast_with_scope(variables, &self.compiled)?;
                    self.digest = top_level::digest(variables);
                    variables
                }
            };
            let options = CallFnOptions::new().eval_ast(false).bind_this_ptr(&mut self.this);
            engine.call_fn_with_options(options, variables, &self.compiled, "plan", (visit,))
        });
        numbers::end_call(self.source);
        self.cost += OPERATION_COST * allowance::used();
        match answer {
            Err(fault) => {
                Err(faults::advised(faults::refusal(*fault, self.line), self.source.text()))
            }
            // Some of Rhai's functions swallow an error in their closure.
            Ok(_) if allowance::is_spent() => Err(self.fault(allowance::complaint().into())),
            Ok(answer) => Ok(answer),
        }
    }

    /// Notes whether the last call left anything for later ones, which rules out an exact value.
    fn note_memory(&mut self, visit: &Visit) {
        // If every call leaves `this` empty, every call has found it empty.
        let is_this_empty = !self.this.is_shared()
            && self.this.read_lock::<Map>().is_some_and(|map| map.is_empty());
        if !is_this_empty {
            visit.note(Reads::More("this"));
        }
        if self.digest.is_some()
            && self.variables.as_ref().and_then(top_level::digest) != self.digest
        {
            self.digest = None;
        }
        if self.digest.is_none() {
            visit.note(Reads::More("a top-level variable to remember something"));
        }
    }

    fn fault(&self, cause: String) -> Refusal {
        Refusal::UserAlgorithm { line: self.line, cause }
    }

    fn wrong_answer(&self, what: &str, value: &Dynamic) -> Refusal {
        let kind = ENGINE.with_borrow(|engine| match engine.map_type_name(value.type_name()) {
            "()" => "nothing".into(),
            "i64" | "f64" => "a number".into(),
            other => format!("a value of the type “{other}”"),
        });
        self.fault(format!(
            "plan must return an array of options, such as [o] or [], and it returned \
             {what}{kind}."
        ))
    }
}

impl UserAlgorithm for Script {
    fn forget(&mut self) {
        self.this = Map::new().into();
        self.variables = None;
    }

    fn choose(
        &mut self,
        visit: Visit,
        printed: Option<&mut Vec<String>>,
    ) -> Result<Vec<Offer>, Refusal> {
        let visit = Rc::new(visit);
        PRINTED.set(printed.is_some().then(Vec::new));
        let answer = self.call(visit.clone())?.flatten();
        if let Some(lines) = printed {
            *lines = PRINTED.take().unwrap_or_default();
        }
        self.note_memory(&visit);
        let list = answer
            .try_cast_result::<rhai::Array>()
            .map_err(|other| self.wrong_answer("", &other))?;
        let offer = |item: Dynamic| {
            item.flatten()
                .try_cast_result()
                .map_err(|other| self.wrong_answer("one that holds ", &other))
        };
        list.into_iter().map(offer).collect()
    }

    fn take_cost(&mut self) -> usize {
        std::mem::take(&mut self.cost)
    }

    fn line(&self) -> Option<usize> {
        self.line
    }
}

fn line_of_plan(text: &str) -> Option<usize> {
    let at = text.lines().position(|line| line.trim_start().starts_with("fn plan("))?;
    Some(at + 1)
}

/// Compiles the script in `setup`, and solves LP-new if the script may read its dual variables.
pub(crate) fn planner(graph: &Graph, setup: Setup) -> PlannerResult<'_> {
    let script = Script {
        source: setup.script,
        compiled: compile(setup.script)?,
        line: line_of_plan(setup.script.text()),
        most_items: MOST_SIZE + 4 * (graph.offline_count() + graph.arrival_count(setup.arrival)),
        this: Map::new().into(),
        variables: None,
        digest: None,
        cost: 0,
    };
    let dual_values = if setup.script.reads_dual_variables() {
        Prices::new(graph, setup.arrival)?.0
    } else {
        Vec::new()
    };
    Ok(Box::new(UserPlanner::new(graph, setup.arrival, script, dual_values)))
}
