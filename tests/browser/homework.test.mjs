import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { check, enter, keyFor } from "./answering.mjs";
import { PHONE, probelab } from "./harness.mjs";
import { open, site } from "./suite.mjs";

const FIRST = "#assignment=first-homework";

async function signIn(tab, name) {
  await tab.type("Your name or student number", name);
  await tab.page.locator(".exercise, .handing-in").waitFor();
}

async function handIn(tab) {
  await tab.click("Hand in");
  return String(await tab.download(() => tab.click("Save my file")));
}

/** A folder with a folder for each file, as a course's site gives them. */
function folderOf(files) {
  const folder = join(mkdtempSync(join(tmpdir(), "probelab-")), "class");
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, name, "work.json"), text);
  }
  return folder;
}

/** Drops a real folder, which only the browser's own protocol can do. */
async function drop(tab, folder) {
  const session = await tab.page.context().newCDPSession(tab.page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
}

test("a lecturer sets an assignment, three students answer it, and the gradebook is as expected", async (t) => {
  const lecturer = await open(t, "#example=first-look");
  await lecturer.choose("Teach", "Homework");
  await lecturer.click("New assignment");
  await lecturer.field("Title").fill("Week 3");
  for (const task of ["water-filling/assemble", "ranking/flaw", "maximality/counterexample", "adwords/certificate", "theorem-8-6/beat"]) {
    await lecturer.picker("Add a task").selectOption(task);
  }
  await lecturer.type("Marks for question 1", "lots");
  assert.match(await lecturer.text("[role=alert]"), /multiple of 0\.25/);
  await lecturer.type("Marks for question 1", "3,5");
  await lecturer.type("Attempts at question 2", "1");
  await lecturer.type("Attempts at question 4", "");
  const link = (await lecturer.field("Link for students").inputValue()).slice(site.length);

  // The first answers everything, by touch on a phone, and restarts with an answer half entered.
  let first = await open(t, link, { viewport: PHONE, hasTouch: true });
  await signIn(first, "Zoë Ng");
  for (const [at, question] of keyFor(link, "Zoë Ng").entries()) {
    await enter(first, question, (control) => control.tap());
    if (at === 2) {
      const storageState = await first.page.context().storageState();
      first = await open(t, link, { viewport: PHONE, hasTouch: true, storageState });
      assert.match(await first.text(".who"), /Zoë Ng · 5\.5 of 11\.5 marks/);
    }
    await check(first, "✓ Right");
    assert.deepEqual(await first.overflow({ mayScrollDown: true }), []);
    await first.page.locator(".outcome .last button").tap();
    await first.settle();
  }
  // The second uses up the one attempt at the flaw, and gets the certificate at the second try.
  const second = await open(t, link);
  await signIn(second, "007");
  const key = keyFor(link, "007");
  await second.click("Question 2: not started");
  await second.page.locator(".lines button").first().click();
  await check(second, "No attempt is left");
  assert.equal(await second.button("Check").count(), 0);
  assert.doesNotMatch(await second.text(".outcome"), /is false/);
  await second.click("Question 4: not started");
  await enter(second, { ...key[3], answer: key[3].answer.map(() => "9") });
  await check(second, /✗ Not right\. The solution is feasible, but.*Hint:/);
  await enter(second, key[3]);
  await check(second, "✓ Right");
  // The third answers one question, by keyboard, and then edits the score.
  const third = await open(t, link);
  await signIn(third, "=1+1");
  await enter(third, keyFor(link, "=1+1")[0], (control) => control.press("Enter"));
  await check(third, "✓ Right");

  const [zoe, bond, forger] = [await handIn(first), await handIn(second), await handIn(third)];
  assert.ok(zoe.length < 1000, zoe);
  const elsewhere = JSON.stringify({ ...JSON.parse(bond), assignment: "first-homework" });
  const folder = folderOf({ a: zoe, b: bond, c: forger.replace('"score":3.5', '"score":11.5'), d: zoe, e: zoe.slice(0, 150), f: elsewhere });
  // The lecturer comes back another day, and drops the folder on the first screen.
  await lecturer.click("Close homework");
  await lecturer.page.reload();
  await lecturer.page.locator(".stage").waitFor();
  await drop(lecturer, folder);
  await lecturer.page.getByText("6 files: 3 students in the table, and 3 set aside.").waitFor();
  const csv = [
    "student,q1,q2,q3,q4,q5,total,out_of,file,saved,notes",
    `'007,,0,,2,,2,11.5,class/b/work.json,${JSON.parse(bond).saved},`,
    `'=1+1,3.5,,,,,3.5,11.5,class/c/work.json,${JSON.parse(forger).saved},"The file gives its score as 11.5, which is ignored."`,
    `Zoë Ng,3.5,2,2,2,2,11.5,11.5,class/a/work.json,${JSON.parse(zoe).saved},\n`,
  ].join("\n");
  assert.equal(String(await lecturer.download(() => lecturer.click("Save the marks as CSV"))), `\ufeff${csv}`);
  assert.equal(probelab(["grade", link, folder, "--csv"]).replaceAll(folder, "class"), csv);
  const listed = await lecturer.page.locator(".set-aside .strong").allInnerTexts();
  assert.deepEqual(listed, ["Damaged: class/e/work.json", "Repeated: class/d/work.json", "Foreign: class/f/work.json"]);
  await lecturer.click("✓ 2: 007, question 4, after 2 attempts");
  await lecturer.page.locator("dialog .outcome", { hasText: "✓ Right" }).waitFor();
  assert.deepEqual(await lecturer.page.locator("dialog .blanks input").evaluateAll((all) => all.map((it) => it.value)), key[3].answer);
});

test("an assignment tells nothing until an attempt is spent, and an unreadable answer spends none", async (t) => {
  const tab = await open(t, FIRST);
  await signIn(tab, "s1");
  await tab.click("Question 2: not started");
  await check(tab, "Change the graph first. This was not counted");
  await tab.page.locator(".blanks input").first().fill("2");
  await check(tab, "must be at most 1. This was not counted");
  await enter(tab, keyFor(FIRST, "s1")[1]);
  assert.match(await tab.text(".outcome"), /^Check\s+5 attempts are left/);
  await tab.click("Question 4: not started");
  await tab.page.locator(".blanks input").first().fill("1");
  await tab.settle();
  const violated = tab.page.locator(".graph polyline[stroke='var(--bad)']");
  assert.equal(await violated.count(), 0);
  await tab.button("Check").dblclick();
  await tab.page.getByText("4 attempts are left").waitFor();
  await violated.first().waitFor();
  assert.equal(await tab.page.getByRole("button", { name: /^(Show me|Hint|Bounds|Run|Proofs|File)$/ }).count(), 0);
  assert.equal(tab.page.url(), site + FIRST);
  await tab.click("Hand in");
  assert.match(await tab.text(".handing-in"), /2\. Build a counterexample: entered, but it counts only once you check it/);
  // Another tab knows of that attempt.
  const other = await tab.beside(FIRST);
  await other.click("Question 4: wrong so far");
  await other.page.getByText("4 attempts are left").waitFor();
});

test("a student goes on from their file in another browser, also where nothing can be stored", async (t) => {
  const tab = await open(t, FIRST);
  await signIn(tab, "s2");
  await enter(tab, keyFor(FIRST, "s2")[0]);
  await check(tab, "✓ Right");
  const file = await handIn(tab);
  const before = () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  };
  const other = await open(t, FIRST, { before });
  await other.pick("work.json", file.replace("first-homework", "second"));
  await other.page.getByText("It belongs to another assignment").waitFor();
  await other.pick("work.json", file);
  await other.page.getByText("s2 · 2 of 10 marks").waitFor();
  assert.match(await other.text(".homework [role=alert]"), /storage is blocked or full/);
  assert.deepEqual(JSON.parse(await handIn(other)).answers, JSON.parse(file).answers);
});

