// Usage: tables.mjs write ROWS | count | from-json | to-json.
// Writes an Arrow table of polynomials, counts the roots of an answer, or converts between a table and a JSON list of rows.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const arrow = createRequire(new URL("../../examples/typescript/", import.meta.url))("apache-arrow");
const [verb, rows] = process.argv.slice(2);
if (verb === "write") {
  // Coefficients that rise through zero once: each row has exactly one root.
  const order = 16;
  const data = Float64Array.from({ length: rows * order }, (_, i) => (i % order) - 7.3 + (i % 7) / 100);
  const type = new arrow.FixedSizeList(order, new arrow.Field("item", new arrow.Float64()));
  const lists = arrow.makeData({ type, length: Number(rows), child: arrow.makeData({ type: new arrow.Float64(), data }) });
  process.stdout.write(arrow.tableToIPC(new arrow.Table({ "bernstein.coefficients": arrow.makeVector(lists) })));
} else if (verb === "from-json") {
  process.stdout.write(arrow.tableToIPC(arrow.tableFromJSON(JSON.parse(readFileSync(0, "utf8")))));
} else if (verb === "to-json") {
  console.log(JSON.stringify(arrow.tableFromIPC(readFileSync(0)).toArray()));
} else {
  const batches = arrow.tableFromIPC(readFileSync(0)).getChild("roots").data;
  console.log(batches.reduce((sum, lists) => sum + lists.children[0].length, 0));
}
