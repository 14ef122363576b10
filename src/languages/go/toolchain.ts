import { byMarks, type Toolchain } from "../toolchain.js";

export const toolchain: Toolchain = {
  harness: /^go\.(mod|work)$/,
  commands: byMarks([[/^go\.mod$/, /_test\.go$/], { test: "go test ./..." }]),
  formatters: [
    { name: "gofmt", kind: "format", run: "gofmt -w .", isUsed: (project) => project.has(/^go\.(mod|work)$/) },
  ],
};
