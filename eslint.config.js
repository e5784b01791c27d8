import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["**/dist/", "examples/kick/model/"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["**/*.ts"],
    ignores: ["test/**", "**/*.test.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["generated/**"],
    rules: {
      // Functions of one kind share their parameters; as for tsc, an underscore marks one that is not needed.
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      // The code follows the spec statement by statement, and there every `let` has a first value.
      "no-useless-assignment": "off",
    },
  },
  {
    files: ["runtime/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [{ regex: "^[^.]|/(generator|cli)/", message: "The runtime imports itself and generated/ only." }],
        },
      ],
    },
  },
);
