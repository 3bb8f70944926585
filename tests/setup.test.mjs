// Installing the pinned tools: from a local stand-in for their release pages, and by compiling.
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";

const BINDGEN = readFileSync("Cargo.toml", "utf8").match(/^wasm-bindgen = \{ version = "=(.*?)"/m)[1];
/** Where each archive has its program, what that prints, and how its checksum is published. */
const TOOLS = {
  trunk: { path: "trunk", says: "trunk 0.21.14", sums: (sum) => `${sum}\n` },
  "wasm-bindgen": { path: "folder/wasm-bindgen", says: `wasm-bindgen ${BINDGEN}`, sums: (sum, name) => `${sum}  gh-release/${name.replace(".sha256sum", "")}\n` },
  node: {
    path: "folder/bin/node",
    says: "v22.11.0",
    sums: (sum) => ["linux", "darwin"].flatMap((system) => ["x64", "arm64"].map((cpu) => `${sum}  node-v22.11.0-${system}-${cpu}.tar.gz\n`)).join(""),
  },
};

function program(path, body) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

/** Runs the installer with a cargo that only records its call. `fault` is what is wrong with the release. */
async function install(t, tool, fault) {
  const folder = mkdtempSync(join(tmpdir(), "probelab-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const { path, says, sums } = TOOLS[tool];
  // As the real Trunk does, it refuses NO_COLOR=1.
  program(join(folder, "release", path), fault === "cannot run" ? "exit 1" : `[ "$NO_COLOR" != 1 ] && echo "${says}"`);
  program(join(folder, "bin/cargo"), `echo "$CFLAGS $*" > "${folder}/compiled"`);
  program(join(folder, "bin", tool), "echo an older one");
  program(join(folder, "bin/cc"), "exit 1");
  const archive = execFileSync("tar", ["-cz", "-C", join(folder, "release"), path.split("/")[0]]);
  const sum = createHash("sha256").update(fault === "altered" ? "" : archive).digest("hex");
  const server = createServer(({ url }, response) => {
    if (fault === "missing") response.writeHead(404).end();
    else response.end(url.endsWith(".tar.gz") ? archive : sums(sum, url.slice(1)));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close());
  const [PROBELAB_TOOLS, PROBELAB_DOWNLOADS] = [join(folder, "tools"), `http://127.0.0.1:${server.address().port}`];
  const env = { PATH: `${folder}/bin:${process.env.PATH}`, NO_COLOR: "1", PROBELAB_TOOLS, PROBELAB_DOWNLOADS };
  const { stderr } = await promisify(execFile)("scripts/install-tool", [tool], { env });
  const compiled = existsSync(join(folder, "compiled")) ? readFileSync(join(folder, "compiled"), "utf8") : undefined;
  return { stderr, compiled, isDownloaded: existsSync(join(PROBELAB_TOOLS, "bin", tool)) };
}

test("a release binary with its published checksum is taken, and nothing is compiled", async (t) => {
  for (const tool of Object.keys(TOOLS)) {
    const { compiled, isDownloaded } = await install(t, tool);
    assert.deepEqual({ compiled, isDownloaded }, { compiled: undefined, isDownloaded: true }, tool);
  }
});

test("a binary that is missing, altered or unable to run is compiled in its place", async (t) => {
  for (const fault of ["missing", "altered", "cannot run"]) {
    const { stderr, compiled, isDownloaded } = await install(t, "trunk", fault);
    assert.match(compiled, /-D__EVEX512__ install --locked .* trunk@0\.21\.14/, fault);
    assert.deepEqual([isDownloaded, stderr.includes("checksum")], [false, fault === "altered"], fault);
  }
  await assert.rejects(install(t, "node", "altered"), /checksum/);
});

test("Trunk runs with NO_COLOR set", () => {
  const env = { ...process.env, NO_COLOR: "1" };
  assert.match(execFileSync("scripts/with-web-tools", ["trunk", "config", "show"], { env, encoding: "utf8", stdio: "pipe" }), /dist/);
});
