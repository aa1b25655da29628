// Without the types of Node or the DOM, a library's declarations have to spell out a signal.
import { type AttributeEvent, run, type StartOptions, start } from 'attribute-handlers';
import type { Change } from 'attribute-handlers/handlers';

export const copy = (event: AttributeEvent<'CODE'>) => ({ ...event });
export const signalOf = (event: AttributeEvent) => event.signal;
export const options = (given: StartOptions) => ({ ...given });
export const scope = async () => ({ ...(await start(() => 1)) });
export const running = () => run((signal) => signal, { abortable: true });
export const change = (given: Change) => ({ ...given });
