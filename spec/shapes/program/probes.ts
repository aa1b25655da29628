// What the shapes report to.
import { wrap } from 'attribute-handlers';

export const instances: object[] = [];
export const started: object[] = [];

export const PassThrough = wrap({ name: 'PassThrough', types: ['CLASS'] }, () => ({}));

export function made<Instance extends object>(instance: Instance): Instance {
  instances.push(instance);
  return instance;
}

export function thrown(action: () => unknown): string {
  try {
    action();
    return 'nothing';
  } catch (error) {
    return (error as Error).name;
  }
}
