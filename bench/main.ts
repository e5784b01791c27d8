/** Usage: npm run bench [-- NAME...]. ROUNDS in the environment sets how many runs each median is of. */
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { compiledC, hypercalls, interpreter, memory, sleepers, start } from "./bare-metal.js";
import { generator } from "./generator.js";
import { esbuild, linux } from "./linux.js";
import { ROUNDS } from "./measure.js";

const benchmarks = new Map(
  Object.entries({ c: compiledC, linux, esbuild, interpreter, start, hypercalls, sleepers, memory, generator }),
);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : [...benchmarks.keys()];
const unknown = chosen.find((name) => !benchmarks.has(name));
if (unknown !== undefined) {
  console.error(`error: There is no benchmark "${unknown}"; choose from ${[...benchmarks.keys()].join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}; medians of ${ROUNDS} runs`);
const folder = mkdtempSync(join(tmpdir(), "loongpv-"));
try {
  for (const name of chosen) {
    console.log(name);
    benchmarks.get(name)!(folder);
  }
} finally {
  rmSync(folder, { recursive: true });
}
