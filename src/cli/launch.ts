#!/usr/bin/env node
import { runBundle } from "../inputs/bytecode.js";

declare const HEAL_BUILD: string;

runBundle(`${__dirname}/cli.cjs`, `${HEAL_BUILD}.${process.argv.includes("hook") ? "hook" : "command"}`, require);
