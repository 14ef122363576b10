import { judges } from "./compare.js";

const split = `
const LIMIT: usize = 1024;
impl Server {
    pub fn serve(&mut self, path: Option<&str>, dev: bool) -> Result<String> {
        let Some(path) = path else { bail!("no path") };
        if !dev && !is_inside(&self.root, path) { return self.next(); }
        let body = self.load(path)?;
        Self::count(&mut self.served);
        Ok(body)
    }
    fn count(n: &mut usize) { *n += 1; }
    fn load(&self, file: &str) -> Result<String> {
        let text = fs::read_to_string(file).with_context(|| format!("cannot read {file}"))?;
        if text.len() > LIMIT { log::warn!("large: {}", file); }
        Ok(text)
    }
}
#[cfg(test)]
mod tests { #[test] fn serves() {} }`;

judges("a.rs", "guards and helpers", {
  before: `impl Server {
    pub fn serve(&mut self, path: Option<&str>, dev: bool) -> Result<String> {
        match path {
            Some(path) => if dev || is_inside(&self.root, path) {
                let body = std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path))?;
                if body.len() > 1024 { log::warn!("large: {path}"); }
                self.served += 1;
                Ok(body)
            } else { self.next() },
            None => Err(anyhow!("no path")),
        }
    }
}`,
  same: { split },
  changed: {
    "a lost negation": ["!is_inside", "is_inside", split],
    "a boundary": ["> LIMIT", ">= LIMIT", split],
    "a changed message": ["cannot read", "cannot open", split],
    "a lost return": ["return self.next();", "self.next();", split],
    "an error that is swallowed": ["self.load(path)?", "self.load(path).unwrap_or_default()", split],
    "a dropped statement": ["*n += 1;", "", split],
  },
});

judges("a.rs", "a result of nothing", {
  before: `fn f(a: &A) -> Result<()> { check(a)?; save(a)?; Ok(()) }`,
  same: { "the last call as the result": ["save(a)?; Ok(())", "save(a)"] },
  changed: { "an ignored error": ["check(a)?;", "let _ = check(a);"] },
});

const chained = `fn f(a: Option<u32>, x: u32) -> u32 { a.filter(|x| *x > 2).map(|x| x + 1).unwrap_or(x) }`;

judges("a.rs", "options", {
  before: `fn f(a: Option<u32>, x: u32) -> u32 { if let Some(x) = a && x > 2 { x + 1 } else { x } }`,
  same: { chained, match: `fn f(a: Option<u32>, x: u32) -> u32 { match a { Some(n) if n > 2 => n + 1, _ => x } }` },
  changed: { "a lost filter": [".filter(|x| *x > 2)", "", chained], "another default": ["or(x)", "or(0)", chained] },
});

judges("a.rs", "an enum", {
  before: `fn f(k: Kind) -> u32 { match k { Kind::A | Kind::B => 1, Kind::C(n) => n, Kind::D { size, .. } => size } }`,
  same: {
    "arms in another order": `fn f(k: Kind) -> u32 { match k { Kind::D { size: s, .. } => s, Kind::C(n) => n, Kind::B | Kind::A => 1 } }`,
    "a guard clause": `fn f(k: Kind) -> u32 { if matches!(k, Kind::A | Kind::B) { return 1; }
      match k { Kind::C(n) => n, Kind::D { size, .. } => size, _ => unreachable!() } }`,
  },
  changed: { "a lost case": ["Kind::A | Kind::B", "Kind::A"] },
});

const collected = `fn f(all: &[User]) -> Vec<String> { all.iter().filter(|u| u.age > 17).map(name_of).collect() }`;

judges("a.rs", "iterators", {
  before: `fn f(all: &[User]) -> Vec<String> {
    let mut names = Vec::new();
    for u in all { if u.age <= 17 { continue; } names.push(name_of(u)); }
    names }`,
  same: {
    collected,
    "a helper that fills the list": `fn f(all: &[User]) -> Vec<String> { let mut v = vec![]; for u in all.iter() { add(&mut v, u); } v }
      fn add(to: &mut Vec<String>, u: &User) { if u.age > 17 { to.push(name_of(u)) } }`,
  },
  changed: { "a boundary": ["> 17", ">= 17", collected], "break for continue": ["continue", "break"] },
});

const appended = `fn f(n: u32) -> String { let mut s = "n".to_string(); add(&mut s, n); s }
  fn add(out: &mut String, n: u32) { if n > 0 { out.push('='); out.push_str(&n.to_string()); } }`;

judges("a.rs", "text", {
  before: `fn f(n: u32) -> String { if n > 0 { format!("n={n}") } else { String::from("n") } }`,
  same: { appended },
  changed: {
    "another character": ["'='", "':'", appended],
  },
  // The text of its own that it fills may be the missing part.
  unknown: { "a clone that takes the update": ["&mut s,", "&mut s.clone(),", appended] },
});

judges("a.rs", "a lock", {
  before: `fn f(m: &M) { let _held = m.lock(); work(); }`,
  changed: {
    "a guard that ends at once": ["_held", "_"],
    "a guard that ends with a helper": `fn f(m: &M) { hold(m); work(); } fn hold(m: &M) { let _held = m.lock(); }`,
  },
});

judges("a.rs", "waiting", {
  before: `async fn f(a: A) { send(a).await; done(); }`,
  same: { "a helper": `async fn f(a: A) { g(a).await; done(); } async fn g(a: A) { send(a).await }` },
  changed: { "a lost await": [".await", ""] },
});

judges("a.rs", "what only a type or a macro says", {
  before: `fn f(s: &str, n: u32) -> V { let size: u32 = s.parse().unwrap(); json!({ "size": size, "n": n }) }`,
  same: {
    "a renamed variable": `fn f(s: &str, n: u32) -> V { let z = s.parse::<u32>().unwrap(); json!({ "size": z, "n": n }) }`,
  },
  unknown: { "another type": ["size: u32", "size: u8"], "other tokens": ['"n": n', '"m": n'] },
});

judges("a.rs", "a variable with the name of a module, in a log", {
  before: `fn f(config: &C) { tracing::debug!(path = %config.path, ?config.mode, "saving"); config::save(config); }`,
  same: {
    renamed: `fn f(c: &C) { tracing::debug!(path = %c.path, config.mode = ?c.mode, "saving"); config::save(c); }`,
  },
  changed: { "another field": ["%config.path", "%config.name"] },
});

judges("a.rs", "a value that is written through a borrow", {
  before: `fn f() { let mut o = Some(0); if let Some(n) = &mut o { *n += 1; } show(o); }`,
  same: { "ref mut": ["Some(n) = &mut o", "Some(ref mut n) = o"] },
  unknown: { "its first value": ["show(o)", "show(Some(0))"] },
});

judges("a.rs", "text that is changed in place", {
  before: `fn f(s: &mut String) { let old = format!("was {s}"); s.clear(); show(old); }`,
  unknown: { "read too late": `fn f(s: &mut String) { s.clear(); show(format!("was {s}")); }` },
});
