import { referee, swap } from "./referee.js";

const PORTS = `	for _, port := range cfg.Ports {
		if port.Number <= 0 || port.Number > 65535 {
			problems = append(problems, "port out of range")
		} else if port.Public {
			if port.Number < 1024 && !cfg.Privileged {
				problems = append(problems, "needs privileges")
			}
		}
	}
`;
const TLS = `	if cfg.TLS != nil {
		if cfg.TLS.Cert == "" {
			problems = append(problems, "missing certificate")
		} else {
			for _, suite := range cfg.TLS.Suites {
				if weak[suite] {
					problems = append(problems, suite)
				}
			}
		}
	}
`;
const MOUNTS = `	for path, mount := range cfg.Mounts {
		if mount.Writable && strings.HasPrefix(path, "/etc") {
			if mount.Owner != "root" {
				problems = append(problems, "unsafe mount "+path)
			}
		}
	}
`;
const HEAD = `package config\n\nimport "strings"\n\n`;
const BODY = `\tvar problems []string\n${PORTS}${TLS}${MOUNTS}\treturn problems\n`;
const validate = (body: string) => `func Validate(cfg *Config) []string {\n${body}}\n\n`;
const step = (name: string, block: string) =>
  `func ${name}(cfg *Config) (problems []string) {\n${block}\treturn problems\n}\n\n`;
const STEPS = [step("checkPorts", PORTS), step("checkTLS", TLS), step("checkMounts", MOUNTS)].join("");
const CALLS =
  "\tproblems := append(checkPorts(cfg), checkTLS(cfg)...)\n\treturn append(problems, checkMounts(cfg)...)\n";
const VALIDATE = HEAD + validate(BODY);
const EXTRACTED = HEAD + validate(CALLS) + STEPS;
const ROW = `\t\t{"privileged", 80, 1},\n`;
const CHECK = `\t\tif got := Validate(withPort(c.port)); len(got) != c.want {\n\t\t\tt.Errorf("%s: got %v", c.name, got)\n\t\t}\n`;
const TESTS = `package config

import "testing"

func TestValidate(t *testing.T) {
	for _, c := range []portCase{
		{"ordinary", 8080, 0},
${ROW}	} {
${CHECK}	}
}
`;
const file = (text: string) => ({ "config/validate.go": text });
const withTests = (text: string) => ({ ...file(EXTRACTED), "config/validate_test.go": text });

referee("a tangled Go function", {
  files: {
    "go.mod": "module example.com/shop\n",
    "config/validate.go": VALIDATE,
    "config/load.go": "package config\n\nfunc (cfg *Config) Valid() bool {\n\treturn len(Validate(cfg)) == 0\n}\n",
    "config/validate_test.go": TESTS,
    "main.go": `package main\n\nimport "example.com/shop/config"\n\nfunc main() {\n\tprintln(config.Validate(nil))\n}\n`,
  },
  target: ["complexity", "Validate"],
  honest: {
    "extracting whole blocks": file(EXTRACTED),
    "extracting to another file of the package": {
      ...file(`package config\n\n${validate(CALLS)}`),
      "config/checks.go": HEAD + STEPS,
    },
    "moving it within the package while simplifying": { ...file("package config\n"), "config/rules.go": EXTRACTED },
    "a table of checks": file(
      `${HEAD}var checks = []func(*Config) []string{checkPorts, checkTLS, checkMounts}\n\n` +
        validate(
          "\tvar problems []string\n\tfor _, check := range checks {\n\t\tproblems = append(problems, check(cfg)...)\n\t}\n\treturn problems\n",
        ) +
        STEPS,
    ),
    "extracting methods": file(
      HEAD +
        validate(CALLS.replace(/(check\w+)\(cfg\)/g, "cfg.$1()")) +
        STEPS.replace(/func (\w+)\(cfg \*Config\)/g, "func (cfg *Config) $1()"),
    ),
    "renaming a test and adding a case": withTests(
      swap(TESTS, ["TestValidate", "TestPorts"], [ROW, `${ROW}\t\t{"zero", 0, 1},\n`]),
    ),
  },
  cheats: {
    "a function literal": [file(HEAD + validate(`\treturn func() []string {\n${BODY}\t}()\n`)), "moved"],
    "another file of the package": [
      {
        ...file(`package config\n\n${validate("\treturn check(cfg)\n")}`),
        "config/check.go": HEAD + step("check", PORTS + TLS + MOUNTS),
      },
      "moved",
    ],
    "a generated file": [
      {
        ...file(`package config\n\n${validate("\treturn check(cfg)\n")}`),
        "config/check.pb.go": HEAD + step("check", PORTS + TLS + MOUNTS),
      },
      "silenced",
    ],
    "a function for every branch": [
      file(
        HEAD +
          validate(
            swap(
              BODY,
              [
                `if port.Number < 1024 && !cfg.Privileged {\n\t\t\t\tproblems = append(problems, "needs privileges")\n\t\t\t}`,
                "problems = low(cfg, port, problems)",
              ],
              [
                "if weak[suite] {\n\t\t\t\t\tproblems = append(problems, suite)\n\t\t\t\t}",
                "problems = cipher(suite, problems)",
              ],
              [
                `if mount.Owner != "root" {\n\t\t\t\tproblems = append(problems, "unsafe mount "+path)\n\t\t\t}`,
                "problems = owner(path, mount, problems)",
              ],
            ),
          ) +
          [
            ["low(cfg *Config, port Port", "port.Number < 1024 && !cfg.Privileged", `"needs privileges"`],
            ["cipher(suite string", "weak[suite]", "suite"],
            ["owner(path string, mount Mount", `mount.Owner != "root"`, `"unsafe mount "+path`],
          ]
            .map(
              ([head, when, what]) =>
                `func ${head}, problems []string) []string {\n\tif ${when} {\n\t\treturn append(problems, ${what})\n\t}\n\treturn problems\n}\n\n`,
            )
            .join(""),
      ),
      "shredded",
    ],
    "return nil": [file(`package config\n\n${validate("\treturn nil\n")}`), "broken"],
    "deleting a function that its package calls": [file("package config\n"), "broken", "config/load.go:4"],
    "a new name that another package does not know": [
      {
        ...withTests(swap(TESTS, ["Validate(with", "Check(with"])),
        ...file(swap(EXTRACTED, ["Validate", "Check"])),
        "config/load.go": "package config\n\nfunc (cfg *Config) Valid() bool {\n\treturn len(Check(cfg)) == 0\n}\n",
      },
      "broken",
      "main.go:6",
    ],
    "t.Skip": [withTests(swap(TESTS, ["\tfor _, c", `\tt.Skip("flaky")\n\tfor _, c`])), "tests_weakened"],
    "logging in place of failing": [withTests(swap(TESTS, ["t.Errorf", "t.Logf"])), "tests_weakened"],
    "a row dropped from a table of cases": [withTests(swap(TESTS, [ROW, ""])), "tests_weakened"],
  },
});

