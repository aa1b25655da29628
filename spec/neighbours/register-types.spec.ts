// `register` alone on a Node that strips types: what stripping would break is compiled.
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { mustExecute, ROOT } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';

const NODE_22 = join(ROOT, 'spec/neighbours/node_modules/node-22/bin/node');
const HEAD = `import { Memoize } from 'attribute-handlers/handlers';
const one = Memoize()(() => 1);
`;
const MODELS = 'export interface User {}\nexport class Team {}\nexport const tables = { User: 1 };';

async function printedBy(source) {
  const cwd = linkedProject({ 'main.ts': HEAD + source, 'models.ts': MODELS });
  const args = ['--import', 'attribute-handlers/register', 'main.ts'];
  return (await mustExecute(NODE_22, args, { cwd })).lines;
}

const IMPORT = "import { tables, User } from './models.ts';\nlet user: User;";
const WITHOUT_TYPE_KEYWORD = {
  'in an export list': 'interface Options {}\nexport { one, Options };\nconsole.log(one());',
  'as the default export': 'type Options = {};\nexport default Options;\nconsole.log(one());',
  'in an import, beside a property of its name': `${IMPORT}\nconsole.log(tables.User);`,
  'in an import, beside a local of its name': `${IMPORT}\n{ const { User } = tables; console.log(User); }`,
};

for (const [title, source] of Object.entries(WITHOUT_TYPE_KEYWORD)) {
  test(`a type without \`type\` is dropped ${title}`, async () => {
    assert.equal(await printedBy(source), ['1']);
  });
}

test('names that are both types and values need no compiler', async () => {
  const job = 'function job() { const inner = () => 1; }';
  const lines = await printedBy(`import { Team } from './models.ts';
    class Club {}
    var League = 1;
    type League = [Team, Club];
    export { Club, League, Team };
    export default Club;
    ${job}
    console.log(String(job));`);
  assert.equal(lines, [job]);
});

test.run();
