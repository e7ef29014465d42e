// A spreadsheet runs a cell that starts with =, +, - or @, but shows it as text if an apostrophe comes first.

/** Labels that already look guarded are guarded again, so that taking one apostrophe off is always right. */
const NEEDS_GUARD = /^'*( *[=+\-@]|[\t\r\n])/;

export function guardFormula(label: string): string {
  return NEEDS_GUARD.test(label) ? `'${label}` : label;
}

export function unguardFormula(cell: string): string {
  return cell.startsWith("'") && NEEDS_GUARD.test(cell) ? cell.slice(1) : cell;
}
