// Under `declaration`, each of these has a type that the compiler must be able to name.
import * as api from 'attribute-handlers';
import * as handlers from 'attribute-handlers/handlers';
import * as sessions from 'attribute-handlers/session';
import { z } from 'zod';

export const Route = api.ATTR(
  { name: 'Route', types: ['CODE'], data: z.tuple([z.string()]) },
  () => {},
);
export const Any = api.ATTR('BEGIN', function Any() {});
export const Wider = Route.handle({ types: ['ARRAY'] }, () => {});
export const Logged = api.wrap({ name: 'Logged' }, () => ({}));

export const all = () => Route.declarations();
export const firstOfAny = () => Any.declarations()[0];
export const referents = () => Any.declarations().map(({ referent }) => referent);
export const symbols = () => Any.declarations().map(({ symbol }) => symbol);
export const { get, has, declarations } = Route;
export const define = <Type extends api.TypeName, S extends api.Schema>(type: Type, data: S) =>
  api.ATTR({ name: 'Generic', types: [type], data }, () => {});
export const defineWrap = <S extends api.Schema>(data: S) =>
  api.wrap({ name: 'Generic', data }, () => ({}));
export const Get = api.compose((path: string) => [Route(path), Any()]);
export const From = api.ATTR({ name: 'From', types: ['PARAM'], phases: [] });
export const parameters = () => From.declarations();
export const use = Route('/');
export const listen = (event: api.AttributeEvent<'CODE'>) => ({ event, copy: { ...event } });
export const classOf = (pkg: api.Package) => pkg.class;

class Counter {
  constructor(readonly start: number) {}
  get() {}
}
export const ties = api.autotie({ Counter });
export const tiesByReference = api.autotieref({ Counter });
export const box = api.scalar(1);
export const traps = api.tied(box);
export const call = traps?.call;
export const found = api.attributesOf(box);
export const symbol = api.findsym(api.MAIN, box);
export const type = api.reftype(box);
export const dispatcher = api.createDispatcher();

export const { Env, Memoize, OnInit, Validate, Watch } = handlers;
export const watching = () => Watch.declarations();
export const tags = handlers.talisman(api.MAIN, 'Fast');
export const typedTags = handlers.talisman(api.MAIN, { Info: z.object({ since: z.number() }) });

export const { Event, Recurring, kernel } = sessions;
export const session = () => sessions.wireNewSession({});
export const states = () => sessions.inlineStates({});

export const Retry = api.ATTR({
  name: 'Retry',
  phases: [],
  target: api.shape<() => Promise<void>>(),
});
export const retry = Retry();
export const carried = api.shape<string>();
export const Narrow = api.compose(<Input>(_sample: Input) =>
  api.only(api.shape<(input: Input) => void>(), retry),
);
export const Either = Retry.handle(
  { types: ['FIELD'], instance: api.shape<{ id: 1 }>() },
  () => {},
);
export const port = handlers.Env('PORT', z.coerce.number());
export const lock = handlers.Locked();
export const readyMade = [handlers.Env, handlers.Locked, handlers.Validate] as const;
export const namedLock = handlers.Locked('money');
export const Checked = api.compose(<S extends z.ZodType>(schema: S) => handlers.Validate(schema));
export const narrowLock = api.only(api.shape<() => Promise<void>>(), lock);

export const copyOfAttribute = { ...Route };
export const defineByText = <Text extends string>(text: Text) => api.ATTR(text, () => {});
export function defineShaped<Target>(target: api.Shape<Target>) {
  const Shaped = api.ATTR({ name: 'Shaped', target }, () => {});
  return { Shaped, use: Shaped(), all: Shaped.declarations() };
}

export const Timed = api.around({ name: 'Timed' }, ({ proceed }) => proceed());
export const Awaited = api.around({ name: 'Awaited' }, async ({ proceed }) => proceed());
export const Typed = api.around(
  { name: 'Typed', target: api.shape<(id: string) => number>(), instance: api.shape<{ id: 1 }>() },
  ({ proceed }) => proceed(),
);
export const aroundUses = [Timed(), Awaited(), Typed()] as const;
export const AwaitedTwice = api.compose(() => [Awaited(), Awaited()]);
