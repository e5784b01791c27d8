import { join } from "node:path";
import { fileURLToPath } from "node:url";

// Both this file and the bundles in dist/ sit one folder below the root.
const root = fileURLToPath(new URL("..", import.meta.url));

/** The absolute path of a file that ships with the package. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}
