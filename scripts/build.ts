/** Builds dist/ from package.json's `bin` and `exports`. With --no-types, only the JavaScript. */
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { packagePath } from "../generator/package-root.js";

interface Manifest {
  readonly exports: Record<string, string | { readonly types: string; readonly default: string }>;
}

const dist = packagePath("dist");
const { exports } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as Manifest;
const libraries = Object.values(exports)
  .filter((target) => typeof target !== "string")
  .map((target) => ({
    in: target.types.replace("./dist/types/", "").replace(".d.ts", ".ts"),
    out: basename(target.default, ".js"),
  }));

// Every bundle lands directly in dist/, which is how it finds the package's other files.
const { outputFiles } = await build({
  absWorkingDir: packagePath(),
  entryPoints: [
    { in: "cli/main.ts", out: "cli" },
    { in: "cli/explore-worker.ts", out: "explore-worker" },
    ...libraries,
  ],
  outdir: dist,
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
  write: false,
});

// Renaming, and skipping what is unchanged, keeps dist/ usable by a command that is running from it.
mkdirSync(dist, { recursive: true });
for (const { path, text } of outputFiles) {
  if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
  const temporary = `${path}.${process.pid}`;
  writeFileSync(temporary, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  renameSync(temporary, path);
}
for (const name of readdirSync(dist).filter((name) => name.endsWith(".js"))) {
  if (!outputFiles.some(({ path }) => basename(path) === name)) rmSync(join(dist, name), { force: true });
}

if (!process.argv.includes("--no-types")) {
  rmSync(join(dist, "types"), { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", packagePath("tsconfig.build.json")], { stdio: "inherit" });
}
