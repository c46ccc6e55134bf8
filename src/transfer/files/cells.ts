/** How a database dump writes an empty cell. */
const NOTHING = /^(NULL|\\N|N\/A)$/;

/** What a spreadsheet leaves where a formula failed, or a long number lost its digits. */
const DAMAGE = /^(#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|#+)|\d([.,]\d+)?E\+\d\d)$/;

/** What starts a formula, also in full width, and the apostrophe that marks a cell as text. */
const SPECIAL_START = /^[=+\-@\t\r＝＋－＠']/;

const needsMark = (text: string) =>
  SPECIAL_START.test(text) || NOTHING.test(text) || DAMAGE.test(text);

/** Text as a cell that no spreadsheet runs, and that {@link textOf} turns back into that text. */
export const cellOf = (text: string): string => (needsMark(text) ? `'${text}` : text);

export const isDamaged = (cell: string): boolean => DAMAGE.test(cell.trim());

/** An apostrophe that {@link cellOf} would not have written. */
export const isNeedlesslyMarked = (cell = ''): boolean =>
  cell.startsWith("'") && !needsMark(cell.slice(1));

/** @param allAreMarked as Auth0 writes them. Otherwise `'t Hooft` keeps its apostrophe. */
export function textOf(cell: string, allAreMarked: boolean): string {
  // The parser leaves a cell's quotes in place if space follows them.
  const text = cell.replace(/^"(.*)"\s+$/s, '$1').trim();
  if (NOTHING.test(text)) return '';
  if (text.startsWith("'") && (allAreMarked || needsMark(text.slice(1)))) return text.slice(1);
  // The usual way to keep a spreadsheet from dropping leading zeros.
  return text.replace(/^="([^"]*)"$/, '$1');
}
