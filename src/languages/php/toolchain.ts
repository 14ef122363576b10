import { byMarks, type Toolchain } from "../toolchain.js";

export const toolchain: Toolchain = {
  telling: /^composer\.json$/,
  harness: /^phpunit\./,
  commands: byMarks([
    [/^composer\.json$/, /^phpunit\.(dist\.)?xml/],
    { setup: "composer install -n", test: "vendor/bin/phpunit" },
  ]),
};
