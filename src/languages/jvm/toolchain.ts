import { byMarks, type Toolchain } from "../toolchain.js";

export const toolchain: Toolchain = {
  harness: /^(pom\.xml|build\.(gradle(\.kts)?|sbt)|gradlew)$/,
  commands: byMarks(
    [[/^pom\.xml$/], { test: "mvn --batch-mode test" }],
    [[/^gradlew$/], { test: "./gradlew --no-daemon test" }],
    [[/^build\.sbt$/], { test: "sbt test" }],
  ),
};
