// Calls the service through types generated from docs/openapi.json. Usage: npm ci && npm run build && npm start -- [URL]
import assert from "node:assert/strict";
import { tableFromJSON } from "apache-arrow";
import createClient from "openapi-fetch";
import type { paths } from "./generated/api.d.ts";
import { exchange, findManyRoots } from "./tables.ts";

const baseUrl = process.argv[2] ?? "http://localhost:8080";
const client = createClient<paths>({ baseUrl });

// (x + 1)(x − 2)²
const { data: found } = await client.POST("/v1/roots", {
  body: { power: { coefficients: [1, -3, 0, 4], order: "descending" } },
});
assert.ok(found?.diagnostics.certified);
assert.deepEqual(
  found.roots.map((root) => [root.x.toFixed(12), root.multiplicity, root.kind]),
  [
    ["-1.000000000000", 1, "rising"],
    ["2.000000000000", 2, "touching"],
  ],
);
console.log("ok: a simple root and a double root");

// A quarter of the unit circle meets the line x = 0.6 at y = 0.8.
const { data: cut } = await client.POST("/v1/curves/plane-intersections", {
  body: {
    curve: {
      degree: 2,
      knots: [0, 0, 0, 1, 1, 1],
      points: [
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      weights: [1, Math.SQRT1_2, 1],
    },
    plane: { point: [0.6, 0], normal: [1, 0] },
  },
});
assert.deepEqual(
  cut?.intersections.map((hit) => hit.point[1].toFixed(12)),
  ["0.800000000000"],
);
console.log("ok: a NURBS arc meets a line");

const { data: batch } = await client.POST("/v1/roots/batch", {
  body: { common: { power: { coefficients: [0, 0, 1] }, find: "last" }, requests: [1, 4, 9].map((level) => ({ level })) },
});
assert.ok(typeof batch === "object"); // The answer to an NDJSON stream would be text.
assert.deepEqual(
  batch.results.map((result) => result.roots?.[0].x),
  [1, 2, 3],
);
console.log("ok: three square roots in a batch");

// Line i runs from 1 − i to 1 + count − i, so it passes the level 1 at i / count. The first is spoilt.
const count = 2 ** 15;
const lines = Float64Array.from({ length: 2 * count }, (_, k) => 1 + (k % 2) * count - Math.floor(k / 2)).fill(NaN, 0, 1);
const answers = await findManyRoots(baseUrl, 1, lines, { level: 1 });
assert.equal(answers.numRows, count);
assert.deepEqual(Object.keys(JSON.parse(answers.get(0)?.error).errors), ["bernstein.coefficients[0]"]);
for (let i = 1; i < count; i++) {
  const row = answers.get(i);
  assert.deepEqual(
    [row?.certified, row?.roots.length, row?.roots.get(0).x, row?.roots.get(0).kind],
    [true, 1, i / count, "rising"],
  );
}
console.log(`ok: ${count} lines as an Arrow table, with one bad row`);

// Small tables need no types: Arrow infers them from plain arrays.
const small = tableFromJSON([{ "bernstein.coefficients": [-1, 1] }, { "bernstein.coefficients": [-1, 3] }]);
assert.deepEqual(
  (await exchange(`${baseUrl}/v1/roots/batch`, small)).toArray().map((row) => row.roots.get(0).x),
  [0.5, 0.25],
);
console.log("ok: a table from plain objects");

const { error } = await client.POST("/v1/roots", { body: { bernstein: { coefficients: [-1, 1] }, tolerance: -1 } });
assert.deepEqual(Object.keys(error?.errors ?? {}), ["tolerance"]);
console.log("ok: a refusal is typed, and names the field");
