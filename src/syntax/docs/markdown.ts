import type { Code, Definition, Heading, Nodes, Parent } from "mdast";
import { asMarkdown, readExtensions, readFrontMatter, readImports } from "./extensions.js";
import { readDirective, readRole } from "./directives.js";
import type { Draft } from "./draft.js";
import { readHeadings, readHtml } from "./html.js";
import { mathsIn } from "./maths.js";
import { readRst } from "./rst.js";

type Parse = (text: string) => Nodes;

const ADMONITION = /^(?:!!!|\?\?\?\+?|===\+?) |^: {3}/;
const FENCED_DIRECTIVE = /^\{([\w:-]+)\}$/;
const ROLE = /\{([\w:-]+)\}$/;

function textOf(node: Nodes, code = true): string {
  if (node.type === "text" || (code && node.type === "inlineCode")) return node.value;
  if (!("children" in node)) return "";
  return node.children.map((child) => textOf(child, code)).join(node.type === "tableRow" ? " " : "");
}

/** Within a paragraph each tag is a node of its own, so only the whole shows an element. */
const htmlOf = ({ children }: Parent): string =>
  children.map((child) => (child.type === "html" ? child.value : textOf(child).replace(/[<>]/g, ""))).join("");

class MarkdownReader {
  private readonly definitions = new Map<string, Definition & { line: number }>();
  private readonly references = new Set<string>();
  /** The text of the paragraph, heading or table row being read. */
  private context = "";
  /** The lines above the text being read, where it is a block inside the page. */
  private offset = 0;
  private isMaths: (node: Nodes) => boolean = () => false;

  constructor(
    private readonly draft: Draft,
    private readonly parse: Parse,
  ) {}

  read(text: string): void {
    this.nested(text, 1);
    for (const identifier of this.references) {
      const definition = this.definitions.get(identifier);
      if (definition) this.draft.link("address", definition.url, definition.line);
    }
  }

  private nested(text: string, line: number): void {
    const { offset, isMaths } = this;
    const tree = this.parse(text);
    this.offset = line - 1;
    this.isMaths = mathsIn(text, tree);
    this.children(tree as Parent, line);
    this.offset = offset;
    this.isMaths = isMaths;
  }

  private children(parent: Parent, parentLine: number): void {
    parent.children.forEach((node, at) => {
      const line = node.position ? node.position.start.line + this.offset : parentLine;
      this.visit(node, line, parent.children[at - 1]);
      if ("children" in node) this.children(node, line);
    });
  }

  private visit(node: Nodes, line: number, previous: Nodes | undefined): void {
    switch (node.type) {
      case "text":
        return this.draft.prose(node.value, line);
      case "inlineCode":
        return this.span(node.value, line, previous);
      case "code":
        return this.code(node, line, previous);
      case "html":
        return readHtml(node.value, line, this.draft);
      case "yaml":
      case "toml" as "yaml":
        return readFrontMatter(node.value, line + 1, this.draft);
      case "heading":
      case "paragraph":
      case "tableRow":
        return this.block(node, line);
      default:
        return this.reference(node, line);
    }
  }

  private reference(node: Nodes, line: number): void {
    if (this.isMaths(node)) return;
    if (node.type === "link" || node.type === "image") return this.draft.link("address", node.url, line);
    if (node.type === "linkReference" || node.type === "imageReference") this.references.add(node.identifier);
    if (node.type === "definition" && !this.definitions.has(node.identifier)) {
      this.definitions.set(node.identifier, { ...node, line });
    }
  }

  private block(node: Nodes, line: number): void {
    this.context = textOf(node);
    const plain = textOf(node, false);
    readExtensions(plain, line, this.draft);
    readImports(plain, line, this.draft);
    if (node.type === "heading") this.heading(node);
    if (node.type === "paragraph" && node.children.some(({ type }) => type === "html"))
      readHeadings(htmlOf(node), this.draft);
  }

  private heading({ depth }: Heading): void {
    const text = this.context.replaceAll("\u2060", "");
    this.draft.heading(text, depth);
    // Site generators leave out a badge or a list of attributes, and the space before it.
    const bare = text.replace(/\{[^{}#]*\}\s*$/, "").trim();
    if (bare !== text) this.draft.heading(bare, depth + 1);
  }

  private span(code: string, line: number, previous: Nodes | undefined): void {
    const role = previous?.type === "text" ? ROLE.exec(previous.value.slice(-40))?.[1] : undefined;
    if (role) readRole({ role, text: code, line, context: this.context }, this.draft);
    else this.draft.span(code, line, this.context);
  }

  private code(node: Code, line: number, previous: Nodes | undefined): void {
    const name = FENCED_DIRECTIVE.exec(node.lang ?? "")?.[1];
    if (name) return this.directive(name, node, line);
    // The body of a MkDocs admonition or tab is indented like code.
    const indented = !node.lang && node.position!.end.line - node.position!.start.line < node.value.split("\n").length;
    if (indented && previous && ADMONITION.test(textOf(previous))) this.nested(node.value, line);
    else this.draft.sample(node.value);
  }

  private directive(name: string, { meta, value }: Code, line: number): void {
    const body = value.split("\n");
    if (name === "eval-rst") return readRst(body, line + 1, this.draft);
    if (readDirective({ name, argument: meta ?? "", body, line }, this.draft)) this.nested(value, line + 1);
  }
}

export async function readMarkdown(text: string, mdx: boolean, draft: Draft): Promise<void> {
  const { fromMarkdown } = await import("mdast-util-from-markdown");
  const { gfm } = await import("micromark-extension-gfm");
  const { gfmFromMarkdown } = await import("mdast-util-gfm");
  const { frontmatter } = await import("micromark-extension-frontmatter");
  const { frontmatterFromMarkdown } = await import("mdast-util-frontmatter");
  const options = {
    extensions: [gfm(), frontmatter(["yaml", "toml"]), { disable: { null: mdx ? ["codeIndented"] : [] } }],
    mdastExtensions: [gfmFromMarkdown(), frontmatterFromMarkdown(["yaml", "toml"])],
  };
  new MarkdownReader(draft, (source) => fromMarkdown(source, options)).read(mdx ? asMarkdown(text) : text);
}
