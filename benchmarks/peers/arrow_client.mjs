// Posts cubics to the service through the TypeScript example's Arrow client, from one array of coefficients to one of roots.
// Timing/Worker.cs describes the commands, Timing/ProblemFile.cs the file.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { findManyRoots } from "../../examples/typescript/tables.ts";

const degree = 3;
const [baseUrl, path] = process.argv.slice(2);

function readCubics() {
  const file = readFileSync(path);
  const [countBytes, numberBytes, order] = [4, 8, degree + 1];
  const beforeCoefficients = 3 * countBytes + 2 * order * numberBytes;
  const problemBytes = beforeCoefficients + order * numberBytes;
  return Float64Array.from({ length: (file.length / problemBytes) * order }, (_, i) =>
    file.readDoubleLE(Math.floor(i / order) * problemBytes + beforeCoefficients + (i % order) * numberBytes),
  );
}

/** Every root in one array, and where each cubic's roots end. */
async function solve(cubics) {
  const answers = await findManyRoots(baseUrl, degree, cubics);
  if (answers.getChild("error").nullCount !== answers.numRows) throw new Error("The service refused a cubic.");
  const roots = answers.getChild("roots");
  const ends = new Int32Array(answers.numRows);
  let row = 0;
  let before = 0;
  for (const { valueOffsets, length } of roots.data) {
    for (let i = 1; i <= length; i++) ends[row++] = before + valueOffsets[i];
    before += valueOffsets[length];
  }
  return { x: roots.getChildAt(0).getChild("x").toArray(), ends };
}

async function bestPass(cubics, seconds) {
  let best = Infinity;
  for (let spent = 0; spent < seconds;) {
    const start = performance.now();
    await solve(cubics);
    const elapsed = (performance.now() - start) / 1000;
    best = Math.min(best, elapsed);
    spent += elapsed;
  }
  return best;
}

const cubics = readCubics();
for await (const line of createInterface({ input: process.stdin })) {
  const [command, , seconds] = line.split(" ");
  if (command === "answers") {
    const { x, ends } = await solve(cubics);
    console.log(Array.from(ends, (end, i) => `${x.subarray(ends[i - 1] ?? 0, end).join(" ")};`).join(""));
  } else {
    console.log(String(await bestPass(cubics, Number(seconds))));
  }
}
