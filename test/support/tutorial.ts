import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect } from "vitest";

export const tutorialBlocks = [...readFileSync("docs/tutorial.md", "utf8").matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(
  ([, language, text]) => ({ language, text }),
);

/** Runs the tutorial's commands as a reader would, and expects the output that it shows. */
export function followTutorial(cwd: string, { withClang }: { withClang: boolean }) {
  const sessions = tutorialBlocks.filter(
    ({ language, text }) => language === "console" && (withClang || !text.includes("clang")),
  );
  for (const step of sessions.flatMap(({ text }) => text.split(/^\$ /m).slice(1))) {
    const [command, ...output] = step.split("\n");
    const env = { ...process.env, npm_config_yes: "false" };
    const { status, stdout, stderr } = spawnSync(command, {
      cwd,
      env,
      shell: true,
      encoding: "utf8",
      timeout: 120_000,
    });
    expect({ command, status, stderr }).toEqual({ command, status: 0, stderr: "" });
    if (output[0]) expect(stdout).toBe(output.join("\n"));
  }
}
