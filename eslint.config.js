import js from "@eslint/js";
import tseslint from "typescript-eslint";

export default tseslint.config(
  { ignores: ["dist", "coverage", "test/**/fixtures"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  // TypeScript checks names, in the .mjs scripts too.
  { rules: { "no-undef": "off" } },
  {
    files: ["src/**/*.ts", "scripts/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**", "studies/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
);
