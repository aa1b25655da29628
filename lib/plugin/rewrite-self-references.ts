// Makes a class's references to itself mean its replacement. For a static `#private` member, they
// mean whichever of the original class and the replacement has that member.
//
// `Db.#one` becomes `(hold(held, 0, Db, (it) => #one in it), held)[0].#one`. A plain call would do
// at run time, but TypeScript narrows only chains of names, such as `held[0].#one`.

import type { Class, Node } from 'oxc-parser';
import { type Edits, separatorBefore } from './edits.js';
import { parentAndOperand, type SelfReference } from './find-self-references.js';
import { HELD, HELPER_PREFIX, renderTypes } from './helpers.js';
import { isChildAt } from './scopes.js';

const DOTTED_NAME = /^[\w$]+(\.[\w$]+)*$/;

/** If the accessed member is called: the call, followed by the nodes that enclose it. */
function callOfMember({ node, enclosing, member }: SelfReference): Node[] | undefined {
  const [access] = parentAndOperand(node, enclosing);
  const outer = enclosing.slice(enclosing.indexOf(access) + 1);
  const isCalled = outer[0]?.type === 'CallExpression' && outer[0].callee === access;
  return member && isCalled ? outer : undefined;
}

/**
 * Whether the class has static initializers. They may make instances, and on some compilers they
 * run before the class decorators.
 */
export function hasStaticCode({ body }: Class): boolean {
  return body.body.some(
    (each) =>
      each.type === 'StaticBlock' ||
      (each.type !== 'MethodDefinition' && 'value' in each && each.static && !!each.value),
  );
}

class SelfReferenceRewriter {
  /**
   * An index in `held` for each distinct expression, so that TypeScript narrows each separately.
   */
  readonly #slots = new Map<string, number>();

  constructor(
    private readonly references: SelfReference[],
    private readonly edits: Edits,
  ) {}

  rewrite(reference: SelfReference): void {
    const { node, enclosing } = reference;
    const [parent, operand] = parentAndOperand(node, enclosing);
    const text = this.edits.textOf(node);
    if (parent.type === 'NewExpression' && parent.callee === operand)
      this.#rewriteNew(reference, parent);
    else if (isChildAt(parent, operand, 'superClass')) this.#callOwn(node);
    else if (parent.type === 'BinaryExpression' && reference.member && DOTTED_NAME.test(text))
      this.#rewriteBrandCheck(reference, parent);
    else this.#hold(reference);
  }

  #callOwn(node: Node): void {
    this.edits.surround(node, `(${this.edits.helper('own')}(`, '))');
  }

  #rewriteNew(reference: SelfReference, construction: Node): void {
    const { edits } = this;
    const { node, owner } = reference;
    if (hasStaticCode(owner)) {
      const call = `${edits.helper('early')}(${owner.start}, ${edits.textOf(node)}, `;
      edits.surround(
        construction,
        `${separatorBefore(construction, reference.enclosing)}(${call}`,
        '))',
      );
    }
    this.#callOwn(node);
  }

  /** Keeps `#brand in value`, because it narrows `value`, and adds a check on the other class. */
  #rewriteBrandCheck(reference: SelfReference, check: Node): void {
    const args = `${this.edits.textOf(reference.node)}${this.#privateTest(reference)}`;
    const opening = `${separatorBefore(check, reference.enclosing)}(`;
    this.edits.surround(check, opening, ` || ${this.edits.helper('twinHas')}(${args}))`);
  }

  #hold(reference: SelfReference): void {
    const { edits } = this;
    const { node, owner, enclosing } = reference;
    const text = edits.textOf(node);
    const key = `${owner.start} ${text}`;
    const slot = this.#slots.get(key) ?? this.#slots.size;
    this.#slots.set(key, slot);
    const before = `(${edits.helper('hold')}(${HELD}, ${slot}, `;
    const after = `${this.#privateTest(reference)}), ${HELD})[${slot}]`;
    const statement = this.#statementThatMayAssert(reference);
    if (statement) {
      const self = `${HELPER_PREFIX}self`;
      edits.surround(statement, `{ const ${self}: typeof ${text} = `, ' }');
      edits.surround(node, before, `${after}; ${self}`);
    } else if (Reflect.get(enclosing[0] as Node, 'shorthand')) {
      edits.surround(node, `'${text}': ${before}`, after);
    } else if (node.type === 'SequenceExpression') edits.surround(node, `${before}(`, `)${after}`);
    else edits.surround(node, separatorBefore(node, reference.enclosing) + before, after);
  }

  #privateTest({ member }: SelfReference): string {
    if (!member?.startsWith('#')) return '';
    return renderTypes(`, (it«: any») => ${member} in it`, this.edits.isTypeScript);
  }

  /**
   * The enclosing statement, if it may call a method that asserts or never returns. TypeScript
   * honours such a call only on a name with a declared type.
   */
  #statementThatMayAssert(reference: SelfReference): Node | undefined {
    const { node, owner, member } = reference;
    const [, statement] = callOfMember(reference) ?? [];
    if (statement?.type !== 'ExpressionStatement' || statement.start !== node.start)
      return undefined;
    if (!this.edits.isTypeScript || !DOTTED_NAME.test(this.edits.textOf(node))) return undefined;
    const isOnlyCalled = this.references.every(
      (each) => each.owner !== owner || each.member !== member || callOfMember(each),
    );
    return isOnlyCalled ? statement : undefined;
  }
}

export function rewriteSelfReferences(references: SelfReference[], edits: Edits): void {
  const rewriter = new SelfReferenceRewriter(references, edits);
  for (const reference of references) rewriter.rewrite(reference);
}
