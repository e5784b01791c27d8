import { Command } from "commander";
import { addSessionOptions, type SessionFlags } from "./machine-options.js";

export const runCommand = addSessionOptions(new Command("run"))
  .description("run a bare-metal guest, with every vCPU starting at its entry")
  .argument("<guest>", "an LA64 ELF executable, or assembly source named *.s")
  .addHelpText("after", "\nExample:\n  loongpv run guest.s --cpus 4 --trace -")
  .action(async (path: string, flags: SessionFlags) => {
    const [{ runSession }, { machineWithGuest }] = await Promise.all([import("./session.js"), import("./guest.js")]);
    await runSession(flags, { isInteractive: false, create: (options) => machineWithGuest(options, path) });
  });
