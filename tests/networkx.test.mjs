// Our exports go through real NetworkX and back, and what its other writers make opens as the same graph.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { TOOLS_PYTHON, probelab, probelabJson } from "./browser/harness.mjs";

const READERS = { graphml: "nx.read_graphml(sys.stdin.buffer)", "node-link": "nx.node_link_graph(json.load(sys.stdin.buffer))" };
const WRITERS = {
  graphml: "nx.write_graphml(G, sys.stdout.buffer)",
  "node-link": "print(json.dumps(nx.node_link_data(G)))",
  adjacency: "print(json.dumps(nx.adjacency_data(G), indent=1))",
};

function through(graph, format, writer) {
  const program = `import json, sys, networkx as nx; G = ${READERS[format]}; assert nx.is_bipartite(G); ${writer}`;
  return execFileSync(TOOLS_PYTHON, ["-c", program], { input: probelab(["convert", "-", "--to", format], graph) });
}

/** Vertices in their order, and edges with their values as numbers. */
function facts(file) {
  const { title, rounds, online, offline, edges } = probelabJson(["convert", "-", "--to", "json"], file);
  const weight = (edge) => edge.weight ?? offline.find(({ id }) => id === edge.offline).weight ?? 1;
  return { title, rounds, online, offline, edges: edges.map((edge) => JSON.stringify([edge.online, edge.offline, edge.p, weight(edge)])).sort() };
}

const AWKWARD = JSON.stringify({
  title: "<b> & \"Zoë\"",
  rounds: 5,
  offline: [{ id: "1", weight: 2.5 }, { id: "a\tb" }, { id: "alone" }],
  online: [{ id: "Total", patience: 2, rate: 3 }, { id: "1" }],
  edges: [{ offline: "1", online: "1", p: 0.25 }, { offline: "a\tb", online: "Total", p: 1e-9, weight: 7 }],
});

test("GraphML and node-link JSON come back from NetworkX whole", () => {
  for (const graph of [AWKWARD, probelab(["examples", "edge-weights"])]) {
    for (const format of Object.keys(READERS)) {
      for (const [name, writer] of Object.entries(WRITERS)) assert.deepEqual(facts(through(graph, format, writer)), facts(graph), `${format} to ${name}`);
    }
  }
});

test("NetworkX's edge and adjacency lists open, and its other formats are refused by name", () => {
  const graph = probelab(["examples", "first-look"]);
  const written = (name) => through(graph, "node-link", `nx.write_${name}(G, sys.stdout.buffer)`);
  assert.deepEqual(facts(written("edgelist")).edges, facts(graph).edges);
  const ends = (file) => facts(file).edges.map((edge) => JSON.parse(edge).slice(0, 2));
  assert.deepEqual(ends(written("adjlist")), ends(graph));
  for (const [name, word] of Object.entries({ gml: /GML/, gexf: /GEXF/, multiline_adjlist: /multiline/ })) assert.throws(() => facts(written(name)), word);
});

test("every field of version 2 survives NetworkX", () => {
  const market = probelab(["convert", "tests/version-2/market.graphml", "--to", "json"]);
  const read = (file) => probelabJson(["convert", "-", "--to", "json"], file);
  for (const format of Object.keys(READERS)) {
    assert.deepEqual(read(through(market, format, WRITERS[format])), read(market), format);
  }
});
