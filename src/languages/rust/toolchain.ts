import { byMarks, type Toolchain } from "../toolchain.js";

export const toolchain: Toolchain = {
  harness: /^Cargo\.toml$/,
  commands: byMarks([[/^Cargo\.toml$/], { test: "cargo test --workspace" }]),
  formatters: [
    { name: "rustfmt", kind: "format", run: "cargo fmt --all", isUsed: (project) => project.has("Cargo.toml") },
  ],
};
