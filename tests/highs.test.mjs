// HiGHS reads the exported LP files and must reach the optima that probelab reports.
import assert from "node:assert/strict";
import { test } from "node:test";
import loadHighs from "highs";
import { assertClose, probelab, probelabJson } from "./browser/harness.mjs";

const BOUNDS = ["lp-old", "lp-dp", "lp-new", "lp-uniform", "lp-mixed", "lp-dual-standard"];
const AWKWARD_IDS = 'online,offline,p,weight\n"a: b <= 1",End,1/3,2\n\\ é,End,1,2\n\\ é,"x\ny",0.5,7\nalone,,,';
const FLAGS = [["--uniform"], ["--weights", "edge", "--patience", "3"], ["--patience", "1"]];

test("HiGHS reaches the same optimum from every exported LP", async () => {
  const highs = await loadHighs();
  const random = FLAGS.map((flags) => probelab(["generate", "random", "--size", "6", ...flags]));
  const named = ["every-bound-differs", "known-types", "example-7-3"].map((name) => probelab(["examples", name]));
  const checked = new Set();
  for (const instance of [...random, ...named, AWKWARD_IDS]) {
    for (const arrival of ["fixed", "iid"]) {
      const values = probelabJson(["bounds", "-", "--arrival", arrival, "--only", BOUNDS.join()], instance);
      for (const bound of BOUNDS.filter((name) => !values[name].unavailable)) {
        const solved = highs.solve(probelab(["convert", "-", "--to", "lp", "--bound", bound, "--arrival", arrival], instance));
        assert.equal(solved.Status, "Optimal");
        assertClose(solved.ObjectiveValue, values[bound].value);
        checked.add(`${bound} ${arrival}`);
      }
    }
  }
  // LP-DP has no i.i.d. form.
  assert.equal(checked.size, 2 * BOUNDS.length - 1);
});
