//! A run that is too long to keep: each event is handed on as it happens.

use super::{Notes, Observer, Run, Runner, Step, Trial, Turn};
use crate::model::{Arriver, Refusal, World};

/// Hears each event of a run but [`Step::Prepare`], with the turn that it belongs to.
pub(crate) type Listener<'a> = &'a mut dyn FnMut(&Turn, Step);

/// Records one turn at a time.
struct Stream<'a> {
    arrivals: &'a [Arriver],
    /// A run whose only turn is the current one.
    current: Run,
    listener: Listener<'a>,
}

impl Observer for Stream<'_> {
    const WANTS_NOTES: bool = true;

    fn planned(&mut self, turn: usize, plan: &[Trial], notes: Option<Notes>) {
        self.current.turns[0].arriver = self.arrivals[turn];
        self.current.planned(0, plan, notes);
        for event in self.current.events.drain(..) {
            (self.listener)(&self.current.turns[0], event.step);
        }
    }

    fn tried(&mut self, _: usize, step: Step) {
        (self.listener)(&self.current.turns[0], step);
    }
}

impl Runner<'_> {
    /// Plays one run in its adaptive form, and returns whether it begins with [`Step::Prepare`].
    pub fn stream(
        &mut self,
        world: &World,
        arrivals: &[Arriver],
        listener: Listener,
    ) -> Result<bool, Refusal> {
        let current = Run::new(self.conditions(), &arrivals[..arrivals.len().min(1)]);
        let mut stream = Stream { arrivals, current, listener };
        self.play(world, arrivals, &mut stream)?;
        self.planner().describe(&mut stream.current.prepared);
        Ok(!stream.current.prepared.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::Setup;
    use crate::model::{Arrival, Instance};
    use crate::testing::{built_in, run, wider_instances};

    #[test]
    fn a_streamed_run_has_the_events_and_plans_of_a_recorded_one() {
        for Instance { graph, .. } in wider_instances(3, 4) {
            for setup in built_in().map(|algorithm| Setup::new(algorithm, Arrival::Random)) {
                let Ok(mut runner) = Runner::new(&graph, setup) else { continue };
                let (world, mut heard) = (World::new(5), Vec::new());
                let arrivals = world.arrivals(&graph, setup.arrival, &[]);
                let mut hear = |turn: &Turn, step| heard.push((turn.clone(), step));
                let is_prepared = runner.stream(&world, &arrivals, &mut hear).unwrap();
                let run = run(&graph, setup, 5);
                let events = run.events.iter().skip(usize::from(is_prepared));
                let recorded = events.map(|event| (run.turns[event.turn].clone(), event.step));
                assert_eq!(heard, Vec::from_iter(recorded));
            }
        }
    }
}
