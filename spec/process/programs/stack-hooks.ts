import { ATTR } from 'attribute-handlers';

const formatWith = (hook) => Object.assign(Error, { prepareStackTrace: hook });

const scenarios = {
  readsMessage: () =>
    formatWith((error, frames) => [error.message.trim(), ...frames].join('\n    at ')),
  returnsCallSites: () => formatWith((_error, frames) => frames),
  throws: () => formatWith((error) => error.details.text),
  freezesError: () => Object.freeze(Error),
};

scenarios[process.argv[2]]();
try {
  ATTR({ name: 'Tag', phases: [] })()(1);
} catch (error) {
  console.log(error.code, error.file);
}
