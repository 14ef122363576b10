// What the host adds to every page: its top, lines of source, text fragments and footnotes.
const BUILT_IN = /^(?:|_?top|readme|L\d+(?:C\d+)?(?:-L\d+(?:C\d+)?)?|:~:.*|[/!].*|fn(?:ref)?[-:]?\d*\b.*|.*[{}].*)$/;

/** Reports conflict on whether GitHub keeps the selector that follows an emoji, so both forms pass. */
const exact = (anchor: string): string => anchor.toLowerCase().replace(/^user-content-|[\ufe0f\u200d]/g, "");

/** Site generators disagree about punctuation and accents, and agree about the letters and digits. */
const loose = (anchor: string): string =>
  anchor
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** MkDocs and Sphinx drop what is not ASCII, and Sphinx the digits at the start. */
function looseForms(anchor: string): string[] {
  const ascii = loose(anchor).replace(/[^a-z\d]/g, "");
  return [loose(anchor), ascii, ascii.replace(/^\d+/, "")];
}

/** Whether a page has an anchor: by GitHub's rules, or with `inSite` by those of any site generator. */
export function hasAnchor(anchors: readonly string[], anchor: string, inSite: boolean): boolean {
  if (anchors.includes(anchor) || BUILT_IN.test(anchor)) return true;
  if (anchors.some((known) => exact(known) === exact(anchor))) return true;
  // MkDocs and Sphinx number the headings of which nothing is left.
  return inSite && (/^(?:_|id)\d+$/.test(anchor) || anchors.flatMap(looseForms).includes(loose(anchor)));
}
