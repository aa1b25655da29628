// The request that the command sends to its child process (`inspector.ts`), and the report that
// comes back.
import type { AnyType, Kind, Phase } from '../core/types/model.js';

export const NEEDS_TSX = 'TypeScript files load through tsx. Install it: npm install -D tsx';

export interface Request {
  command: 'check' | 'list';
  /** Real, absolute paths. */
  files: string[];
  skip: string[];
  timeoutSeconds: number;
  /** The report goes in a file, because loaded modules may write anything to stdout and stderr. */
  reportFile: string;
}

export interface Problem {
  /** `fault`: the program's attributes are wrong. `unloadable`: a file could not be inspected. */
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
