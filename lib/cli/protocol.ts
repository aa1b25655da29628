// What the command asks of the process that loads the user's files, and what it gets back.
import type { AnyType, Kind, Phase } from '../core/types/model.js';

export const NEEDS_TSX = 'TypeScript files load through tsx. Install it: npm install -D tsx';

export interface Request {
  command: 'check' | 'list';
  /** Real, absolute paths. */
  files: string[];
  skip: string[];
  timeoutSeconds: number;
  /** A file, because the loaded modules may write anything to the standard streams. */
  reportFile: string;
}

export interface Problem {
  /** `fault` is the program's attributes being wrong; `unloadable` is not getting to see them. */
  severity: 'fault' | 'unloadable';
  text: string;
}

export interface Row {
  package: string;
  symbol: string;
  attribute: string;
  data: unknown;
  phases: Phase[];
  file: string | null;
  line: number | null;
  type: AnyType;
  kind: Kind | 'parameter';
  index: number | undefined;
  static: boolean;
  description: { name?: string; purpose?: string; unit?: string };
}

export interface Report {
  problems: Problem[];
  rows: Row[];
  declarationCount: number;
}
