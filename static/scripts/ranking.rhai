// Greedy, favouring vertices with a low rank.
fn score(o) { o.w * o.p * (1 - exp(o.rank - 1)) }

fn plan(v) {
  let list = v.options.filter(|o| o.w > 0);
  list = list.best_first(|o| score(o));
  for o in list {
    print(`${o.id} scores ${short(score(o))}`);
  }
  list
}
