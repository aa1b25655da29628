import { wrap } from 'attribute-handlers';

/** A wrap that passes everything through, and logs reads, writes and calls under its name. */
export function logging(options = {}, log = []) {
  const events = [];
  const name = options.name ?? 'Logged';
  const note = (text) => log.push(options.name ? `${name} ${text}` : text);
  const Logged = wrap({ name, ...options }, (event) => {
    events.push(event);
    return {
      set(target, key, value, receiver) {
        note(`set ${String(key)}`);
        return Reflect.set(target, key, value, receiver);
      },
      apply(target, self, args) {
        note(`apply ${args}`);
        return Reflect.apply(target, self, args);
      },
    };
  });
  return { Logged, log, events };
}

/** A class with one accessor, whose `logging` wrap is lazy. */
export function lazyModel(options = {}) {
  const { Logged, log, events } = logging({ lazy: true, ...options });
  class Model {
    @Logged('data') accessor count = 0;
  }
  return { Model, Logged, log, events };
}

const passCall = { call: (_target, _key, _args, proceed) => proceed() };
const Shallow = wrap({ name: 'Shallow' }, () => ({}));
export const Deep = wrap({ name: 'Deep', deep: true }, () => ({}));
const Calling = wrap({ name: 'Calling' }, () => passCall);
const Reflecting = wrap({ name: 'Reflecting', deep: true }, () => ({
  ...passCall,
  ...Object.fromEntries(Object.getOwnPropertyNames(Reflect).map((trap) => [trap, Reflect[trap]])),
}));

/** Ways to wrap a value that should make no difference to it. */
export const PASS_THROUGHS = {
  shallow: (value) => Shallow()(value),
  deep: (value) => Deep()(value),
  calling: (value) => Calling()(value),
  reflecting: (value) => Reflecting()(value),
  stacked: (value) => Deep()(Shallow()(Reflecting()(value))),
};
