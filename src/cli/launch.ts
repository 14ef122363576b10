#!/usr/bin/env node
import { runBundle } from "../inputs/bytecode.js";
import { firstOf } from "./first.js";

declare const HEAL_BUILD: string;

const command = firstOf(process.argv.slice(2)) || "status";
const isQuick = command === "hook" || command === "status";

runBundle(`${__dirname}/${isQuick ? "quick" : "cli"}.cjs`, `${HEAL_BUILD}.${isQuick ? command : "other"}`, require);
