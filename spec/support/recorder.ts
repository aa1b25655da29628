import { ATTR, createDispatcher } from 'attribute-handlers';

export const ALL_PHASES = ['declare', 'check', 'init', 'end'];

/** An attribute `Note` on a dispatcher of its own, which keeps each event and then calls `act`. */
export function recorder(options = {}, act = (_event) => {}) {
  const dispatcher = options.dispatcher ?? createDispatcher();
  const events = [];
  const Note = ATTR({ name: 'Note', dispatcher, ...options }, (event) => {
    events.push(event);
    return act(event);
  });
  const symbols = () => events.map(({ symbol }) => symbol);
  const log = () => events.map(({ phase, data }) => `${phase} ${data}`);
  return { Note, events, symbols, log, dispatcher, ...dispatcher };
}

export function tag(name = 'Tag', options = {}) {
  return ATTR({ name, phases: [], ...options });
}
