// Makes a class's references to itself mean its replacement, or whichever of the two has a private member.
//
// `Db.#one` becomes `(hold(held, 0, Db, (it) => #one in it), held)[0].#one`. A plain call would do at
// run time, but TypeScript narrows only chains of names, and `held[0].#one` is one.

import type { Class, Node } from 'oxc-parser';
import { type Edits, separatorBefore } from './edits.js';
import { type SelfReference, userOf } from './find-self-references.js';
import { HELD, HELPER_PREFIX, inLanguage } from './helpers.js';
import { isHeldAs } from './scopes.js';

const NAMES = /^[\w$]+(\.[\w$]+)*$/;

/** The call of the member that is asked for, and what is around that. */
function callOfMember({ node, around, member }: SelfReference): Node[] | undefined {
  const [access] = userOf(node, around);
  const outer = around.slice(around.indexOf(access) + 1);
  const isCalled = outer[0]?.type === 'CallExpression' && outer[0].callee === access;
  return member && isCalled ? outer : undefined;
}

/** Whether a static initializer may make instances, which on some compilers is before the decorators run. */
export function hasStaticCode({ body }: Class): boolean {
  return body.body.some(
    (each) =>
      each.type === 'StaticBlock' ||
      (each.type !== 'MethodDefinition' && 'value' in each && each.static && !!each.value),
  );
}

class SelfRewriter {
  /** One place in `held` for each expression, so that each is narrowed apart from the others. */
  readonly #places = new Map<string, number>();

  constructor(
    private readonly references: SelfReference[],
    private readonly edits: Edits,
  ) {}

  rewrite(reference: SelfReference): void {
    const { node, around } = reference;
    const [user, operand] = userOf(node, around);
    const text = this.edits.textOf(node);
    if (user.type === 'NewExpression' && user.callee === operand) this.#rewriteNew(reference, user);
    else if (isHeldAs(user, operand, 'superClass')) this.#callOwn(node);
    else if (user.type === 'BinaryExpression' && reference.member && NAMES.test(text))
      this.#rewriteBrandCheck(reference, user);
    else this.#hold(reference);
  }

  #callOwn(node: Node): void {
    this.edits.surround(node, `(${this.edits.helper('own')}(`, '))');
  }

  #rewriteNew(reference: SelfReference, made: Node): void {
    const { edits } = this;
    const { node, owner } = reference;
    if (hasStaticCode(owner)) {
      const call = `${edits.helper('early')}(${owner.start}, ${edits.textOf(node)}, `;
      edits.surround(made, `${separatorBefore(made, reference.around)}(${call}`, '))');
    }
    this.#callOwn(node);
  }

  /** `#brand in value` stays, because it narrows `value`. */
  #rewriteBrandCheck(reference: SelfReference, check: Node): void {
    const args = `${this.edits.textOf(reference.node)}${this.#privateTest(reference)}`;
    const opening = `${separatorBefore(check, reference.around)}(`;
    this.edits.surround(check, opening, ` || ${this.edits.helper('twinHas')}(${args}))`);
  }

  #hold(reference: SelfReference): void {
    const { edits } = this;
    const { node, owner, around } = reference;
    const text = edits.textOf(node);
    const key = `${owner.start} ${text}`;
    const place = this.#places.get(key) ?? this.#places.size;
    this.#places.set(key, place);
    const before = `(${edits.helper('hold')}(${HELD}, ${place}, `;
    const after = `${this.#privateTest(reference)}), ${HELD})[${place}]`;
    const statement = this.#statementThatMayAssert(reference);
    if (statement) {
      const self = `${HELPER_PREFIX}self`;
      edits.surround(statement, `{ const ${self}: typeof ${text} = `, ' }');
      edits.surround(node, before, `${after}; ${self}`);
    } else if (Reflect.get(around[0] as Node, 'shorthand')) {
      edits.surround(node, `'${text}': ${before}`, after);
    } else if (node.type === 'SequenceExpression') edits.surround(node, `${before}(`, `)${after}`);
    else edits.surround(node, separatorBefore(node, reference.around) + before, after);
  }

  #privateTest({ member }: SelfReference): string {
    if (!member?.startsWith('#')) return '';
    return inLanguage(`, (it«: any») => ${member} in it`, this.edits.isTyped);
  }

  /** TypeScript heeds a method that asserts, or never returns, only on a name with a declared type. */
  #statementThatMayAssert(reference: SelfReference): Node | undefined {
    const { node, owner, member } = reference;
    const [, statement] = callOfMember(reference) ?? [];
    if (statement?.type !== 'ExpressionStatement' || statement.start !== node.start)
      return undefined;
    if (!this.edits.isTyped || !NAMES.test(this.edits.textOf(node))) return undefined;
    const isOnlyCalled = this.references.every(
      (each) => each.owner !== owner || each.member !== member || callOfMember(each),
    );
    return isOnlyCalled ? statement : undefined;
  }
}

export function rewriteSelfReferences(references: SelfReference[], edits: Edits): void {
  const rewriter = new SelfRewriter(references, edits);
  for (const reference of references) rewriter.rewrite(reference);
}
