import type { SyntaxNode } from "../node.js";
import type { CallSite, IndexedFile } from "../notes/file.js";
import { brief, isString, statementsOf } from "../notes/reading.js";
import type { Unit } from "../unit.js";
import { commentAbove, commentsOn } from "./reasons.js";
import { spotted, type LapseRules, type Spotted } from "./rules.js";

/** How a message that is only for its author starts. */
const MARKED =
  /^\W*(\\n)?\W*((DEBUG|DBG|TRACE|XXX+|TEMP|TMP|HERE)(?![A-Za-z]|_[A-Z])|([dD]ebug|dbg)\s?[:\]>-]|debug |(got |reached |in )?here\W*\d*\W*$|(>>>|###|@@@|\?\?\?|!!!)+ ?[a-z{$%])|\[(DEBUG|debug)\b|\bDEBUG:/;
/** A value in a form that only a programmer reads: `{x=}`, `x={x!r}`, `%+v`, `{:?}`, `({ x, y })`. */
const DUMPS = /\{[\w.()]+=\}|=\{[\w.]+!r\}|%[+#]v|\{\w*:#?\?\}|^[\w.]+\(\{ ?\w+(, \w+)* ?\}\)/;
/** `"x:", x` */
const NAMES = /["' ]([a-z_]\w*) ?[:=]? ?["'] ?[,+] ?(?:JSON\.stringify\()?(?:\w+\.)*\1\b/;
/** `x={x}`, which is also how a repository that logs by printing writes its log. */
const LABELS = /(?<![\w-])([a-z_]\w*)=(\$?\{(\w+\.)*\1\b|%[vsdq])/;
/** Output that is asked for. */
const SWITCH = /debug|verbos|trace|log_?level|quiet|silent|\bdev\b|env\b/i;
const SHOWS =
  /^(print|show|display|report|render|log|main|usage|help|dump|output|emit|warn|info|debug|error|trace|banner|prompt|confirm|cmd|cli)(?![a-z])|([cC]ommand|[cC]md|[sS]ummary|[rR]eport|[lL]ogger)$/;

const textOf = ({ node }: CallSite): string =>
  node.collect(isString)[0]?.text.replace(/^[a-zA-Z]{1,2}(?=["'])/, "") ?? "";

function isAskedFor(file: IndexedFile, { node, unit }: CallSite): boolean {
  const isSwitch = (outer: SyntaxNode): boolean =>
    /^(if|else if|and)$/.test(file.kindOf(outer) ?? "") &&
    SWITCH.test((outer.get("condition") ?? outer.parts[0]!).text);
  return (
    node.closest(isSwitch) !== undefined ||
    file.hostsOf(unit).some(({ facts }) => /[dD]ebug|[tT]race|[dD]ump|[vV]erbose|^_*[lL]og(?![a-z])/.test(facts.name))
  );
}

/** A warning about a failure is for the user, wherever it is printed. */
const reportsFailure = (file: IndexedFile, call: CallSite): boolean =>
  /^(warn|error)$/.test(call.name) ||
  /\b(warn|error|fail|could not|cannot|unable|deprecat|invalid)/i.test(textOf(call)) ||
  call.node.closest((outer) => file.kindOf(outer) === "catch") !== undefined;

function printed(file: IndexedFile, call: CallSite, isProgram: boolean): Spotted {
  const { node, unit, written } = call;
  const hosts = file.hostsOf(unit).map(({ facts }) => facts.name);
  const text = textOf(call);
  const isMarked =
    MARKED.test(text) ||
    /^\W*(debug|temp|todo:? remove|remove (me|this))\W*$/i.test(commentsOn(file, node.line - 1, node.line));
  const isWarning = reportsFailure(file, call);
  const isOutput =
    isWarning || hosts.some((name) => SHOWS.test(name.replace(/^_*./, (first) => first.at(-1)!.toLowerCase())));
  const namesItself = hosts.some((name) => /[a-z][A-Z_]/.test(name) && text.includes(name));
  const code = node.text.slice(0, 400);
  const isDump = (!isWarning && DUMPS.test(code)) || (!isOutput && NAMES.test(code));
  const isTrace = /StackTrace$/.test(call.name) && !isProgram;
  const isLabelled = !isOutput && LABELS.test(code);
  const isDebug = isMarked || isDump || isLabelled || isTrace || (namesItself && !isWarning);
  const message = isDebug ? `${written} looks like a debug print` : `${written} prints from code that printed nothing`;
  return {
    ...spotted("leftovers", node, "print", message),
    excused: isAskedFor(file, call) || (!isDebug && (isProgram || isOutput)),
    evenInTests: isMarked,
    ...(!isDebug && { ifFirst: true }),
    ...(!isMarked && !isDump && { habit: node.text.slice(0, node.text.indexOf("(") + 1) }),
  };
}

function debugging(file: IndexedFile, rules: LapseRules): Spotted[] {
  const isProgram = rules.program.test(file.root.source);
  const left = (node: SyntaxNode, name: string): Spotted => ({
    ...spotted("leftovers", node, "debugger", `${name} is left in`),
    evenInTests: true,
  });
  return [
    ...file.ofType(...(rules.breakpoints ?? [])).map((node) => left(node, "a debugger statement")),
    ...file.callsTo(rules.debugs).map((call) => ({
      ...left(call.node, `the debugging call ${call.written}`),
      excused: isAskedFor(file, call) || /pdb|debug|breakpoint|set_trace/i.test(call.unit.facts.symbol),
    })),
    ...file.calls.filter(rules.prints).map((call) => printed(file, call, isProgram)),
  ];
}

const FAILS = /^(throw|raise|panic|unimplemented|return\b.*\b(Errorf?|New|Err)\(|Err\(|(anyhow::)?bail!)/s;
const UNWRITTEN = /["'`][^"'`]*(\bnot (yet )?implemented|\bunimplemented|\bTODO\b|\bimplement (me|this)|\bstub\b)/i;
/** It is left to others on purpose. */
const ABSTRACT =
  /sub-?class|must\b.*overrid|abstract|\b(not |un)supported\b|platform|\bno-?op\b|implemented (for|on|by|in)\b/i;
const PROMISE =
  /\b(TODO|FIXME)\b|\bnot (yet )?implemented|\bimplement (me|this|later)|^\W*(placeholder|stub)\b|\b(placeholder|stub) (implementation|for now)|\ba real implementation|\bto be implemented|\bfor now\b/im;
const FIXED =
  /^(pass|\.\.\.|(let )?_ = .*|void \w+|(return\b ?)?((Ok|Some|Promise\.resolve)\()?((null|nil|None|undefined|[tT]rue|[fF]alse|-?[\d.]+|"[^"]*"|'[^']*'|\[\]|\{[^()]*\}|[\w.:<> ]*\(\)|vec!\[\]|[\w.&[\]]+\{\}|\w+)(, )?){0,3}\)?);?$/;

/** Whether its comments or its docstring promise the real thing later. */
function isPromised(file: IndexedFile, node: SyntaxNode, docstrings: readonly SyntaxNode[]): boolean {
  const words = [
    commentsOn(file, node.get("parameters")?.endLine ?? node.line, node.endLine),
    ...docstrings.map(({ text }) => text.slice(0, 200)),
  ].join("\n");
  if (ABSTRACT.test(words) && !/\b(TODO|FIXME)\b/.test(words)) return false;
  return PROMISE.test(words) || /\b(TODO|FIXME)\W+implement/i.test(commentAbove(file, node.line));
}

function isStub(file: IndexedFile, { node, facts }: Unit, rules: LapseRules): boolean {
  const body = node.get("body");
  if (!body || facts.kind === "callback" || file.kindOf(body) !== "block") return false;
  const docstrings = statementsOf(body).filter((step) => file.kindOf(step) === "comment");
  const steps = statementsOf(body).filter((step) => !docstrings.includes(step));
  const last = steps.pop();
  if (steps.length > 2 || !steps.every(({ text }) => FIXED.test(text))) return false;
  const fails = last !== undefined && FAILS.test(last.text);
  if ((!last || fails || FIXED.test(last.text)) && isPromised(file, node, docstrings)) return true;
  if (!last || ABSTRACT.test(node.text)) return false;
  return (fails && UNWRITTEN.test(last.text)) || rules.isUnwritten?.(last, file) === true;
}

export const leftovers = (file: IndexedFile, rules: LapseRules): Spotted[] => [
  ...debugging(file, rules),
  ...file.calls
    .filter((call) => rules.isPlaceholder?.(call))
    .map(({ node }) => spotted("leftovers", node, "stub", `${brief(node)} stands in for code`)),
  ...file.walk.units
    .filter((unit) => isStub(file, unit, rules))
    .map(({ node, facts }) => spotted("leftovers", node, "stub", `${facts.name} is only a stub`)),
];
