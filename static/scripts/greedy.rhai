// Probe available neighbours, largest w × p first.
fn plan(v) {
  let list = v.options.filter(|o| o.w > 0);
  list = list.best_first(|o| o.w * o.p);
  for o in list {
    print(`${o.id} is worth ${short(o.w * o.p)}`);
  }
  list
}
