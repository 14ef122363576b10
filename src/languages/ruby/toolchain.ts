import { byMarks, type Toolchain } from "../toolchain.js";

export const toolchain: Toolchain = {
  harness: /^(\.rspec|Rakefile)$/,
  commands: byMarks([[/^Gemfile$/, /^spec\/.*_spec\.rb$/], { setup: "bundle install", test: "bundle exec rspec" }]),
};
