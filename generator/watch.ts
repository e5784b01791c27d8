import { statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { listSpecFiles } from "./load/files.js";

const pollMilliseconds = 150;

/**
 * Calls `run` at once, and again whenever the spec's files have changed and come to rest. It polls, because change
 * events get lost when an editor replaces a file, when a folder is swapped, and on shared volumes.
 */
export async function watchSpec(layers: readonly string[], run: () => void): Promise<never> {
  let previous = fingerprint(layers);
  let handled: string | undefined;
  for (;;) {
    const current = fingerprint(layers);
    if (current === previous && current !== handled) {
      handled = current;
      run();
    }
    previous = current;
    await setTimeout(pollMilliseconds);
  }
}

function fingerprint(layers: readonly string[]): string {
  try {
    const stamps = layers.flatMap(listSpecFiles).map((path) => {
      const { ino, size, ctimeMs } = statSync(path);
      return [path, ino, size, ctimeMs];
    });
    return stamps.join("\n");
  } catch (error) {
    // An unreadable spec is one more state; `run` will meet the same error and report it.
    return String(error);
  }
}
