import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import remapping from '@jridgewell/remapping';
import { decode, encode, type SourceMapLine } from '@jridgewell/sourcemap-codec';
import { HELPER_PREFIX } from './helpers.js';
import type { Rewritten } from './transform.js';

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$(?![\s\S])/m;

/** A source map as JSON text, which every host accepts. */
type MapText = string;

function readMap(link: string, file: string): MapText | undefined {
  const [, base64] = /^data:.*?;base64,(.*)/.exec(link) ?? [];
  const url = base64 ? pathToFileURL(file) : new URL(link, pathToFileURL(file));
  const text = base64 ? Buffer.from(base64, 'base64').toString() : readFileSync(url, 'utf8');
  const { sourceRoot, sources, ...map } = JSON.parse(text);
  const root = sourceRoot ? sourceRoot.replace(/\/?$/, '/') : '';
  const absolute = sources.map((source: string) => new URL(root + source, url).href);
  return JSON.stringify({ ...map, sources: absolute });
}

/**
 * The source map that the last line of `code` contains or links to. A missing or broken map is
 * ignored, as Node ignores it.
 */
export function sourceMapOf(code: string, file: string): MapText | undefined {
  const [, link] = MAP_COMMENT.exec(code) ?? [];
  try {
    return link && readMap(link, file);
  } catch {
    return undefined;
  }
}

/** Combines the source maps of two successive transforms. */
export function composeMaps(later: MapText, earlier: MapText | undefined): MapText {
  return earlier ? remapping([later, earlier], () => null).toString() : later;
}

function cutAtAddedStatements(segments: SourceMapLine, line: string): SourceMapLine {
  return segments.flatMap((segment, position): SourceMapLine => {
    const text = line.slice(segment[0], segments[position + 1]?.[0]);
    const start = text.trimEnd().endsWith(';') ? text.indexOf(HELPER_PREFIX) : -1;
    return start > 0 ? [segment, [segment[0] + start]] : [segment];
  });
}

/**
 * A source map in which inserted statements map to nothing, so that coverage leaves them out.
 * Normally inserted text maps to the code before it.
 */
export function mapForCoverage({ code, map }: Rewritten): MapText {
  const lines = code.split('\n');
  const cut = decode(map.mappings).map((each, row) => cutAtAddedStatements(each, lines[row] ?? ''));
  return JSON.stringify({ ...map, mappings: encode(cut) });
}

const HELPER_DECLARATION = new RegExp(`^(var|function) ${HELPER_PREFIX}(runtime|\\w+\\()`);

/**
 * Marks the appended helpers as having no source in the inline map of `code`. Node's coverage would
 * otherwise take them for part of the last statement before them.
 */
export function withUnmappedHelpers(code: string, file: string): string {
  const text = sourceMapOf(code, file);
  const lines = code.replace(MAP_COMMENT, '').split('\n');
  const firstHelper = lines.findIndex((line) => HELPER_DECLARATION.test(line));
  if (!text || firstHelper < 0) return code;
  const map = JSON.parse(text);
  const mapped = decode(map.mappings).slice(0, firstHelper);
  const rows = lines.map(
    (_, row): SourceMapLine => (row < firstHelper ? (mapped[row] ?? []) : [[0]]),
  );
  // Node counts a module's top level only if the module's end, the map's comment, has a source.
  const [, source = 0, line = 0, column = 0] = mapped.flat().at(-1) ?? [];
  rows.push([[0, source, line, column]]);
  return withInlineMap(code, JSON.stringify({ ...map, mappings: encode(rows) }));
}

export function withInlineMap(code: string, map: MapText): string {
  const link = `data:application/json;base64,${Buffer.from(map).toString('base64')}`;
  return `${code.replace(MAP_COMMENT, '')}\n//# sourceMappingURL=${link}`;
}
