import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import type { Step } from "./plan.js";

const stagingPrefix = ".loongpv-staging-";
const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Takes all the steps or none: everything is written aside first, then moved into place, and moved back on failure. */
export function applySteps(out: string, steps: readonly Step[]): void {
  removeAbandonedStaging(out);
  if (steps.length === 0) return;
  const staging = join(out, stagingPrefix + process.pid);
  const staged = (index: number, side: "old" | "new"): string => join(staging, `${index}.${side}`);
  const undo: (() => void)[] = [];

  function makeFolder(path: string): void {
    if (existsSync(path)) return;
    makeFolder(dirname(path));
    mkdirSync(path, { recursive: true });
    undo.push(() => rmdirSync(path));
  }

  // With a listener, a signal no longer ends the process in the middle of this synchronous work.
  const carryOn = (): void => {};
  for (const signal of signals) process.on(signal, carryOn);
  try {
    makeFolder(out);
    mkdirSync(staging);
    undo.push(() => rmSync(staging, { recursive: true }));
    steps.forEach(({ path, kind, text }, index) => {
      if (text !== undefined) writeFileSync(staged(index, "new"), text);
      if (kind !== "missing") copyFileSync(join(out, path), staged(index, "old"));
    });
    steps.forEach(({ path, kind }, index) => {
      const target = join(out, path);
      makeFolder(dirname(target));
      if (kind === "stale") rmSync(target);
      else renameSync(staged(index, "new"), target);
      undo.push(() => (kind === "missing" ? rmSync(target) : renameSync(staged(index, "old"), target)));
    });
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  } finally {
    for (const signal of signals) process.off(signal, carryOn);
  }
  rmSync(staging, { recursive: true });
  for (const { path, kind } of steps) if (kind === "stale") removeEmptyFolders(out, dirname(path));
}

function removeEmptyFolders(out: string, folder: string): void {
  const path = join(out, folder);
  if (folder === "." || !existsSync(path) || readdirSync(path).length > 0) return;
  rmdirSync(path);
  removeEmptyFolders(out, dirname(folder));
}

/** Clears up after a run that was killed outright. */
function removeAbandonedStaging(out: string): void {
  for (const name of existsSync(out) ? readdirSync(out) : []) {
    const owner = name.startsWith(stagingPrefix) ? Number(name.slice(stagingPrefix.length)) : NaN;
    if (owner === process.pid || (owner > 0 && !isRunning(owner)))
      rmSync(join(out, name), { recursive: true, force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
