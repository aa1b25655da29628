// Measures the built package beside its peers, and prints the figures of docs/speed.md.
// Arguments pick groups, by their names in `GROUPS`.
import { cpSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { bundle, runWith } from '../support/bundles.js';
import { mustExecute, ROOT } from '../support/processes.js';
import { link, linkedProject } from '../support/projects.js';
import { compileAround } from './around.js';
import { compile } from './compile.js';
import { compileDeclaring } from './declaring.js';

const ROUNDS = Number(process.env.ROUNDS ?? 21);

const folder = linkedProject();
const PEERS = [
  '@aspectjs',
  '@nestjs',
  'reflect-metadata',
  'awilix',
  'emittery',
  'on-change',
  'valtio',
  'memoize',
  'mobx',
];
for (const peer of PEERS) link(folder, peer, join(ROOT, 'spec/bench/node_modules', peer));
link(folder, 'esbuild', join(ROOT, 'node_modules/esbuild'));
cpSync(join(ROOT, 'spec/bench/cases'), folder, { recursive: true });

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs each command line in fresh processes, in turns, so that a noisy moment hits them alike. */
async function medians(commands) {
  const samples = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, line] of Object.entries(commands)) {
      const { stdout } = await mustExecute(process.execPath, ['--expose-gc', ...line.split(' ')], {
        cwd: folder,
      });
      samples[name].push(JSON.parse(stdout));
    }
  }
  return (name, figure = 'time') => median(samples[name].map((sample) => sample[figure]));
}

/** As `medians`, for one program whose first argument is each of `variants`. */
function mediansOf(program, variants, ...rest) {
  return medians(
    Object.fromEntries(variants.map((each) => [each, [program, each, ...rest].join(' ')])),
  );
}

function show(value, unit) {
  return `${value.toLocaleString('en-US', { maximumFractionDigits: value < 100 ? 1 : 0 })} ${unit}`;
}

function row(work, unit, ours, peer, peerValue) {
  const quotient = ours / peerValue;
  const ratio = quotient < 0.005 ? quotient.toPrecision(1) : quotient.toFixed(2);
  console.log(`| ${work} | ${show(ours, unit)} | ${peer}: ${show(peerValue, unit)} | ${ratio} |`);
}

