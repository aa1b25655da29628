import { inspect } from 'node:util';
import { escapeControls } from './escape.js';
import type { Row } from './protocol.js';

const MAX_DATA_LENGTH = 60;
const WIDE = /[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60]|\p{Emoji_Presentation}/u;
const graphemes = new Intl.Segmenter();

/** How many columns of a terminal the text takes. */
function widthOf(text: string): number {
  // Segmenting is slow, and most cells are ASCII.
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...graphemes.segment(text)].reduce(
    (width, { segment }) => width + (WIDE.test(segment) ? 2 : 1),
    0,
  );
}

function showData(data: unknown): string {
  const values = Array.isArray(data) ? data.slice(0, MAX_DATA_LENGTH) : [data];
  const shown = values.map((value) =>
    inspect(value, { breakLength: Number.POSITIVE_INFINITY, compact: true }),
  );
  const characters = [...shown.join(', ')];
  return characters.length > MAX_DATA_LENGTH
    ? `${characters.slice(0, MAX_DATA_LENGTH - 1).join('')}…`
    : characters.join('');
}

function showDescription({ name, purpose, unit }: Row['description']): string {
  const words = [name, purpose].filter(Boolean).join(': ');
  return [words, unit && `[${unit}]`].filter(Boolean).join(' ');
}

function showSymbol(row: Row): string {
  const modifier = row.static ? 'static ' : '';
  const parameter = row.index === undefined ? '' : `(${row.index})`;
  return modifier + row.symbol + parameter;
}

function cellsOf(row: Row): string[] {
  const cells = [
    row.package,
    showSymbol(row),
    row.attribute,
    showData(row.data),
    row.phases.join(',') || '-',
    row.file ? `${row.file}:${row.line}` : '?',
    showDescription(row.description),
  ];
  // A line break or an escape sequence in a cell would break the table's layout.
  return cells.map((cell) => escapeControls(cell.replace(/\s/g, ' ')));
}

export function formatTable(rows: Row[], bold: (text: string) => string): string {
  const body = rows.map(cellsOf);
  const header = ['PACKAGE', 'SYMBOL', 'ATTRIBUTE', 'DATA', 'PHASES', 'PLACE'];
  if (body.some((cells) => cells.at(-1))) header.push('DESCRIPTION');
  const lines = [header, ...body];
  const widths = header.map((_, column) =>
    lines.reduce((most, cells) => Math.max(most, widthOf(cells[column] ?? '')), 0),
  );
  const pad = (cell: string, column: number): string =>
    cell + ' '.repeat((widths[column] ?? 0) - widthOf(cell));
  const [title = '', ...rest] = lines.map((cells) => cells.map(pad).join('  ').trimEnd());
  return [bold(title), ...rest].join('\n');
}
