// Stochastic Balance: probe the vertex whose
// failed probes add up to least.
fn plan(v) {
  let list = v.options.best_first(|o| -o.load);
  for o in list {
    print(`${o.id} has load ${short(o.load)}`);
  }
  list
}
