// Replaces what stands between `<!-- figures: NAME -->` and `<!-- end -->`, and leaves the rest of a page alone.

const OPENING = /<!-- figures: /g;
const BLOCK = /(<!-- figures: (\S+) -->\n)(?:(?!<!-- figures: )[^])*?(<!-- end -->)/g;

export function fillMarkers(page: string, textOf: (name: string) => string): string {
  if (page.match(BLOCK)?.length !== page.match(OPENING)?.length) throw new Error('A block of figures has no end');
  // The blank line keeps the closing marker from being read as a table's last row.
  return page.replace(BLOCK, (_, opening: string, name: string, end: string) => `${opening}${textOf(name)}\n\n${end}`);
}
