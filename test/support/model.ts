import { join } from "node:path";
import { generate } from "../../generator/index.js";
import { folderWith } from "./folder.js";

/** Generates the bundled spec with this overlay into a temporary folder, and imports the model. */
export async function modelWith(overlay: string) {
  const folder = folderWith({ "overlay.yaml": overlay });
  const out = join(folder, "model");
  const { files } = generate({ specs: ["bundled", join(folder, "overlay.yaml")], out });
  const { model } = await import(join(out, "index.ts"));
  return { model, out, files };
}
