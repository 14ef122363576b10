#!/usr/bin/env node
import { runBundle } from "../inputs/bytecode.js";

runBundle(`${__dirname}/cli.cjs`, require);
