import { ATTR, check, compose, Package, reset } from 'attribute-handlers';
import { Env, OnInit, Unit } from 'attribute-handlers/handlers';
import { z } from 'zod';

const seen = {};
const number = z.coerce.number();
process.env.TTL = '60';

const Ttl = compose(() => [Env('TTL', number), Unit('s')]);
class Settings {
  @Env('TTL', number) static bare;
  @Env('TTL', number) static ttl = 1;
  @Ttl() static composed;
  @Env('TTL', number.transform(Array.of)) static list;
  @Env('TTL', number) static written; // is assigned
}
class Sub extends Settings {}
const Tag = ATTR({ name: 'Tag', phases: [] });
class Cache {
  @Tag(Settings.bare) find() {} // reads bare
}
seen['a field without a first value'] = Settings.bare;
seen['a field with one'] = Settings.ttl;
seen['through a subclass'] = Sub.ttl;
seen['as an argument of a decorator'] = Tag.get(Cache, 'find');
seen['through compose'] = Settings.composed; // reads composed
const { list } = Settings; // reads list
seen['an object is the same at each read'] = Array.isArray(list) && list === Settings.list;
Settings.written = 5;
seen['a written field'] = Settings.written;
Sub.ttl = 5;
seen['a write to a subclass'] = [Sub.ttl, Settings.ttl];

class Late {
  @Env('LATE', number) static late;
}

@Package()
class Hooked {
  @Env('TTL', number) static ttl;
  @Env('LATE', number) static late = 3;
  // This makes the wrapper class a plain subclass in both dialects.
  constructor() {
    this.isHooked = new.target;
  }
  @OnInit() open() {}
  read() {
    return this.constructor.ttl;
  }
}
@Package()
class Named {
  @Env('TTL', number) static ttl;
  @Env('LATE', number) static late = 3;
  @OnInit() open() {}
  read() {
    return Named.ttl;
  }
}
seen['in a class with hooks'] = [Hooked.ttl, new Hooked().read()];
seen['in a class with hooks that uses its name'] = [Named.ttl, new Named().read()];

const above = [];
const Ours = ATTR({ name: 'Ours', types: ['SCALAR'], phases: ['declare'] }, ({ referent }) => {
  above.push(referent.value);
});
function Foreign(holder, key) {
  if (typeof key === 'string') return void above.push(holder[key]);
  return (value) => {
    above.push(value);
    return value;
  };
}
class Stacked {
  @Foreign @Ours() @Env('TTL', number) static ttl = 1;
  @Env(
    'UNSET',
    number.default(() => Stacked.own),
  )
  static own = 7;
}
seen['a decorator above sees'] = above;
seen['a schema that reads its own field sees'] = [Stacked.own, Stacked.own];

class Sealed {
  @Env('TTL', number) static ttl;
}
Object.seal(Sealed);

seen['a variable that is not loaded yet'] = [
  Late.late, // reads late
  Hooked.late, // reads hooked
  Named.late, // reads named
];
process.env.LATE = '9';
await check();
seen['after check'] = [Settings.written, Hooked.ttl, Named.ttl, Stacked.ttl, Sealed.ttl];
seen['after check'].push(Stacked.own, Late.late, Hooked.late, Named.late);
seen['check leaves ordinary fields'] = [Settings, Hooked, Named].every(
  (owner) => Object.getOwnPropertyDescriptor(owner, 'ttl').writable,
);

process.env.TTL = '90';
await reset({ check: true });
seen['after a reset'] = [Settings.ttl, Hooked.ttl, new Named().read()];
await check();
seen['after the next check'] = [Settings.ttl, Hooked.ttl, new Named().read()];
Hooked.ttl = 2;
Named.ttl = 2;
seen['a later write to a class with hooks'] = [new Hooked().read(), new Named().read()];

await reset({ forget: true });
process.env.SECRET = 'hunter2';
class Bad {
  @Env('SECRET', number) static secret = 1;
  @Env('MISSING', number) static missing;
}
seen['a bad variable'] = Bad.secret;
const error = await check().catch((thrown) => thrown);
seen['check fails with'] = error.errors.map(({ code }) => code);
seen['the error shows the value'] = error.message.includes('hunter2');
console.log(JSON.stringify(seen));
