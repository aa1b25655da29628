// Entities whose classes are replaced, saved to SQLite and read back.
import assert from 'node:assert/strict';
import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { MikroORM, NodeSqliteDialect, SqliteDriver } from '@mikro-orm/sql';
import { init, Package, wrap } from 'attribute-handlers';
import { Deprecated, OnInit } from 'attribute-handlers/handlers';

const PassThrough = wrap({ name: 'PassThrough', types: ['CLASS'] }, () => ({}));
const started: string[] = [];
console.warn = () => {};

@Entity()
@Package()
class User {
  @PrimaryKey({ type: 'integer' }) id!: number;
  @Property({ type: 'string' }) name: string;
  constructor(name: string) {
    this.name = name.toUpperCase();
  }
  @OnInit() open() {
    started.push(this.name);
  }
}

@Package()
@Entity()
class Post {
  @PrimaryKey({ type: 'integer' }) id!: number;
  @ManyToOne(() => User) author!: User;
  @OnInit() open() {
    started.push('post');
  }
}

@Entity({ discriminatorColumn: 'kind' })
class Animal {
  @PrimaryKey({ type: 'integer' }) id!: number;
}

@Entity()
@Package()
class Dog extends Animal {
  @Property({ type: 'string' }) trick = 'sit';
  @OnInit() open() {
    started.push('dog');
  }
}

@Entity()
@Package()
class Puppy extends Dog {}

@Entity()
@PassThrough()
class Wrapped {
  @PrimaryKey({ type: 'integer' }) id!: number;
}

@Entity()
@Deprecated()
class Old {
  @PrimaryKey({ type: 'integer' }) id!: number;
}

@Entity()
@Deprecated()
@Package()
class Both {
  @PrimaryKey({ type: 'integer' }) id!: number;
  @OnInit() open() {
    started.push('both');
  }
}

const orm = await MikroORM.init({
  driver: SqliteDriver,
  dbName: ':memory:',
  driverOptions: new NodeSqliteDialect(':memory:'),
  entities: [User, Post, Dog, Puppy, Wrapped, Old, Both],
});
await orm.schema.create();

// MikroORM has made a few instances to learn the defaults, and those have hooks too.
await init();
started.length = 0;

const writer = orm.em.fork();
const author = writer.create(User, { name: 'ada' });
writer.create(Post, { author });
writer.persist([new Dog(), new Puppy(), new Wrapped(), new Old(), new Both()]);
await writer.flush();

const reader = orm.em.fork();
const tables = await reader.execute<{ name: string }[]>(
  "select name from sqlite_master where type = 'table' and name not like 'sqlite%' order by name",
);
assert.equal(tables.map(({ name }) => name).join(' '), 'animal both old post user wrapped');

const [post] = await reader.findAll(Post, { populate: ['author'] });
assert.ok(post instanceof Post && post.author instanceof User);
assert.equal(post.author.name, 'ADA');
const animals = await reader.findAll(Animal, { orderBy: { id: 'asc' } });
assert.deepEqual(
  animals.map((each) => each.constructor),
  [Dog, Puppy],
);
for (const Each of [Wrapped, Old, Both]) {
  const [row] = await reader.findAll<{ id: number }>(Each);
  assert.equal(row.constructor, Each);
}

// MikroORM loads a row without calling its constructor, so only the new entities have hooks.
await init();
assert.equal(started.join(' '), 'ADA post dog dog both');
await orm.close();
console.log('all held');
