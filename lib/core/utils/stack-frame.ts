import type { Location } from '../types/model.js';

// Both a path and a function's name may contain " (", so the path is recognised by how it starts.
const NAMED_FRAME = /^\s*at .*? \(((?:[/\\]|[a-z][\w+.-]*:).*):(\d+):\d+\)$/i;
const RELATIVE_FRAME = /^\s*at .*? \((.*):(\d+):\d+\)$/;
const BARE_FRAME = /^\s*at (?:async )?(.*):(\d+):\d+$/;
const GECKO_FRAME = /^[^@]*@(.*):(\d+):\d+$/;

function toPath(place: string): string {
  if (!place.startsWith('file://')) return place;
  const { host, pathname } = new URL(place);
  // A lone percent sign is no escape, and some tools leave it unescaped.
  const path = decodeURIComponent(pathname.replace(/%(?![\da-f]{2})/gi, '%25'));
  if (host) return `//${host}${path}`.replaceAll('/', '\\');
  return /^\/[a-z]:/i.test(path) ? path.slice(1).replaceAll('/', '\\') : path;
}

/** Parses one line of a stack trace. Code from `eval` has no location. */
export function parseFrame(frame: string): Location {
  const [, place, line] =
    NAMED_FRAME.exec(frame) ??
    RELATIVE_FRAME.exec(frame) ??
    BARE_FRAME.exec(frame) ??
    GECKO_FRAME.exec(frame) ??
    [];
  if (!place || place.endsWith('<anonymous>')) return { file: undefined, line: undefined };
  return { file: toPath(place), line: Number(line) };
}
