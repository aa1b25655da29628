import { type AnyFunction, ATTR, attach, run, type Scalar, scalar } from 'attribute-handlers';
import { z } from 'zod';
import { Any, Route, typeOf } from './attributes.js';

const Port = ATTR(
  { name: 'Port', types: ['CODE'], data: z.tuple([z.string().transform(Number)]) },
  ({ data, referent }) => {
    typeOf(data).is<[number]>(true);
    typeOf(referent).is<AnyFunction>(true);
  },
);
Port('80');
// @ts-expect-error the argument has the schema's input type
Port(80);
// @ts-expect-error an argument is missing
Port();
// @ts-expect-error an argument too many
Port('80', '81');
typeOf(Port.get(class {}, 'method')).is<[number] | undefined>(true);
typeOf(Port.declarations()[0]?.data).is<[number] | undefined>(true);

ATTR({ name: 'Var', types: ['VAR'] }, (event) => {
  typeOf(event.data).is<unknown[]>(true);
  if (event.type === 'ARRAY') typeOf(event.referent).is<unknown[]>(true);
  if (event.type === 'SCALAR') typeOf(event.referent).is<Scalar>(true);
});

const Loud = ATTR('SCALAR,BEGIN,RAWDATA', function Loud({ data, referent }) {
  typeOf(data).is<string>(true);
  typeOf(referent).is<Scalar>(true);
});
attach(scalar(1), Loud('text'));
// @ts-expect-error a raw attribute takes a string
Loud(1);
// @ts-expect-error it is for scalars
attach([], Loud());

const Wider = Route.handle({ types: ['ARRAY'], data: z.tuple([z.number()]) }, ({ data }) => {
  typeOf(data).is<[number]>(true);
});
Wider(1)([]);
Wider('/')(() => {});
// @ts-expect-error neither handler takes an object
Wider(1)({ a: 1 });

// @ts-expect-error no such type
ATTR({ name: 'Bad', types: ['METHOD'] }, () => {});
// @ts-expect-error no such phase
ATTR({ name: 'Bad', phases: ['start'] }, () => {});
// @ts-expect-error no such option
ATTR({ name: 'Bad', phase: ['check'] }, () => {});

typeOf(Route('/')((id: number) => `${id}`)).is<(id: number) => string>(true);
typeOf(attach([1], [Any(), Any(1)])).is<number[]>(true);
typeOf(attach(scalar(0), Any()).value).is<number>(true);
typeOf(await run(async () => 'done')).is<string>(true);
