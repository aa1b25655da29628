import { ATTR, type Attribute, compose } from 'attribute-handlers';

// Without it, no line can come from the stack.
Error.captureStackTrace = () => {};

export const trace: string[] = [];
export const files = new Set<string | undefined>();

/** Its argument is the line that it must report. */
export const Step: Attribute = ATTR({ name: 'Step' }, (event) => {
  const off = event.line === event.data[0] ? '' : ` at ${event.line}, not ${event.data[0]}`;
  trace.push(`${event.package.name}.${String(event.symbol)}${off}`);
  files.add(event.file);
});

export const Short = compose((line: number) => Step(line));
