import fc from "fast-check";
import { expect, test } from "vitest";
import { shortestCycle, stronglyConnected, within } from "../../src/observers/code/import-cycle/cycles.js";

const SIZE = 9;
const graphs = fc
  .array(fc.uniqueArray(fc.nat(SIZE - 1), { maxLength: 2 }), { minLength: SIZE, maxLength: SIZE })
  .map((rows) => rows.map((row, node) => row.filter((next) => next !== node)));

/** Floyd and Warshall's table; the distance from a node to itself is its shortest cycle. */
function distances(graph: number[][]) {
  const table = graph.map((row) => graph.map((_, to) => (row.includes(to) ? 1 : Infinity)));
  for (const via of graph.keys())
    for (const row of table) for (const to of graph.keys()) row[to] = Math.min(row[to], row[via] + table[via][to]);
  return table;
}

test("groups and shortest cycles agree with a table of all distances", () => {
  const property = fc.property(graphs, (graph) => {
    const table = distances(graph);
    const mutual = graph.map((_, a) => [...graph.keys()].filter((b) => table[a][b] + table[b][a] < Infinity));
    const groups = stronglyConnected(graph);
    expect(groups).toEqual(mutual.filter((group, node) => group[0] === node));
    for (const group of groups) {
      const cycle = shortestCycle(within(graph, group)).map((place) => group[place]);
      expect(cycle.length).toBe(Math.min(...group.map((node) => table[node][node])));
      expect(cycle.every((node, at) => graph[node].includes(cycle[(at + 1) % cycle.length]))).toBe(true);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

test("a ring of 50,000 files is one group", () => {
  const ring = Array.from({ length: 50_000 }, (_, node) => [(node + 1) % 50_000]);
  expect(stronglyConnected(ring).map(({ length }) => length)).toEqual([50_000]);
  expect(shortestCycle(ring)).toHaveLength(50_000);
  expect(stronglyConnected(ring.with(-1, []))).toEqual([]);
});
