import { judges } from "./compare.js";

const go = (code: string) => `package app\n\nimport (\n"errors"\n"fmt"\n"os"\n"slices"\n"strings"\n)\n${code}\n`;

const load = go(`
func Load(path string, strict bool) (*Config, error) {
	if path != "" {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, fmt.Errorf("read %s: %w", path, err)
		}
		if strict && len(data) > 1024 {
			return nil, ErrLarge
		}
		return &Config{Path: path, Data: data}, nil
	}
	return nil, fmt.Errorf("no path")
}`);
const split = go(`
const limit = 1024
func Load(path string, strict bool) (*Config, error) {
	if path == "" {
		return nil, errors.New("no path")
	}
	data, err := read(path, strict)
	if err != nil {
		return nil, err
	}
	config := Config{Data: data}
	config.Path = path
	return &config, nil
}
func read(file string, strict bool) (data []byte, err error) {
	if data, err = os.ReadFile(file); err != nil {
		return nil, fmt.Errorf("read %s: %w", file, err)
	}
	if !strict || len(data) <= limit {
		return
	}
	return nil, ErrLarge
}`);

judges("app/a.go", "guards and a helper", {
  before: load,
  same: {
    split,
    "a helper in another file": {
      "app/a.go": split.split("func read")[0]!,
      "app/b.go": go(`func read${split.split("func read")[1]}`),
    },
  },
  changed: {
    "a lost negation": ["!strict", "strict", split],
    "a boundary": ["<= limit", "< limit", split],
    "an ignored error": [
      "data, err := read(path, strict)\n\tif err != nil {\n\t\treturn nil, err\n\t}",
      "data, _ := read(path, strict)",
      split,
    ],
    "an error that is no longer wrapped": ["%w", "%v", split],
    "a lost field": ["config.Path = path", "", split],
  },
});

judges("a.go", "scopes", {
  before: go(
    `func f(c bool) error {\n a, err := first()\n if c {\n err = second(a)\n }\n b, err := third(err)\n use(b)\n return err\n}`,
  ),
  same: {
    "a new name for a redeclared one": [
      "b, err := third(err)\n use(b)\n return err",
      "b, last := third(err)\n use(b)\n return last",
    ],
  },
  changed: { "a shadowed error": ["err = second(a)", "err := second(a)\n _ = err"] },
});

judges("a.go", "zero values and swaps", {
  before: go(
    `func f(c bool) (int, string) {\n var a, b int\n var s string\n if c {\n a = 1\n s = "x"\n }\n a, b = b, a\n return b, s\n}`,
  ),
  same: { "early returns": go(`func f(c bool) (int, string) {\n if c {\n return 1, "x"\n }\n return 0, ""\n}`) },
  changed: { "a swap in two steps": ["a, b = b, a", "a = b\n b = a"] },
});

const save = go(`
func save(s *Store, name string) (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer func() { if err != nil { err = wrap(err) } }()
	defer report(name)
	name = clean(name)
	if err := s.check(name); err != nil {
		return err
	}
	return s.write(name)
}`);
judges("a.go", "defer", {
  before: save,
  same: {
    "a renamed shadow": [
      "err := s.check(name); err != nil {\n\t\treturn err",
      "bad := s.check(name); bad != nil {\n\t\treturn bad",
    ],
  },
  changed: {
    "arguments worked out late": ["defer report(name)", "defer func() { report(name) }()"],
    "a lock that ends with a helper": `${save.replace("s.mu.Lock()\n\tdefer s.mu.Unlock()", "lock(s)")}func lock(s *Store) {\n s.mu.Lock()\n defer s.mu.Unlock()\n}\n`,
    "a result that is no longer set": ["err = wrap(err)", "wrap(err)"],
  },
});

const chain = go(
  `func f(kind string) int {\n if kind == "a" || kind == "b" {\n return 1\n } else if kind == "c" {\n note()\n }\n return 0\n}`,
);
const switched = go(
  `func f(kind string) int {\n switch kind {\n default:\n case "c":\n note()\n case "a":\n fallthrough\n case "b":\n return 1\n }\n return 0\n}`,
);
judges("a.go", "switch", {
  before: chain,
  same: { switched, "a list": [`kind == "a" || kind == "b"`, `slices.Contains([]string{"a", "b"}, kind)`] },
  changed: { "a lost fallthrough": ["fallthrough", "", switched] },
});

const table = go(
  `var sizes = map[string]int{"s": 1, "m": 2}\nfunc f(k string) int {\n if n, ok := sizes[k]; ok {\n return n\n }\n return -1\n}`,
);
judges("a.go", "tables", {
  before: go(
    `func f(k string) int {\n switch {\n case k == "s":\n return 1\n case k == "m":\n return 2\n }\n return -1\n}`,
  ),
  same: { table },
  changed: { "a changed row": [`"m": 2`, `"m": 3`, table] },
});

const rows = go(`
func f(rows [][]string) (out []string) {
next:
	for i, row := range rows {
		for _, cell := range row {
			switch cell {
			case "":
				continue next
			case "-":
				break
			default:
				out = append(out, fmt.Sprintf("%s:%d", cell, i))
			}
			seen(cell)
		}
		done(i)
	}
	return out
}`);
judges("a.go", "loops", {
  before: rows,
  same: { "text joined with +": [`fmt.Sprintf("%s:%d", cell, i)`, `cell + ":" + strconv.Itoa(i)`] },
  changed: { "a lost label": ["continue next", "continue"], "continue for break": ["break", "continue"] },
});

