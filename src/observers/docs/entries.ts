import { folderOf, nameOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { isInDocsFolder } from "./pages.js";
import type { Web } from "./web.js";

// What a host shows by itself, or a person or an agent is expected to look for by name.
const ENTRY_NAME =
  /^(?:readme|contributing|security|support|governance|maintainers|codeowners|funding|citation|install|agents|claude|gemini|copilot-instructions|summary|_\w+)\b/i;
const CONVENTIONAL_NAME = /^[A-Z][A-Z\d_-]+(?:[._-][\w-]+)?\.\w+$/;

const isFrontPage = (page: string): boolean =>
  ENTRY_NAME.test(nameOf(page)) || /(?:^|\bdocs?\/)index\.|^\.git/.test(page);

/** A doc among source files is there for whoever reads those, or for the code to embed. */
function isAmongCode({ atlas }: Web, project: Project, page: string): boolean {
  const folder = folderOf(page);
  if (/(?:^|\/)(?:src|lib|pkg|internal|examples?)\//.test(page)) return true;
  return folder !== "" && atlas.childrenOf(folder).some((path) => project.file(path)?.language);
}

function standsAlone(web: Web, project: Project, page: string): boolean {
  // Front matter shows that a site elsewhere publishes the page, with menus of its own.
  if (isFrontPage(page) || web.atlas.hasFrontMatter(page) || web.atlas.originalOf(page)) return true;
  return !isInDocsFolder(page) && (CONVENTIONAL_NAME.test(nameOf(page)) || isAmongCode(web, project, page));
}

/** Whether a reader comes to a page without following a link from another. */
export function isEntry(web: Web, project: Project, page: string): boolean {
  const site = web.atlas.siteOf(page);
  const { orphan, draft, unlisted } = web.atlas.facts.get(page)!.meta;
  if (orphan !== undefined || draft === "true" || unlisted === "true") return true;
  if (!site) return standsAlone(web, project, page);
  const isAside = /(?:^|\/)_/.test(page) || (folderOf(page) === site.root && ENTRY_NAME.test(nameOf(page)));
  return isAside || site.lists(page, web.atlas.routesOf(site, page));
}