test("a preview keeps nothing, a change to the built-in assignment makes a copy, and its file opens for a student", async (t) => {
  const tab = await open(t, "#homework");
  await tab.page.locator(".tile").click();
  await tab.click("Preview as a student");
  await signIn(tab, "s3");
  await enter(tab, keyFor(FIRST, "s3")[0]);
  await check(tab, "✓ Right");
  assert.deepEqual(await tab.page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes("homework"))), []);
  await tab.page.goBack();
  await tab.click("Remove question 1");
  const file = await tab.download(() => tab.click("Save as a file"));
  await tab.click("Delete");
  await tab.click("Undo", "← All assignments");
  assert.deepEqual(await tab.page.locator(".tile .strong + span").allInnerTexts(), ["4 questions, 8 marks", "5 questions, 10 marks"]);
  await tab.page.goto(site + FIRST.slice(0, -1));
  assert.match(await tab.text("[role=alert]"), /no assignment called “first-homewor”/);
  const student = await open(t, "");
  await student.pick("homework.json", file);
  await student.page.getByText("4 questions, for 8 marks").waitFor();
  await student.page.goBack();
  await student.page.locator(".stage").waitFor();
});

test("the sheet has no answers, and the separate key is for the same students", async (t) => {
  const tab = await open(t, "#homework");
  await tab.page.locator(".tile").click();
  await tab.click("Sheet to print");
  await tab.page.locator("textarea").fill("s1\ns2");
  await tab.press("Tab");
  assert.equal(await tab.page.locator(".homework-sheet .on-paper").count(), 10);
  assert.doesNotMatch(await tab.text(".homework"), /One right answer|is false\. [A-Z](?!ater)|The ratio is/);
  await tab.click("← Back to the assignment", "Answer key");
  const key = await tab.page.locator(".homework-sheet").nth(1).innerText();
  assert.match(key, /For s2/);
  assert.ok(key.normalize("NFKC").includes(keyFor(FIRST, "s2")[3].answer_in_words[0].normalize("NFKC")), key);
});

