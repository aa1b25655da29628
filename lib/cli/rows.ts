// Turns declarations into the rows of `list`, and shortens the paths in the report.

import { isAbsolute, relative, sep } from 'node:path';
import { locate } from '../core/location.js';
import {
  declarationsOn,
  inDispatchOrder,
  kindOfDeclaration,
} from '../core/registry/declarations.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import { subjectsSharingValue } from '../core/registry/subjects.js';
import type { Phase } from '../core/types/model.js';
import { toJsonValue } from './json-value.js';
import type { Row } from './protocol.js';

// Taken now, in case a loaded module changes folder.
const START_FOLDER = process.cwd();
const PREFIX = START_FOLDER.endsWith(sep) ? START_FOLDER : START_FOLDER + sep;

function descriptionOf({ subject, use: { index } }: DeclarationRecord): Row['description'] {
  const siblings =
    subject.kind === 'class' ? subject.package.classSubjects : subjectsSharingValue(subject);
  const declarations = siblings.flatMap(declarationsOn).filter(({ use }) => use.index === index);
  const textOf = (name: string): string | undefined => {
    const data = declarations.find(({ use }) => use.name === name)?.use.data;
    return Array.isArray(data) && typeof data[0] === 'string' ? data[0] : undefined;
  };
  return { name: textOf('Name'), purpose: textOf('Purpose'), unit: textOf('Unit') };
}

function toRow(declaration: DeclarationRecord): Row {
  const { use, subject, handler, type } = declaration;
  const { file = null, line = null } = locate(use);
  return {
    package: String(subject.package),
    symbol: String(subject.symbol),
    attribute: use.name,
    data: toJsonValue(use.data),
    phases: (Object.keys(handler.phases) as Phase[]).filter((phase) => handler.phases[phase]),
    file: file && isAbsolute(file) ? relative(START_FOLDER, file) : file,
    line,
    type,
    kind: kindOfDeclaration(declaration),
    index: use.index,
    static: subject.static,
    description: descriptionOf(declaration),
  };
}

export function toRows(declarations: DeclarationRecord[]): Row[] {
  return declarations.sort(inDispatchOrder).map(toRow);
}

export function shortPath(file: string): string {
  return file.startsWith(PREFIX) ? file.slice(PREFIX.length) : file;
}

/** Shortens the `file:line` that a message starts with, and any `(file:line)` in it. */
export function withShortPaths(message: string): string {
  return shortPath(message).replace(/(?<= \()[^\n]*?:\d+(?=\))/g, shortPath);
}
