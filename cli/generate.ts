import { Command } from "commander";
import { exitStatus } from "./status.js";

export const generateCommand = new Command("generate")
  .description("check the spec and generate code from it")
  .option("--spec <dir>", "a spec directory", (dir, dirs: string[] = []) => [...dirs, dir])
  .option("--out <dir>", "where to write", "generated")
  .option("--check", "write nothing, and fail if the output is out of date")
  .action(async ({ spec, out, check }: { spec?: string[]; out: string; check?: boolean }) => {
    const { generate, SpecError } = await import("../generator/index.js");
    try {
      if (generate({ specs: spec, out, check }).length > 0 && check) process.exitCode = exitStatus.failed;
    } catch (error) {
      if (!(error instanceof SpecError)) throw error;
      process.stderr.write(error.message);
      process.exitCode = exitStatus.failed;
    }
  });
