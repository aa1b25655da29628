// Writes the programs that call decorated methods. Each decorator counts the call, and then makes it.
import { writeFiles } from '../support/processes.js';
import { compile } from './compile.js';

const DECORATORS = {
  hand: `
    function Counted() {
      return (_prototype, _key, descriptor) => {
        const method = descriptor.value;
        descriptor.value = function (...args) {
          counted++;
          return method.apply(this, args);
        };
      };
    }`,
  ours: `
    import { around } from 'attribute-handlers';
    const Counted = around({ name: 'Counted' }, ({ proceed }) => {
      counted++;
      return proceed();
    });`,
  aspectjs: `
    import { AnnotationFactory, AnnotationKind } from '@aspectjs/common';
    import { Around, Aspect, getWeaver, on } from '@aspectjs/core';
    const Counted = new AnnotationFactory('bench').create(AnnotationKind.METHOD, 'Counted');
    @Aspect()
    class Counting {
      @Around(on.methods.withAnnotations(Counted))
      count(_context, proceed, args) {
        counted++;
        return proceed(...args);
      }
    }
    getWeaver().enable(new Counting());`,
};

/** Each call site has a class of its own, as the services of a program do. */
function programOf({ library, sites, isAsync, isOnClass }) {
  const each = (line) => Array.from({ length: sites }, (_, site) => line(site)).join('\n');
  const [async, wait] = isAsync ? ['async', 'await'] : ['', ''];
  const [onClass, onMethod] = isOnClass ? ['@Counted()', ''] : ['', '@Counted()'];
  const calls = library === 'aspectjs' ? 20_000 : isAsync ? 2_000_000 : 20_000_000;
  return `
    import { measure } from './measure.js';
    let counted = 0;
    ${DECORATORS[library]}
    ${each(
      (site) => `
        ${onClass} class Service${site} {
          step = 1;
          ${onMethod} ${async} add(total) { return total + this.step; }
        }
        const service${site} = new Service${site}();`,
    )}
    ${async} function callAll(calls) {
      let total = 0;
      for (let done = 0; done < calls; done += ${sites}) {
        ${each((site) => `total = ${wait} service${site}.add(total);`)}
      }
      return total;
    }
    await measure(${calls}, async (calls) => {
      counted = 0;
      const total = await callAll(calls);
      return Math.min(total, counted);
    });`;
}

/** Compiles each of the named programs to `around-<name>.js`, with legacy decorators, which AspectJS needs. */
export async function compileAround(folder, programs) {
  const files = Object.entries(programs).map(([name, each]) => [
    `around-${name}.ts`,
    programOf(each),
  ]);
  writeFiles(folder, Object.fromEntries(files));
  await compile(
    folder,
    files.map(([file]) => file),
    { isStandard: false },
  );
}