const typed = go(
  `func f(v any) string {\n switch x := v.(type) {\n case *Leaf:\n return x.name\n case Named:\n return x.Name()\n case error:\n return "error"\n }\n return ""\n}`,
);
judges("a.go", "types", {
  before: typed,
  same: {
    assertions: go(
      `func f(v any) string {\n if leaf, ok := v.(*Leaf); ok {\n return leaf.name\n }\n if n, ok := v.(Named); ok {\n return n.Name()\n }\n if _, ok := v.(error); ok {\n return "error"\n }\n return ""\n}`,
    ),
  },
  changed: {
    "interfaces in another order": [
      `case Named:\n return x.Name()\n case error:\n return "error"`,
      `case error:\n return "error"\n case Named:\n return x.Name()`,
    ],
  },
});

const serve = go(
  `func f(in, out chan int, n int) {\n go func(k int) { work(k) }(n)\n select {\n case v, ok := <-in:\n if ok { use(v) }\n case out <- n:\n sent()\n }\n}`,
);
judges("a.go", "goroutines", {
  before: serve,
  same: { "a named function": `${serve.replace("func(k int) { work(k) }", "run")}func run(k int) { work(k) }\n` },
  changed: { "other work": ["work(k)", "work(k + 1)"], "a lost check": ["if ok { use(v) }", "use(v)"] },
});

const edit = (call: string, helper: string) => go(`func f(c Config) {\n ${call}\n use(c)\n}\n${helper}`);
judges("a.go", "a struct that is passed", {
  before: edit("c.N = 1", ""),
  same: { "and handed back": edit("c = set(c)", "func set(c Config) Config {\n c.N = 1\n return c\n}") },
  changed: { "by value": edit("set(c)", "func set(c Config) { c.N = 1 }") },
});

const build = (call: string, helper: string) =>
  go(`func f() string {\n var b strings.Builder\n ${call}\n return b.String()\n}\n${helper}`);
judges("a.go", "a builder that is passed", {
  before: build(`b.WriteString("x")`, ""),
  same: { "by pointer": build("add(&b)", `func add(b *strings.Builder) { b.WriteString("x") }`) },
  unknown: { "by value": build("add(b)", `func add(b strings.Builder) { b.WriteString("x") }`) },
});

judges("a.go", "copies", {
  before: go(`func (s *S) f(i int) {\n s.items[i].N = 1\n s.config.N = 2\n}`),
  unknown: {
    "of an item": ["s.items[i].N = 1", "item := s.items[i]\n item.N = 1"],
    "of the receiver": ["*S", "S"],
    "from a getter": ["s.config.N = 2\n}", "c := s.get()\n c.N = 2\n}\nfunc (s *S) get() Config { return s.config }"],
  },
});

judges("a.go", "a struct in another", {
  before: go(`func f() W {\n t := T{}\n t.N = 1\n w := W{In: t}\n return w\n}`),
  same: { "written out": ["t := T{}\n t.N = 1", "t := T{N: 1}"] },
  changed: { "put there before it is edited": ["t.N = 1\n w := W{In: t}", "w := W{In: t}\n t.N = 1"] },
});

const tally = go(`
type tally struct{ n, sum int }
func (t *tally) add(x int) { if x > 0 { t.n++ } else { t.sum += x } }
func f(xs []int) int {\n var t tally\n for _, x := range xs { t.add(x) }\n return t.n + t.sum\n}`);
judges("a.go", "locals that become a struct", {
  before: go(
    `func f(xs []int) int {\n n, sum := 0, 0\n for _, x := range xs { if x > 0 { n++ } else { sum += x } }\n return n + sum\n}`,
  ),
  same: { tally },
  changed: { "with a value receiver": ["(t *tally)", "(t tally)", tally] },
});

judges("a.go", "what is missing is zero", {
  before: go(`func f(k string) {\n if k == "a" || k == "b" {\n if xs := list(); len(xs) > 0 { use(xs) }\n }\n}`),
  same: {
    "a set and a nil list": go(`var known = map[string]bool{"a": true, "b": true}
      func f(k string) { if xs := listOf(k); len(xs) > 0 { use(xs) } }
      func listOf(k string) []T { if known[k] { return list() }; return nil }`),
  },
});

judges("a.go", "a pointer that was given away", {
  before: go(
    `func f() *Command {\n var r Reply\n decode(&r)\n use(r.N)\n opts := &Options{}\n return &Command{Run: func() { opts.N = 1 }}\n}`,
  ),
  same: { "read in a helper": ["use(r.N)", "func(p *Reply) { use(p.N) }(&r)"] },
});

judges("a.go", "an error of a concrete type", {
  before: go(`func f() error {\n if bad() { return &PathError{} }\n return nil\n}`),
  unknown: { "whose nil is not nil": ["func f() error {", "func f() error { return g() }\nfunc g() *PathError {"] },
});

judges("a.go", "what is not in a body", {
  before: go('type T struct {\n N int `json:"n"`\n}\n//go:embed a.txt\nvar text string\nfunc init() { setUp() }'),
  unknown: {
    "a tag": [`"n"`, `"m"`],
    "a directive": ["a.txt", "b.txt"],
    "a lost init": ["func init() { setUp() }", ""],
  },
});

judges("a.go", "a search", {
  before: go(
    `func f(xs []string, k string) {\n found := false\n for _, x := range xs { if x == k { found = true; break } }\n if found { use(k) }\n}`,
  ),
  same: {
    Contains: go(`func f(xs []string, k string) { if slices.Contains(xs, k) { use(k) } }`),
    ContainsFunc: go(
      `func f(xs []string, k string) { if slices.ContainsFunc(xs, func(x string) bool { return k == x }) { use(k) } }`,
    ),
  },
  changed: { negated: go(`func f(xs []string, k string) { if !slices.Contains(xs, k) { use(k) } }`) },
});
