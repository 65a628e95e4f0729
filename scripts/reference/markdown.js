export function code(text) {
  return text === undefined || text === '' ? '' : `\`${text}\``;
}

/** Plain text, as `--help` and action.yml hold it, as a sentence in Markdown. */
export function sentence(text) {
  const whole = text[0].toUpperCase() + text.slice(1) + (text.endsWith('.') ? '' : '.');
  return whole.replace(/[<*]/g, '\\$&').replace(/(?<![\w-])--[a-z][\w-]*/g, code);
}

/** A column that is empty in every row is left out. */
export function table(heads, rows) {
  const used = heads.map((_, column) => rows.some((row) => row[column]));
  function line(cells) {
    const shown = cells.filter((_, column) => used[column]);
    return `|${shown.map((cell) => (cell ? ` ${cell.replaceAll('|', '\\|')} ` : ' ')).join('|')}|`;
  }
  return [line(heads), `|${'---|'.repeat(used.filter(Boolean).length)}`, ...rows.map(line)].join('\n');
}

/** The page with each of `parts` between its markers. A part without a place would go undocumented, so it is an error. */
export function fill(path, page, parts) {
  const left = new Set(Object.keys(parts));
  const filled = page.replace(/^(<!-- generated: (.+?) -->\n).*?^(?=<!-- end -->)/gms, (_, marker, name) => {
    if (!left.delete(name)) throw new Error(`${path}: "${name}" is defined nowhere, or is on the page twice.`);
    return `${marker}\n${parts[name]}\n\n`;
  });
  for (const name of left) throw new Error(`${path} needs the lines <!-- generated: ${name} --> and <!-- end -->.`);
  return filled;
}
