// An assignment copies a row that the schema changes. A write that is lost through that gets a warning.
import { attach, scalar } from 'attribute-handlers';
import { batch, snapshot, Validate, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { survivors, warningsOf } from '../support/expect.js';

const Line = z.object({ text: z.string().trim(), qty: z.number() });
const CHANGED = /copied-rows\.spec\.ts:\d+: \w+ stored a copy of an object that its schema/;
const IN_TWO_PLACES = /copied-rows\.spec\.ts:\d+: .* stored a copy for each of a row's two places/;

/** A row that was edited in place, and so was stored without being trimmed. */
function withUntrimmedRow(editor) {
  editor.lines[0].text = 'pen ';
  return editor;
}

test('a write to the copy of a selected row warns, once', async () => {
  class Editor {
    @Watch(() => {}) @Validate(z.array(Line)) accessor lines = [{ text: '', qty: 1 }];
    @Validate(Line.nullable()) accessor selected = null;
  }
  const editors = [new Editor(), new Editor()].map(withUntrimmedRow);
  const warnings = await warningsOf(() => {
    for (const editor of editors) {
      editor.selected = editor.lines[0];
      editor.selected.qty = 5;
    }
  });
  assert.is(warnings.length, 1);
  assert.match(warnings[0], CHANGED);
  assert.equal(snapshot(editors[0].selected), { text: 'pen', qty: 5 });
});

test('so does one in a batch, to the copy of a row that is only watched', async () => {
  class Editor {
    @Watch(() => {}) accessor lines = [{ text: '', qty: 1 }];
    @Validate(Line.nullable()) @Watch(() => {}) accessor selected = null;
  }
  const editor = withUntrimmedRow(new Editor());
  const warnings = await warningsOf(() =>
    batch(() => {
      editor.selected = editor.lines[0];
      editor.selected.qty++;
    }),
  );
  assert.match(warnings.join(), CHANGED);
});

for (const place of ['selected', 'line']) {
  test(`so does one to the ${place} of a value whose shared row has become two`, async () => {
    const schema = z.object({ line: Line, selected: Line.optional() });
    const first = { line: { text: '', qty: 1 } };
    const box = attach(scalar(first), Validate(schema), { symbol: place });
    box.value.line.text = 'pen ';
    box.value = { ...box.value, selected: box.value.line };
    assert.match((await warningsOf(() => box.value[place].qty++)).join(), CHANGED);
  });
}

const Stop = z.object({ cost: z.number(), place: z.object({ city: z.string() }) });
const Trip = z.object({ stops: z.array(Stop), selected: Stop });

/** Plain data, as from a file, in which the first stop is selected. */
function loadTrip(symbol) {
  const stop = { cost: 1, place: { city: 'Rome' } };
  const data = { stops: [stop], selected: stop };
  return attach(scalar(data), Validate(Trip), { symbol }).value;
}

const WRITES_TO_A_LOADED_ROW = {
  'the selected row': (trip) => trip.selected.cost++,
  'the row in the list': (trip) => trip.stops[0].cost++,
  'a part of the row': (trip) => Object.assign(trip.selected.place, { city: 'Pisa' }),
};

for (const [title, write] of Object.entries(WRITES_TO_A_LOADED_ROW)) {
  test(`plain data has a row in several places: a write to ${title} warns`, async () => {
    assert.match((await warningsOf(() => write(loadTrip(title)))).join(), IN_TWO_PLACES);
  });
}

test('no warning comes once the row is shared again, as the warning advises', async () => {
  const trip = loadTrip('shared again');
  trip.selected = trip.stops[0];
  assert.equal(await warningsOf(() => trip.selected.cost++), []);
  assert.is(trip.stops[0].cost, 2);
});

test('nor for a default that fills two fields, a list or a grid', async () => {
  const EMPTY = { city: '' };
  const { place } = Stop.shape;
  const { value } = Validate(z.object({ home: place, work: place }))(
    scalar({ home: EMPTY, work: EMPTY }),
  );
  const { value: list } = Validate(z.array(place))(scalar([EMPTY, EMPTY]));
  const { value: grid } = Validate(z.array(z.array(place)))(scalar([[EMPTY], [EMPTY]]));
  const warnings = await warningsOf(() => {
    grid[0][0].city = 'Rome';
    value.home.city = 'Rome';
    list[0].city = 'Rome';
  });
  assert.equal([warnings, value.work.city, list[1].city], [[], '', '']);
});

test('a write to a held row that an assignment has replaced warns', async () => {
  class Editor {
    @Validate(z.array(Line)) accessor lines = [{ text: '', qty: 1 }];
  }
  const editor = withUntrimmedRow(new Editor());
  const [held] = editor.lines;
  editor.lines = editor.lines.filter(({ qty }) => qty);
  assert.match((await warningsOf(() => held.qty++)).join(), CHANGED);
});

test('so does one to a selected row that is only watched', async () => {
  class Editor {
    @Validate(z.array(Line)) accessor lines = [{ text: '', qty: 1 }];
    @Watch(() => {}) accessor selected = null;
  }
  const editor = withUntrimmedRow(new Editor());
  editor.selected = editor.lines[0];
  editor.lines = [...editor.lines];
  assert.match((await warningsOf(() => editor.selected.qty++)).join(), CHANGED);
});

test('so does one to the copy of a row that has itself been replaced since', async () => {
  class Editor {
    @Validate(z.array(Line)) accessor lines = [{ text: '', qty: 1 }];
    @Validate(Line.nullable()) accessor selected = null;
  }
  const editor = withUntrimmedRow(new Editor());
  editor.selected = editor.lines[0];
  editor.lines = [...editor.lines, { text: 'ink', qty: 1 }];
  assert.match((await warningsOf(() => editor.selected.qty++)).join(), CHANGED);
});

test('so does one to the copy of a row that has been selected many times', async () => {
  class Editor {
    @Validate(z.array(Line)) accessor lines = [{ text: '', qty: 1 }];
    @Validate(Line.nullable()) accessor selected = null;
  }
  const editor = withUntrimmedRow(new Editor());
  for (let times = 0; times < 9; times++) editor.selected = editor.lines[0];
  assert.match((await warningsOf(() => editor.selected.qty++)).join(), CHANGED);
});

test('so does one to a held row whose replacement has got a default', async () => {
  class Editor {
    @Validate(z.array(Line.extend({ unit: z.string().default('h') }))) accessor lines = [];
  }
  const editor = new Editor();
  editor.lines.push({ text: 'pen', qty: 1 });
  const [held] = editor.lines;
  editor.lines = [...editor.lines];
  assert.match((await warningsOf(() => held.qty++)).join(), CHANGED);
});

test('no warning comes if a schema makes a model of a form, by coercion or defaults', async () => {
  class Editor {
    @Validate(z.any()) accessor form = { age: '7' };
    @Validate(z.object({ age: z.coerce.number() })) accessor model = this.form;
    @Validate(z.object({ age: z.string(), size: z.number().default(1) })) accessor own = this.form;
  }
  const editor = new Editor();
  const warnings = await warningsOf(() => {
    editor.form.age = '8';
    editor.model.age++;
    editor.own.size++;
  });
  assert.equal(warnings, []);
});

test('a method of a held collection that was replaced warns too', async () => {
  class Editor {
    @Validate(z.object({ tags: z.set(z.string().trim()) })) accessor lines = { tags: new Set() };
  }
  const editor = new Editor();
  const { tags } = editor.lines;
  tags.add('new ');
  editor.lines = { ...editor.lines };
  assert.match((await warningsOf(() => tags.add('sale'))).join(), CHANGED);
});

test('and so does a deletion', async () => {
  class Editor {
    @Validate(z.array(Line.partial())) accessor lines = [{ text: '', qty: 1 }];
  }
  const editor = withUntrimmedRow(new Editor());
  const [held] = editor.lines;
  editor.lines = [held];
  assert.match((await warningsOf(() => delete held.qty)).join(), CHANGED);
});

const RIGHT_PROGRAMS = {
  'the row is read again': (editor) => {
    editor.lines = [...editor.lines];
    editor.lines[0].qty++;
  },
  'a snapshot is assigned': (editor) => {
    editor.selected = snapshot(editor.lines[0]);
    editor.selected.qty++;
  },
  'the schema drops keys': (editor) => {
    editor.draft = editor.lines[0];
    editor.draft.qty++;
    Object.assign(editor.lines[0], editor.draft);
  },
  'the copy has gone': (editor) => {
    editor.selected = editor.lines[0];
    editor.selected = null;
    editor.lines.pop().qty++;
  },
  'the row has moved': (editor) => {
    editor.selected = editor.lines[0];
    editor.lines.pop();
    editor.selected.qty++;
  },
  'the schema leaves the row as it is': (editor) => {
    editor.lines[0].text = 'pen';
    editor.selected = editor.lines[0];
    editor.selected.qty++;
  },
  'the assignment was taken back': (editor) => {
    const [held] = editor.lines;
    const assignAndFail = () => {
      editor.lines = [held];
      throw new Error('cancelled');
    };
    assert.throws(() => batch(assignAndFail), /cancelled/);
    held.qty++;
  },
};

for (const [title, program] of Object.entries(RIGHT_PROGRAMS)) {
  test(`no warning comes if ${title}`, async () => {
    class Editor {
      @Validate(z.array(Line)) accessor lines = [{ text: '', qty: 1 }];
      @Validate(Line.nullable()) accessor selected = null;
      @Validate(Line.pick({ qty: true }).nullable()) accessor draft = null;
    }
    assert.equal(await warningsOf(() => program(withUntrimmedRow(new Editor()))), []);
  });
}

test('no warning comes if the schema only moves the rows', async () => {
  const rows = Validate(z.any())([{ id: 1 }, { id: 2 }]);
  const reversed = Validate(z.array(z.any()).transform((all) => all.reverse()))(scalar([...rows]));
  assert.equal(await warningsOf(() => reversed.value[0].id++), []);
  assert.is(rows[1].id, 3);
});

test('a row that was copied does not keep the instance that has the copy', async () => {
  class Editor {
    @Validate(Line.nullable()) accessor selected = null;
  }
  const { lines } = withUntrimmedRow({ lines: Validate(z.array(Line))([{ text: '', qty: 1 }]) });
  const select = () => new WeakRef(Object.assign(new Editor(), { selected: lines[0] }));
  assert.is(await survivors([select()]), 0);
  assert.is(lines.length, 1);
});

test('nor does the copy keep the value that the row came from', async () => {
  const selected = Validate(Line.nullable())(scalar(null));
  function select() {
    const lines = [{ text: 'pen ', qty: 1 }];
    selected.value = Validate(z.array(Line))(lines)[0];
    return new WeakRef(lines);
  }
  assert.is(await survivors([select()]), 0);
  assert.is(selected.value.text, 'pen');
});

test.run();
