/** For each program, what each of its checks must report. */
export const EXPECTED = {
  decorators: {
    phases: ['declare', 'check', 'init', 'end'],
    order: [1, 2, 3, 4, 5, 6, 7, 8],
    package: [...Array(7).fill('Parent'), 'Child', 'true'],
    inheritance: [8, 4],
    'text lists': [['shout', [1, 2, 3, 'a', 'b']]],
    wrap: ['account.balance', 'list.0'],
    'own name': ['account.balance'],
    'file and line': true,
  },
  accessors: { accessor: [1, [2, 3], 3, 'refused'] },
  fields: { fields: ['low', 'top', 'private'], 'private detection': 1 },
  instances: { instances: ['watched', 'db', 'db', 'server'], parameters: [null, ['query']] },
  newest: { 'set operations': [3, true, true, true], Temporal: true },
  signal: { 'end on signal': true },
  crash: { 'end on crash': true },
  scopes: {
    scopes: [
      'open tenant',
      'open request',
      'use request',
      'close request',
      'answered',
      'close tenant',
    ],
  },
  plain: {
    'plain calls': [
      ...['check 1 true', 'check 2 true', 'check 3 false'],
      ...['map', 'urls.0.hash', 'inherits true', '1970-01-01T00:00:00.000Z', 'ping'],
      ...['end 3 false', 'end 2 true', 'end 1 true'],
    ],
    'plain file and line': true,
  },
};

export const PROGRAMS_OF = {
  standard: ['decorators', 'accessors', 'instances', 'fields', 'plain'],
  legacy: ['decorators', 'accessors', 'instances', 'plain'],
  none: ['plain'],
};
