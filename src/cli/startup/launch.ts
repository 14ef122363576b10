#!/usr/bin/env node
import { runBundle } from "./bytecode.js";
import { firstOf } from "./first.js";

declare const HEAL_BUILD: string;

const command = firstOf(process.argv.slice(2)) || "status";
// The quick bundle has short names, which would make a stack trace useless.
const isQuick = (command === "hook" || command === "status") && !process.env.HEAL_DEBUG;

runBundle(`${__dirname}/${isQuick ? "quick" : "cli"}.cjs`, `${HEAL_BUILD}.${isQuick ? command : "other"}`, require);
