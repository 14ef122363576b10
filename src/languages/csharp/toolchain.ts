import { byMarks, type Toolchain } from "../toolchain.js";

export const toolchain: Toolchain = {
  commands: byMarks([[/^[^/]+\.slnx?$/], { test: "dotnet test" }]),
};