const GROUPS = {
  async declare() {
    const variants = ['ours', 'nest', 'reflect', 'bare', 'located', 'undecorated'];
    const programs = {
      ...Object.fromEntries(variants.map((variant) => [variant, { variant }])),
      besideNest: { variant: 'ours', preamble: "import '@nestjs/common'; import '@nestjs/core';" },
      standard: { variant: 'ours', isStandard: true },
      bareStandard: { variant: 'bareStandard', isStandard: true },
      plugged: { variant: 'ours', hasPlugIn: true },
      pluggedReading: { variant: 'reading', hasPlugIn: true },
      many: { variant: 'ours', classCount: 1000 },
      one: { variant: 'ours', classCount: 1, methodCount: 100_000 },
    };
    await compileDeclaring(folder, programs);
    const of = await medians(
      Object.fromEntries(Object.keys(programs).map((name) => [name, `${name}.js`])),
    );
    const besideNest = (work, name) => row(work, 'ns', of(name), 'NestJS', of('nest'));
    besideNest('declare and handle, 10,000 methods', 'ours');
    row('', 'ns', of('ours'), 'reflect-metadata', of('reflect'));
    row('', 'ns', of('ours'), 'bare decorator', of('bare'));
    row('', 'ns', of('ours'), 'bare, with a location', of('located'));
    besideNest('the same, in a process that has NestJS loaded', 'besideNest');
    besideNest('the same, with standard decorators', 'standard');
    row('', 'ns', of('standard'), 'bare standard decorator', of('bareStandard'));
    besideNest('the same, with the plug-in', 'plugged');
    besideNest('with the plug-in, reading `file` and `line`', 'pluggedReading');
    row('100,000, in 1,000 classes', 'ns', of('many'), 'ours at 10,000', of('ours'));
    row('100,000, in one class', 'ns', of('one'), 'ours at 10,000', of('ours'));

    const kept = (name) => of(name, 'bytes') - of('undecorated', 'bytes');
    row('memory kept per declaration', 'B', kept('ours'), 'NestJS', kept('nest'));
  },
  async transform() {
    for (const [file, title] of [
      ['usual', 'a file with 20 uses'],
      ['none', 'a file without attributes'],
    ]) {
      const of = await mediansOf('transform.js', ['ours', 'esbuild'], file);
      row(
        `the plug-in on ${title}`,
        'µs',
        of('ours') / 1000,
        "esbuild's `transform`",
        of('esbuild') / 1000,
      );
    }
  },
  async instances() {
    const lines = [
      'churn 1000',
      'churn 100000',
      'instances 1000',
      'instances 10000',
      'packages 1000',
      'packages 10000',
    ];
    const of = await medians(
      Object.fromEntries(lines.map((line) => [line, `instances.js ${line}`])),
    );
    const heap = (line) => of(line, 'bytes') / 1000;
    row(
      'heap after making and disposing 100,000 instances',
      'kB',
      heap('churn 100000'),
      'after 1,000',
      heap('churn 1000'),
    );
    for (const what of ['instances', 'packages']) {
      row(
        `dispose one of 10,000 ${what}`,
        'ns',
        of(`${what} 10000`),
        'of 1,000',
        of(`${what} 1000`),
      );
    }
  },
  async classes() {
    await compile(folder, ['plain-method.ts', 'watched-accessor.ts'], { isStandard: true });
    for (const [lineage, title] of [
      ['class', 'a plain method, over 10,000 instances of a class'],
      ['subclass', 'the same, of a subclass of one'],
    ]) {
      const of = await mediansOf('plain-method.js', ['plain', 'hooked', 'deprecated'], lineage);
      row(`${title} with a hook`, 'ns', of('hooked'), 'without it', of('plain'));
      row('the same, with `Deprecated`', 'ns', of('deprecated'), 'without it', of('plain'));
    }
    for (const [content, title] of [
      ['primitive', 'a number'],
      ['array', 'an array'],
      ['object', 'an object'],
    ]) {
      const of = await mediansOf('watched-accessor.js', ['ours', 'mobx'], content);
      row(`\`new\`, with ${title} in a \`Watch\` accessor`, 'ns', of('ours'), 'MobX', of('mobx'));
      row('memory kept per instance', 'B', of('ours', 'bytes'), 'MobX', of('mobx', 'bytes'));
    }
    const written = await mediansOf(
      'watched-accessor.js',
      ['ours', 'mobx'],
      'primitive',
      'written',
    );
    row('`new` with a number, and one write', 'ns', written('ours'), 'MobX', written('mobx'));
    row(
      'memory kept per instance',
      'B',
      written('ours', 'bytes'),
      'MobX',
      written('mobx', 'bytes'),
    );
  },
  async scopes() {
    const of = await mediansOf('scopes.js', ['ours', 'nest', 'awilix']);
    row(
      '`start` and `end`, one hooked instance',
      'ns',
      of('ours'),
      'NestJS, a request scope',
      of('nest'),
    );
    row('', 'ns', of('ours'), 'awilix, a scope with a disposer', of('awilix'));

    const after = await mediansOf('scopes.js ours', [1000, 100_000, 300_000]);
    const heap = (count) => after(count, 'bytes') / 1000;
    row('heap after 100,000 scopes', 'kB', heap(100_000), 'after 1,000', heap(1000));
    row('heap after 300,000', 'kB', heap(300_000), 'after 100,000', heap(100_000));
  },
  async 'look-up'() {
    for (const [depth, title] of [
      [0, 'own'],
      [3, 'three classes up'],
    ]) {
      const lines = ['ours', 'instance', 'reflect'].map((name) => [
        name,
        `look-up.js ${name} ${depth}`,
      ]);
      const of = await medians(Object.fromEntries(lines));
      row(`\`get\`, ${title}`, 'ns', of('ours'), '`Reflect.getMetadata`', of('reflect'));
      row('the same by instance', 'ns', of('instance'), '`Reflect.getMetadata`', of('reflect'));
    }
  },
  async around() {
    for (const [title, work] of [
      ['`around`, a call from one site', { sites: 1 }],
      ['`around`, from 50 sites', { sites: 50 }],
      ['`around`, an async call from one site', { sites: 1, isAsync: true }],
      ['`around`, async from 50 sites', { sites: 50, isAsync: true }],
    ]) {
      const programs = {
        ours: { ...work, library: 'ours' },
        onClass: { ...work, library: 'ours', isOnClass: true },
        hand: { ...work, library: 'hand' },
        aspectjs: { ...work, library: 'aspectjs' },
      };
      await compileAround(folder, programs);
      const of = await medians(
        Object.fromEntries(Object.keys(programs).map((name) => [name, `around-${name}.js`])),
      );
      row(title, 'ns', of('ours'), 'hand-written decorator', of('hand'));
      row('', 'ns', of('ours'), 'AspectJS', of('aspectjs'));
      row('the same, put on the class', 'ns', of('onClass'), 'hand-written decorator', of('hand'));
    }
  },
  async proxy() {
    const lines = ['hand', 'ours', 'deep', 'validate'].map((name) => [name, `proxy.js ${name}`]);
    const onInstances = {
      handInstance: 'proxy.js hand instance',
      instance: 'proxy.js ours instance',
    };
    const of = await medians({ ...Object.fromEntries(lines), ...onInstances });
    row('wrapped read and write, object', 'ns', of('ours'), 'hand-written Proxy', of('hand'));
    row('the same, class instance', 'ns', of('instance'), 'hand-written Proxy', of('handInstance'));
    row('the same, with `deep`', 'ns', of('deep'), 'hand-written Proxy', of('hand'));
    row('`Validate`, one field', 'ns', of('validate'), 'hand-written Proxy', of('hand'));
  },
  async watch() {
    const works = {
      flat: 'a flat write',
      deep: 'a write three levels down',
      fill: 'filling a Map of 1,000',
    };
    for (const [work, title] of Object.entries(works)) {
      const of = await mediansOf('watch.js', ['ours', 'onChange', 'valtio'], work);
      row(`\`Watch\`, ${title}`, 'ns', of('ours'), 'on-change', of('onChange'));
      row('', 'ns', of('ours'), 'valtio', of('valtio'));
    }
  },
  async batch() {
    const of = await mediansOf('batch.js', ['ours', 'mobx']);
    row('`batch`, editing one of 5,000 validated rows', 'ns', of('ours'), 'MobX', of('mobx'));
    const at = await mediansOf('batch.js ours', [5000, 50_000, 500_000]);
    row('the same among 50,000', 'ns', at(50_000), 'at a tenth', at(5000));
    row('the same among 500,000', 'ns', at(500_000), 'at a tenth', at(50_000));
    const unchecked = await mediansOf('batch.js unchecked', [5000, 50_000]);
    row('among 50,000, with `z.any()`', 'ns', unchecked(50_000), 'at a tenth', unchecked(5000));
    const ofMobx = await mediansOf('batch.js mobx', [5000, 50_000]);
    row('MobX among 50,000', 'ns', ofMobx(50_000), 'at a tenth', ofMobx(5000));
  },
  async memoize() {
    const of = await mediansOf('memoize.js', ['ours', 'memoize']);
    row('`Memoize`, a hit', 'ns', of('ours'), 'memoize', of('memoize'));
  },
  async growth() {
    const works = [
      ['map', 'fill a watched Map, at 10,000', 1000, 10_000],
      ['set', 'fill a watched Set, at 10,000', 1000, 10_000],
      ['buffer', 'write to a watched Buffer, at 1,000,000 bytes', 100_000, 1_000_000],
      ['cycle', 'walk and write a watched cycle, at 20,000 steps', 2000, 20_000],
      [
        'tree',
        'write to a child that points at its twice-watched parent, among 10,000',
        1000,
        10_000,
      ],
      ['miss', '`Memoize`, a miss, at `max` 100,000', 10_000, 100_000],
    ];
    for (const [work, title, small, large] of works) {
      const of = await mediansOf(`growth.js ${work}`, [small, large]);
      row(title, 'ns', of(large), 'at a tenth', of(small));
    }
    for (const size of [1000, 10_000]) {
      const of = await mediansOf('growth.js', ['search', 'plainSearch'], size);
      const title = `\`indexOf\` under \`ReadOnly\`, among ${size.toLocaleString('en-US')}`;
      row(title, 'ns', of('search'), 'plain array', of('plainSearch'));
    }
  },
  async events() {
    const of = await medians({
      ours: 'events.js ours',
      emittery: 'events.js emittery',
      node: 'events.js node',
    });
    row('session event, 100 in flight', 'ns', of('ours'), 'emittery', of('emittery'));
    row('', 'ns', of('ours'), 'EventEmitter', of('node'));
  },
  async timers() {
    const of = await mediansOf('timers.js', [5000, 50_000]);
    row('set a timer among 50,000 sessions', 'ns', of(50_000), 'among 5,000', of(5000));
  },
  async import() {
    const of = await medians({
      ours: 'import.js attribute-handlers',
      reflect: 'import.js reflect-metadata',
      handlers: 'import.js attribute-handlers/handlers',
      session: 'import.js attribute-handlers/session',
    });
    row('cold import of the core', 'ms', of('ours'), 'reflect-metadata', of('reflect'));
    for (const entry of ['handlers', 'session']) {
      row(`the same of \`/${entry}\`, with the core`, 'ms', of(entry), 'the core', of('ours'));
    }
  },
  async size() {
    const weigh = (source, platform) => bundle(folder, source, platform).gzipped / 1000;
    const core = "export { ATTR, Package, run } from 'attribute-handlers';";
    const reflect = weigh("import 'reflect-metadata';");
    row('`ATTR`, `Package` and `run` in a page', 'kB', weigh(core), 'reflect-metadata', reflect);
    row('the same for Node', 'kB', weigh(core, 'node'), 'reflect-metadata', reflect);
    for (const [name, peer, source] of [
      ['OnInit', 'awilix', "export { asClass, createContainer } from 'awilix';"],
      ['Memoize', 'memoize', "export { default } from 'memoize';"],
      ['Watch', 'MobX', "export { observable, observe } from 'mobx';"],
    ]) {
      row(`\`run\` and \`${name}\` in a page`, 'kB', weigh(runWith(name)), peer, weigh(source));
    }
  },
};

console.log(
  `Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}, medians of ${ROUNDS} processes\n`,
);
console.log('| Work | Ours | Beside | Ratio |\n|---|---|---|---|');
const picked = process.argv.slice(2);
for (const name of picked.length ? picked : Object.keys(GROUPS)) await GROUPS[name]();
