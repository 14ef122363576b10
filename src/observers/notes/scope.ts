// Which files the notes are about.
import { nameOf } from "../../model/paths.js";
import type { ProjectFile } from "../../model/project.js";

const SETTINGS =
  /^\.env(\.|$)|^(Dockerfile|\.npmrc|id_\w+)$|\.(env|ya?ml|json|toml|ini|cfg|conf|properties|tf|tfvars|sh|pem|key)$/;
/** What looks secret here is an example, or belongs to a throwaway service. */
const NOT_LIVE = /^\.(github|circleci|gitlab-ci|travis|drone|woodpecker)\b|(^|\/)(schemas?|openapi|swagger)\b/;
const TEMPLATE = /example|sample|template|\.dist\b/i;
const TEST_DATA = /(^|\/)(_*fixtures?_*|testdata|data|bench\w*|example\w*)\//;
const ONE_OFF = /(^|\/)(\w*scripts?|bin|cli|tools|jobs|seeds?|seeders|migrations?|management\/commands)\//;

export const isLiveSettings = ({ path }: ProjectFile): boolean =>
  SETTINGS.test(nameOf(path)) && !TEMPLATE.test(nameOf(path)) && !NOT_LIVE.test(path);

export const isTestData = (path: string): boolean => TEST_DATA.test(path);

/** A script or a command, which runs once and ends. */
export const isOneOff = (path: string): boolean => ONE_OFF.test(path);
