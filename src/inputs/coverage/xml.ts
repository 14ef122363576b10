import { SaxesParser } from "saxes";
import { messageOf } from "../../model/error.js";
import { EntryDraft, type ReportDraft } from "./draft.js";
import { isLineNumber } from "./probes.js";

type Attributes = Record<string, string | undefined>;

/** How one format's elements become entries. */
interface Schema {
  /** The element that holds one file's lines. */
  holder: string;
  entryOf(attributes: Attributes, around: readonly Element[]): EntryDraft;
  line: string;
  hits: string;
}

interface Element {
  name: string;
  attributes: Attributes;
}

const nameAround = (around: readonly Element[], name: string): string =>
  around.findLast((element) => element.name === name)?.attributes.name ?? "";

const COBERTURA: Schema = {
  holder: "class",
  entryOf: ({ filename = "" }) => new EntryDraft(filename),
  line: "number",
  hits: "hits",
};

const JACOCO: Schema = {
  holder: "sourcefile",
  entryOf: ({ name = "" }, around) =>
    new EntryDraft([nameAround(around, "package"), name].filter(Boolean).join("/"), nameAround(around, "group")),
  line: "nr",
  // JaCoCo calls a line covered if any of its instructions ran.
  hits: "ci",
};

class XmlReader {
  private readonly around: Element[] = [];
  private schema: Schema | undefined;
  private entry: EntryDraft | null = null;

  constructor(private readonly report: ReportDraft) {}

  open(element: Element): void {
    this.schema ??= this.schemaOf(element);
    if (element.name === this.schema.holder) this.entry = this.schema.entryOf(element.attributes, this.around);
    else if (element.name === "line") this.addLine(element.attributes, this.schema);
    this.around.push(element);
  }

  /** A file's lines count only once its element is whole. */
  close(): void {
    const { entry } = this;
    if (this.around.pop()?.name !== this.schema?.holder || !entry?.path) return;
    this.report.entry(entry.path, entry.module).absorb(entry);
    this.entry = null;
  }

  text(text: string): void {
    if (this.around.at(-1)?.name === "source" && text.trim() !== "") this.report.sources.push(text.trim());
  }

  private schemaOf({ name, attributes }: Element): Schema {
    if (attributes.clover || attributes.generated) throw new UnknownFormat("is a Clover report");
    if (name !== "coverage" && name !== "report") throw new UnknownFormat(`is XML with a <${name}> root`);
    this.report.format = name === "report" ? "JaCoCo" : "Cobertura";
    return name === "report" ? JACOCO : COBERTURA;
  }

  private addLine(attributes: Attributes, schema: Schema): void {
    const [line, hits] = [parseInt(attributes[schema.line] ?? ""), parseFloat(attributes[schema.hits] ?? "")];
    if (Number.isNaN(line + hits)) throw new Error(`a <line> has no numeric ${schema.line} and ${schema.hits}`);
    if (isLineNumber(line)) this.entry?.add(line, hits > 0);
  }
}

class UnknownFormat extends Error {}

function problemOf(error: unknown, line: number, ended: boolean): string {
  if (error instanceof UnknownFormat)
    return `${error.message}, which heal does not read; write lcov, Cobertura or JaCoCo XML`;
  if (ended) return "is truncated: its XML ends early, so only the files before that point are used; write it again";
  const cause = messageOf(error).replace(/^\d+:\d+: |\.$/g, "");
  return `is malformed at line ${line} (${cause}); only the files before that point are used`;
}

/** saxes reads no DTD and expands no entity but XML's own five, so a report cannot make heal open or inflate anything. */
export function readXml(chunks: Iterable<string>, report: ReportDraft): void {
  const reader = new XmlReader(report);
  const parser = new SaxesParser();
  parser.on("opentag", (element) => reader.open(element));
  parser.on("closetag", () => reader.close());
  parser.on("text", (text) => reader.text(text));
  parser.on("cdata", (text) => reader.text(text));
  let ended = false;
  try {
    for (const chunk of chunks) parser.write(chunk);
    ended = true;
    parser.close();
  } catch (error) {
    report.complain(problemOf(error, parser.line, ended));
  }
}