test("an old copy among the hand-ins does not take over the marking, and the lecturer chooses between a student's files", async (t) => {
  const saved = (name) => readFileSync(`tests/homework-1/${name}`, "utf8");
  const tab = await open(t, "#homework");
  await tab.type("Or paste an assignment’s link, and press Enter", site + saved("graphs.link").trim());
  await tab.type("Marks for question 1", "6");
  const early = JSON.parse(saved("graphs/s1.json"));
  const late = { ...early, saved: "2027-01-03T09:00:00.000Z", answers: early.answers.slice(0, 1) };
  await tab.page.locator("#folder-picker").setInputFiles(folderOf({ a: JSON.stringify(early), b: JSON.stringify(late), c: saved("graphs.json") }));
  await tab.page.getByText("3 files: 1 student in the table, and 2 set aside.").waitFor();
  const total = () => tab.text(".gradebook td.strong");
  assert.equal(await total(), "6");
  await tab.click("Count this one");
  assert.equal(await total(), "20");
  assert.match(await tab.text(".gradebook tbody"), /2027-01-02 09:00 UTC\s+It was done on a version with 15 marks/);
  await tab.page.reload();
  assert.equal(await tab.field("Marks for question 1").inputValue(), "6");
});

test("what the first release with homework kept in a browser opens whole, and travels in the file of saved work", async (t) => {
  const before = `if (!localStorage.length) Object.assign(localStorage, ${readFileSync("tests/homework-1/local-storage.json", "utf8")})`;
  const old = await open(t, "", { before });
  await old.choose("File", "Your graphs");
  const tab = await open(t, "");
  await tab.pick("work.json", await old.download(() => old.click("Save all as one file")));
  await tab.page.getByText("Its homework is here too").waitFor();
  await tab.go(FIRST);
  assert.match(await tab.text(".who"), /^s1 · 2 of 10 marks/);
  await check(tab, "✓ Right");
  await tab.go("#homework");
  assert.match(await tab.text(".tile"), /^Graphs\s+15 questions/);
});
