import { Option, type Command } from "commander";
import { FORMATS, type Format } from "../render/formats.js";

export interface FormatOptions {
  format: Format;
}

export function withFormats(command: Command): Command {
  return command
    .addOption(new Option("--format <name>", "how to print it").choices(FORMATS).default("terminal"))
    .addOption(new Option("--json", "the same as --format json").implies({ format: "json" }));
}
