import { attach, scalar } from 'attribute-handlers';
import { batch, type Change, Watch } from 'attribute-handlers/handlers';

export const result: number = batch(() => 1);
// @ts-expect-error: the function gets no arguments
batch((n: number) => n);

export class Form {
  @Watch((changes, event) => [changes[0]?.path, event.symbol], { grouped: true }) accessor n = 1;
  @Watch(({ path }) => path, { grouped: false }) accessor list = [1];
  @Watch(({ path }) => path, {}) accessor text = '';
}
export const state: { n: number } = Watch(({ length }) => length, { grouped: true })({ n: 1 });
attach(
  scalar(1),
  Watch(({ length }) => length, { grouped: true }),
);

// @ts-expect-error: a grouped listener gets a list
Watch((change: Change) => change, { grouped: true });
// @ts-expect-error: any other gets one change
Watch((changes: Change[]) => changes);
// @ts-expect-error: there is no such option
Watch(() => {}, { group: true });

type Listener = Parameters<typeof Watch>[0];
export const listener: Listener = ({ path }) => path;
export const data: [Listener] | undefined = Watch.get(state);
