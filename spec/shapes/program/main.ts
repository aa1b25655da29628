// Runs the modules that are named in the arguments, one after another, and prints what each showed.
import { check, dispose, init, reset, unwrap } from 'attribute-handlers';
import { Deprecated, OnInit } from 'attribute-handlers/handlers';
import { instances, PassThrough, started } from './probes.js';

let warnings = 0;
console.warn = () => void warnings++;

let advice: string[] = [];
console.error = (text: string) => {
  if (text.includes('or use the plug-in')) advice.push(text);
};

async function observe(name: string): Promise<object> {
  const { default: run } = await import(`./${name}.js`);
  await check();
  const seen = await run();
  await init();
  return {
    seen,
    made: instances.length,
    started: started.map((each) => instances.map(unwrap).indexOf(unwrap(each))),
    wrapped: instances.filter((each) => unwrap(each) !== each).length,
    warnings,
  };
}

const results: Record<string, object> = {};
for (const name of process.argv.slice(2)) {
  advice = [];
  const result = await observe(name).catch((error) => ({ crash: String(error) }));
  results[name] = { ...result, advice };
  const uses = [OnInit.declarations(), PassThrough.declarations(), Deprecated.declarations()];
  for (const use of uses.flat()) await dispose(use.package);
  await reset();
  instances.length = started.length = warnings = 0;
}
console.log(JSON.stringify(results));
