// The same ground by plain calls, for code without decorator syntax.
import { ATTR, attach, attachMembers, attrs, packageOf, run } from 'attribute-handlers';
import { ReadOnly, Watch } from 'attribute-handlers/handlers';
import { Event, kernel, wireNewSession } from 'attribute-handlers/session';

declare const LINE: number;

const log: string[] = [];
const places: boolean[] = [];

class Parent {
  method(): void {}
  static make(): void {}
}
class Child extends Parent {
  shout(): void {}
}

const Step = ATTR({ name: 'Step', package: Parent, phases: ['check', 'end'] }, (event) => {
  const [position, line] = event.data;
  log.push(`${event.phase} ${position} ${event.package === packageOf(Parent)}`);
  if (line) places.push(event.line === line && !!event.file?.endsWith('plain.ts'));
});
attachMembers(Parent, { make: Step(2, LINE), method: Step(1, LINE) });
attachMembers(Child, { shout: attrs('Step(3)') });

const urls = [new URL('http://localhost/')];
const watched = attach(
  { map: new Map<string, number>(), urls },
  Watch(({ path }) => log.push(path.join('.'))),
);

run(async () => {
  watched.map.set('a', 1);
  for (const url of watched.urls) url.hash = 'top';
  log.push(`inherits ${Step.has(Child, 'method')}`, ReadOnly()(new Date(0)).toISOString());
  wireNewSession({ ping: Event()(() => log.push('ping')) }).yield('ping');
  await kernel.run();
}).then(() => {
  const results = { 'plain calls': log, 'plain file and line': places.every(Boolean) };
  console.log(`RESULTS ${JSON.stringify(results)}`);
});
