import { authorshipOf } from "../../inputs/git/log.js";
import { round } from "../../model/collections.js";
import { DAY } from "../../model/dates.js";
import type { FileView } from "../../model/explanation.js";
import type { Project, ProjectFile } from "../../model/project.js";
import type { Scan } from "../../model/scan.js";
import { repositoryOf } from "../../observers/committed.js";

type FileHistory = Pick<FileView, "commits" | "fixes" | "fix_share" | "age_days" | "authors">;

function historyOf(project: Project, path: string): FileHistory {
  const { history } = project;
  if (!history.complete && history.commits.length === 0) {
    return { commits: null, fixes: null, fix_share: null, age_days: null, authors: [] };
  }
  const commits = history.commitsOf(path);
  const fixes = commits.filter(({ fix }) => fix).length;
  const authorship = authorshipOf(repositoryOf(project), path);
  return {
    commits: commits.length,
    fixes,
    fix_share: commits.length > 0 ? round(fixes / commits.length) : null,
    age_days:
      authorship && history.complete ? Math.max(0, Math.floor((history.until - authorship.created) / DAY)) : null,
    authors: authorship?.authors ?? [],
  };
}

export function fileView(scan: Scan, { path, language, role, workspace }: ProjectFile): FileView {
  const digest = scan.project.codeFile(path)?.digest;
  return {
    file: path,
    language,
    role,
    workspace,
    skipped: scan.report.skipped.find(({ file }) => file === path)?.reason ?? null,
    partial: digest?.partial ?? false,
    complexity: digest?.complexity ?? null,
    ...historyOf(scan.project, path),
    window_days: scan.project.config.git.since_days,
    hotspot: scan.report.hotspots.some(({ file }) => file === path),
  };
}
