// Calls the service through types generated from docs/openapi.json. Usage: npm ci && npm run build && npm start -- [URL]
import assert from "node:assert/strict";
import createClient from "openapi-fetch";
import type { paths } from "./generated/api.js";

const client = createClient<paths>({ baseUrl: process.argv[2] ?? "http://localhost:8080" });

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
  body: { requests: [1, 4, 9].map((level) => ({ power: { coefficients: [0, 0, 1] }, level, find: "last" as const })) },
});
assert.ok(typeof batch === "object"); // The answer to an NDJSON stream would be text.
assert.deepEqual(
  batch.results.map((result) => result.roots?.[0].x),
  [1, 2, 3],
);
console.log("ok: three square roots in a batch");

const { error } = await client.POST("/v1/roots", { body: { bernstein: { coefficients: [-1, 1] }, tolerance: -1 } });
assert.deepEqual(Object.keys(error?.errors ?? {}), ["tolerance"]);
console.log("ok: a refusal is typed, and names the field");
