// Gives answers through the page, as a student would. Right ones come from the command line's key.
import { probelabJson } from "./harness.mjs";

/** One right answer to each question of a student's variant. */
export const keyFor = (assignment, student) => probelabJson(["assignment", assignment, "--to", "key", "--student", student]).questions;

/** Enters a question's answer from its key. It does not check it. */
export async function enter(tab, { task, answer, answer_in_words: words }, press = (control) => control.click()) {
  const kind = task.split("/")[1];
  const form = tab.page.locator(".answer");
  if (kind === "assemble" || kind === "flaw") {
    for (const line of words) {
      await press(form.locator("button", { has: tab.page.locator(".strong:first-child", { hasText: new RegExp(`^${line.split(".")[0]}$`) }) }));
    }
  } else if (kind === "beat") {
    for (const [at, decision] of words.entries()) {
      const label = decision.split(": ")[1].slice(0, -1).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]);
      await press(form.locator("li").nth(at).getByRole("button", { name: label, exact: true }));
      await tab.settle();
    }
  } else {
    for (const [at, field] of (await form.locator("input").all()).entries()) {
      if ((await field.getAttribute("type")) !== "checkbox") await field.fill(answer[at]);
      else if (answer[at] === "1") await press(field);
    }
  }
  await tab.settle();
}

/** Presses Check, and waits for these words. */
export async function check(tab, words) {
  await tab.button("Check").click();
  await tab.page.locator(".outcome", { hasText: words }).waitFor();
  await tab.settle();
}
