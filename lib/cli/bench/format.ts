// Times, ratios and tables as text.

export function formatTime(ms: number): string {
  const [scale, unit] = ms >= 1000 ? [1e-3, 's'] : ms >= 1 ? [1, 'ms'] : ms >= 1e-3 ? [1e3, 'µs'] : [1e6, 'ns'];
  return `${Number((ms * scale).toPrecision(3))} ${unit}`;
}

export function formatRatio(ratio: number): string {
  const digits = ratio >= 10 && ratio < 1000 ? 3 : 2;
  return `${Number(ratio.toPrecision(digits)).toLocaleString('en-US', { maximumFractionDigits: 6 })}×`;
}

/** For `JSON.stringify`: no measurement has more than four true digits. */
export function rounded(_key: string, value: unknown): unknown {
  return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(4)) : value;
}

/** A Markdown table that also lines up on a terminal. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, column) => Math.max(3, title.length, ...rows.map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
