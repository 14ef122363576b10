import { judges } from "./compare.js";

const inClass = (members: string) => `class A {\n${members}\n}`;

const guarded = inClass(`
  private int count;
  public String serve(String path, boolean dev) throws IOException {
    if (path != null && !path.isEmpty()) {
      if (dev || isInside(root, path)) {
        String body = store.read(path, "utf8");
        count++;
        if (body.length() > 1024) log.warn("large " + path);
        return body;
      } else {
        return next();
      }
    }
    throw new IllegalStateException("no path");
  }`);
const split = inClass(`
  private static final int LIMIT = 1024;
  private int count;
  @SuppressWarnings("all")
  public String serve(String path, boolean dev) throws IOException {
    requirePath(path);
    if (!dev && !isInside(root, path)) return next();
    return load(path);
  }
  private static void requirePath(String path) {
    if (path == null || path.length() == 0) throw new IllegalStateException("no path");
  }
  private String load(String file) throws IOException {
    final var text = this.store.read(file, "utf8");
    this.count += 1;
    if (text.length() <= LIMIT) return text;
    log.warn("large " + file);
    return text;
  }`);

judges("A.java", "guards and helpers", {
  before: guarded,
  same: { split },
  changed: {
    "a lost negation": ["!isInside", "isInside", split],
    "swapped arguments": ["(root, path)", "(path, root)", split],
    "a constant's value": ["= 1024", "= 1000", split],
    "a dropped store": ["this.count += 1;", "", split],
    "a new lock": ["private String load", "private synchronized String load", split],
  },
  unknown: { "an annotation that a framework reads": ['@SuppressWarnings("all")', "@Transactional", split] },
});

const arrows = inClass(
  `int f(String s) { return switch (s) { case "a", "b" -> 1; case "c" -> { go(); yield 2; } default -> 0; }; }`,
);
const cases = inClass(
  `int f(String s) { int n; switch (s) { case "a": case "b": n = 1; break; case "c": go(); n = 2; break; default: n = 0; } return n; }`,
);

judges("A.java", "texts", {
  before: inClass(
    `int f(String s) { if (s.equals("a") || "b".equals(s)) return 1; if (s.equals("c")) { go(); return 2; } return 0; }`,
  ),
  same: {
    arrows,
    cases,
    tables: inClass(`private static final Map<String, Integer> N = Map.of("a", 1, "b", 1, "c", 2);
      private static final Set<String> GO = Set.of("c");
      int f(String s) { if (GO.contains(s)) go(); return N.getOrDefault(s, 0); }`),
  },
  changed: { "a lost break": ["n = 1; break;", "n = 1;", cases], "a lost case": [', "b"', "", arrows] },
  unknown: { "== for equals": ['s.equals("c")', 's == "c"'] },
});

judges("A.java", "numbers", {
  before: inClass(`double f(int a, int b) { return a / b + 0.5; }`),
  same: {
    "a helper": inClass(
      `double f(int a, int b) { return per(a, b) + 0.5; } static int per(int x, int y) { return x / y; }`,
    ),
  },
  unknown: {
    "a parameter that converts": inClass(
      `double f(int a, int b) { return per(a, b) + 0.5; } static double per(double x, int y) { return x / y; }`,
    ),
    "a cast": ["a / b", "(double) a / b"],
  },
});

const stream = inClass(`List<String> f(List<User> users) {
  return users.stream().filter(this::isShown).map(User::getName).collect(Collectors.toList()); }
  private boolean isShown(User user) { return user != null && user.age > 17; }`);

judges("A.java", "streams", {
  before: inClass(`List<String> f(List<User> users) {
    List<String> names = new ArrayList<>();
    for (User u : users) { if (u == null || u.age <= 17) continue; names.add(u.getName()); }
    return names; }`),
  same: { stream },
  changed: { "a boundary": ["> 17", ">= 17", stream], "break for continue": ["continue", "break"] },
  unknown: { "a list that cannot be changed": ["collect(Collectors.toList())", "toList()", stream] },
});

const patterns = inClass(`void f(Object o) {
  try (Reader in = open()) { copy(o, in); } catch (IOException | ParseException e) { fail(e); } }
  private void copy(Object o, Reader in) throws IOException { if (!(o instanceof Sink sink)) return; sink.write(in.read()); }`);