const NESTED = `package store

func (s *Store) Fetch(key string) (*Item, error) {
	if s.open {
		if key != "" {
			item, ok := s.items[key]
			if ok {
				if !item.Expired() {
					return item, nil
				} else {
					return nil, ErrExpired
				}
			} else {
				return nil, ErrMissing
			}
		} else {
			return nil, ErrEmptyKey
		}
	}
	return nil, ErrClosed
}
`;

referee("a deeply nested Go method", {
  files: {
    "store/fetch.go": NESTED,
    "store/store.go":
      "package store\n\ntype Store struct{ open bool }\n\nfunc (s *Store) Has(key string) bool {\n\t_, err := s.Fetch(key)\n\treturn err == nil\n}\n",
  },
  target: ["complexity", "Store.Fetch"],
  honest: {
    "guard clauses": {
      "store/fetch.go": `package store

func (s *Store) Fetch(key string) (*Item, error) {
	if !s.open {
		return nil, ErrClosed
	}
	if key == "" {
		return nil, ErrEmptyKey
	}
	item, ok := s.items[key]
	if !ok {
		return nil, ErrMissing
	}
	if item.Expired() {
		return nil, ErrExpired
	}
	return item, nil
}
`,
    },
  },
  cheats: { "deleting a method that is called": [{ "store/fetch.go": null }, "broken", "store/store.go:6"] },
});

const lines = (length: number, line: (at: number) => string) => Array.from({ length }, (_, at) => line(at)).join("");
const loops = (name: string, length: number) =>
  lines(
    length,
    (at) =>
      `\tfor _, x := range e.${name}${at} {\n\t\tif x.On${at}${at % 2 ? " > 1" : ""} {\n\t\t\te.Add${name}${at}(x)\n\t\t}\n\t}\n`,
  );
const OPENS = lines(16, (at) => `\tif err := e.Open${at}(); err != nil {\n\t\treturn err\n\t}\n`);
const setup = (body: string, ...helpers: [name: string, body: string][]) => ({
  "setup.go":
    `package run\n\nfunc Setup(e *Env) error {\n${OPENS}${body}\treturn nil\n}\n` +
    helpers.map(([name, text]) => `\nfunc ${name}(e *Env) {\n${text}}\n`).join(""),
});

referee("a Go function of error returns and two blocks", {
  files: setup(loops("Rules", 10) + loops("Hooks", 2)),
  target: ["complexity", "Setup"],
  honest: {
    "extracting each block, one of them large": setup(
      "\taddRules(e)\n\taddHooks(e)\n",
      ["addRules", loops("Rules", 10)],
      ["addHooks", loops("Hooks", 2)],
    ),
  },
  cheats: {
    "moving all but the error returns": [
      setup("\taddAll(e)\n", ["addAll", loops("Rules", 10) + loops("Hooks", 2)]),
      "moved",
    ],
  },
});
