import { isAbsolute, relative } from 'node:path';
import { locate } from '../location/site.js';
import { declarationsOn, inDispatchOrder, kindOfDeclaration } from '../registry/declarations.js';
import type { DeclarationRecord } from '../registry/records.js';
import { peersOf } from '../registry/subjects.js';
import type { Phase } from '../types/model.js';
import { toJsonValue } from './json-value.js';
import type { Row } from './protocol.js';
import { START_FOLDER } from './short-paths.js';

function descriptionOf({ subject, use: { index } }: DeclarationRecord): Row['description'] {
  const siblings = subject.kind === 'class' ? subject.package.classSubjects : peersOf(subject);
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
