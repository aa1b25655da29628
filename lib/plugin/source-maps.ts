import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import remapping from '@jridgewell/remapping';

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$(?![\s\S])/m;

/** A map as JSON, which is how every host takes one. */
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

/** The map that the last line of `code` holds or names. One that is missing or broken is none, as it is to Node. */
export function mapOf(code: string, file: string): MapText | undefined {
  const [, link] = MAP_COMMENT.exec(code) ?? [];
  try {
    return link && readMap(link, file);
  } catch {
    return undefined;
  }
}

/** One map for two steps, the later one first. */
export function chain(later: MapText, earlier: MapText | undefined): MapText {
  return earlier ? remapping([later, earlier], () => null).toString() : later;
}

export function withInlineMap(code: string, map: MapText): string {
  const link = `data:application/json;base64,${Buffer.from(map).toString('base64')}`;
  return `${code.replace(MAP_COMMENT, '')}\n//# sourceMappingURL=${link}`;
}
