import { start } from "./start.js";

start((name) => import(`../commands/${name}.ts`));
