// Greedy on w minus the LP's dual variable.
fn gain(o) { (o.w - o.price) * o.p }

fn plan(v) {
  let list = v.options.best_first(|o| gain(o));
  for o in list {
    print(`${o.id} gains ${short(gain(o))}`);
  }
  list
}
