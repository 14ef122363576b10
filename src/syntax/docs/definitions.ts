// History is read as diffs, which no grammar can parse, so a definition is known by the shape of its line.
import { NAME } from "./names.js";

const MODIFIERS = String.raw`(?:(?:export|default|declare|pub(?:\([^)]*\))?|public|private|protected|internal|static|final|abstract|async|override|readonly|unsafe|extern|const|inline|open|data|sealed|suspend|virtual|case) +)`;
const DECLARATIONS = [
  // By keyword. A receiver may stand before the name.
  String.raw`^\s*${MODIFIERS}*(?:function\*?|def|fn|func|fun|class|struct|enum|union|trait|interface|type|typealias|record|object|module|mod|namespace|macro_rules!|#define) +(?:\([^)]*\) *|self\.|\* *)?(${NAME})\s*(?:[^\w\s,.]|$|extends\b|implements\b|struct\b|interface\b|func\b|\w+$)`,
  // A variable outside any function.
  String.raw`^${MODIFIERS}*(?:const|let|var|val|static) +(?:mut +)?(${NAME})\s*(?:[=:;]|[\w.*[\]]+ *(?:=|$))`,
  String.raw`^(?:(?:module\.)?exports\.)?(${NAME}) *(?::[^=]+)?=(?!=)`,
  // A member with a modifier, and perhaps its type before its name.
  String.raw`^\s*(?!\s*(?:const|case|default) )${MODIFIERS}+(?:[\w.]+(?:<.*?>)?[[\]?*]* +)?\$?(${NAME})[?!]?\s*[(<:=;{]`,
  // A method: its line opens a body or gives a type, which a call does not.
  String.raw`^\s+(?:[gs]et +|\*)?(${NAME})\??(?:<.*>)?\((?:[^()'"]|\([^()'"]*\))*\)(?: *:.+| *\{.*)$`,
  // A method whose parameters start on the next line, if its name is no everyday word.
  String.raw`^(?: {2}| {4}|\t)([a-z]+[A-Z_]\w*)(?:<.*>)?\($`,
  // A field, a key or a constant of an enumeration.
  String.raw`^\s+(?:(?:self|this)\.(?=\w+ *(?::[^=]+)?=[^=]))?(${NAME})(?:\??: +\S|(?<=\.\w+) *=[^=]|(?<=\s[A-Z]\w*)(?: *=[^=]| +[\w.*[\]]+(?: *=.*| +\x60.*)?$|,$))`,
  // A function with its type first.
  String.raw`^(?!return\b|await\b|new\b|else\b)[A-Za-z_][\w:<>]*(?: [\w:<>]+)?[ *&]+(${NAME})\([^;]*(?:\) *\{?|,)$`,
  // A variable of the environment.
  String.raw`\b(?:env\.|(?:[eE]nv(?:iron)?(?:\.get)?|env::var(?:_os)?)[([]["'])([A-Z][A-Z\d]*_[A-Z\d_]+)\b`,
].map((source) => new RegExp(source));

const KEYWORDS = new Set(
  "if for while switch catch function return else with default case match constructor".split(" "),
);
const LABEL = /^\s*\.\. _`?([^`:]+)`?:\s*$|^\(([^()]+)\)=\s*$/;

/** What a line defines, if anything. */
export type Definition = (line: string) => string | undefined;

/** An import, a wrapper named after what it wraps, or a member such as `BLOB` that stands for a word from elsewhere. */
function isBorrowed(name: string, line: string): boolean {
  const rest = line.slice(line.indexOf(name) + name.length);
  const wraps = rest.split(/[^\w.$]+/).some((chain) => chain.endsWith(`.${name}`));
  return (
    /= *require\(/.test(rest) ||
    (wraps && /^(?:class|const|def) /.test(line)) ||
    (/^[A-Z\d]+$/.test(name) && /^\s/.test(line))
  );
}

function nameDeclared(line: string): string | undefined {
  for (const pattern of DECLARATIONS) {
    const name = pattern.exec(line)?.[1];
    if (name && !KEYWORDS.has(name)) return name;
  }
  return undefined;
}

export const declarationIn: Definition = (line) => {
  const name = line.length > 300 ? undefined : nameDeclared(line);
  return name && !isBorrowed(name, line) ? name : undefined;
};

export const labelIn: Definition = (line) => {
  const match = LABEL.exec(line);
  return (match?.[1] ?? match?.[2])?.toLowerCase();
};
