// The two commands that run all day have a bundle to themselves, which is half the size and loads in half the time.
import { start } from "./start.js";

start((name) => (name === "hook" ? import("../commands/hook.js") : import("../commands/status.js")));
