// Stochastic Balance: prefer the lowest load,
// the sum of p over a vertex's failed probes.
fn plan(v) {
  let list = v.options.best_first(|o| -o.load);
  for o in list {
    print(`${o.id} has load ${short(o.load)}`);
  }
  list
}
