/** A real program for the Linux guest: npm's LoongArch build of esbuild, at the version that the host has. */
import { version } from "esbuild";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initramfsWith } from "./linux.js";
import { inScratchDirectory, runTool, runToolForBytes } from "./tools.js";

export interface EsbuildJob {
  readonly source: string;
  readonly initrd: Buffer;
  readonly commandLine: string;
}

/** Minifies about a megabyte of JavaScript to the console. */
export function esbuildJob(): EsbuildJob {
  const source = readFileSync(createRequire(import.meta.url).resolve("ts-morph"), "utf8");
  const esbuild = inScratchDirectory((cwd) => {
    const archive = runTool("npm", ["pack", "--silent", `@esbuild/linux-loong64@${version}`], { cwd }).trim();
    return runToolForBytes("tar", ["-xOf", archive, "package/bin/esbuild"], { cwd });
  });
  return {
    source,
    initrd: initramfsWith({ esbuild, "input.js": source }),
    commandLine: "console=ttyS0 quiet -- /esbuild /input.js --minify",
  };
}

/** What the program wrote, from the guest's console. */
export function programOutput(console: string): string | undefined {
  return /init: started\n(.*)init: status 0\n/s.exec(console.replaceAll("\r\n", "\n"))?.[1];
}