judges("A.java", "patterns, resources and catches", {
  before: inClass(`void f(Object o) {
    try (Reader r = open()) { if (o != null && o instanceof Sink) ((Sink) o).write(r.read()); }
    catch (IOException e) { fail(e); } catch (ParseException e) { fail(e); } }`),
  same: { patterns },
  changed: {
    "a type that is no longer caught": [" | ParseException", "", patterns],
  },
});

judges("A.java", "labels", {
  before: inClass(
    `void f(int[][] rows) { rows: for (int[] row : rows) { for (int n : row) { if (n < 0) continue rows; use(n); } } }`,
  ),
  same: {
    "a helper": inClass(
      `void f(int[][] rows) { for (int[] row : rows) g(row); } void g(int[] row) { for (int n : row) { if (n < 0) return; use(n); } }`,
    ),
  },
  changed: { "a lost label": ["continue rows", "continue"] },
});

judges("A.java", "an anonymous class", {
  before: inClass(
    `Runnable f(int n) { return new Runnable() { int runs; public void run() { if (runs++ < n) go(runs); } }; }`,
  ),
  same: {
    "a helper in it": [
      "if (runs++ < n) go(runs); }",
      "if (again()) go(this.runs); } private boolean again() { return runs++ < n; }",
    ],
  },
  changed: { "a boundary": ["< n", "<= n"] },
});

const result = inClass(`int f(String s) { Range r = rangeOf(s); return cut(r.from(), r.to()); }
  private Range rangeOf(String s) { int a = first(s); return new Range(a, last(s, a)); }
  private record Range(int from, int to) {}`);

judges("A.java", "two results", {
  before: inClass(`int f(String s) { int a = first(s); int b = last(s, a); return cut(a, b); }`),
  same: {
    "a record": result,
    "a class": result
      .replaceAll(/r\.(\w+)\(\)/g, "r.$1")
      .replace(
        "record Range(int from, int to) {}",
        "static class Range { final int from, to; Range(int x, int to) { from = x; this.to = to; } }",
      ),
  },
  changed: { "components in another order": ["int from, int to", "int to, int from", result] },
});

const byKind = inClass(
  `int f(Reader in) { return switch (in.peek()) { case TEXT -> 2; case NUMBER -> 1; case NULL -> 0; }; }`,
);

judges("A.java", "an enum", {
  before: byKind,
  same: {
    "cases in another order": ["case NUMBER -> 1; case NULL -> 0;", "case NULL -> 0; case NUMBER -> 1;"],
    ifs: inClass(
      `int f(Reader in) { Kind k = in.peek(); if (k == Kind.NULL) return 0; return k == Kind.TEXT ? 2 : 1; }`,
    ),
  },
  changed: { "swapped cases": ["TEXT -> 2; case NUMBER", "NUMBER -> 2; case TEXT"] },
});

const found = inClass(`void f(List<User> all) { first(all).ifPresent(user -> greet(user)); }
  private Optional<User> first(List<User> all) { return all.stream().filter(user -> is(user.name, "a")).findFirst(); }
  private boolean is(String name, String wanted) { return name.equals(wanted); }`);

judges("A.java", "an Optional", {
  before: inClass(`void f(List<User> all) { for (User u : all) if (u.name.equals("a")) { greet(u); return; } }`),
  same: { found },
  changed: { "another name": ['"a"', '"b"', found] },
});

judges("A.java", "what only types tell apart", {
  before: inClass(`void f(List<Integer> all, int n) { try (Writer out = open()) { all.remove(n); out.value(1.0); } }`),
  unknown: { "a box": ["remove(n)", "remove((Integer) n)"], "a whole number": ["1.0", "1"] },
});

judges("A.java", "another class", {
  before: inClass(`void f(int n) { if (n > 1) go(n); }`),
  same: {
    "a static helper": {
      "A.java": inClass(`void f(int n) { if (Sizes.isBig(n)) go(n); }`),
      "Sizes.java": `final class Sizes { static final int MAX = 1; private Sizes() {} static boolean isBig(int n) { return n > MAX; } }`,
    },
  },
});
