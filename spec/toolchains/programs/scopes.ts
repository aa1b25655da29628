// `await using` ends a scope, and one that is left open ends with the program.
import { run, start } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';

const log: string[] = [];

function open(name: string): string {
  OnInit()(async () => {
    log.push(`open ${name}`);
    return async () => log.push(`close ${name}`);
  });
  return name;
}

async function handleRequest(): Promise<void> {
  await using scope = await start(() => open('request'));
  log.push(`use ${scope.value}`);
}

await run(async () => {
  await start(() => open('tenant'));
  await handleRequest();
  log.push('answered');
});
console.log(`RESULTS ${JSON.stringify({ scopes: log })}`);
