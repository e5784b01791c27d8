import { once } from "node:events";
import { onTestFinished } from "vitest";
import { startLoongpv } from "./cli.js";

/** Starts the command line with `--gdb 0` and waits until it listens. It is ended with the current test. */
export async function startDebuggee(args: string[]) {
  const child = startLoongpv([...args, "--gdb", "0"]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const seen = { stdout: "", stderr: "" };
  child.stdout.on("data", (text) => (seen.stdout += text));
  const ended = once(child, "close").then(([status]) => ({ status, ...seen }));
  const port = await new Promise<number>((resolve, reject) => {
    child.stderr.on("data", (text) => {
      const found = /waiting for a debugger on 127\.0\.0\.1:(\d+)\n/.exec((seen.stderr += text));
      if (found) resolve(Number(found[1]));
    });
    ended.then(() => reject(new Error(`loongpv ended without listening: ${seen.stderr}`)));
  });
  return { child, port, seen, ended };
}
