// Small statements over a hostile vocabulary: names that clash, sorts that no argument tells, and look-alike literals.
// `pick(n)` makes each decision, so that changing one decision gives a near twin.
import * as a from '../../../src/kernel/terms/arithmetic.js';
import * as f from '../../../src/kernel/terms/facts.js';
import { Rational } from '../../../src/kernel/terms/rational.js';
import { close, instantiate, rewrite } from '../../../src/kernel/terms/substitution.js';
import * as t from '../../../src/kernel/terms/terms.js';
import * as ty from '../../../src/kernel/terms/types.js';

const { INT, BOOL, REAL, UNIT, TRUE, ZERO } = ty;
const ALPHA = ty.parameter("'a");

function datatype(name, parameters, tagsOf) {
  const made = { name, parameters, constructors: [] };
  const tags = Object.entries(tagsOf(ty.data(made, parameters)));
  made.constructors = tags.map(([name, fields]) => ({ name, datatype: made, fields }));
  return made;
}

const LIST = datatype('list', [ALPHA], (self) => ({ '[]': [], '::': [ALPHA, self] }));
const PHANTOM = datatype('box', [ALPHA], () => ({ Box: [INT], Empty: [] }));
const NAT = datatype('nat', [], () => ({ A: [], 'A.B': [], C: [INT], 'B.C': [INT] }));
const DATATYPES = [LIST, PHANTOM, NAT];
const TAGS = DATATYPES.flatMap(({ constructors }) => constructors);

const PAIR = ty.product([INT, INT]);
const PLAIN_SORTS = [INT, BOOL, UNIT, ALPHA, PAIR, ty.data(NAT, [])];

function measure(name, typeParameters, sorts, result) {
  const parameters = sorts.map((sort, i) => t.variable(`p${i}`, sort));
  return { name, typeParameters, parameters, result, decreasing: 0, body: { leaf: ZERO } };
}

const MEASURES = [
  measure('choice', [], [BOOL], INT),
  measure('n', [], [], INT),
  measure('m', [ALPHA], [], INT),
  measure('x', [ALPHA], [ALPHA], REAL),
  measure('size', [ALPHA], [INT], INT),
  measure('length', [ALPHA], [ty.data(LIST, [ALPHA])], INT),
  measure('unbox', [ALPHA], [ty.data(PHANTOM, [ALPHA])], INT),
  measure('at', [ALPHA], [ty.mapping(ALPHA)], REAL),
  measure('+', [], [INT, INT], INT),
];

const NAMES = ['n', 'x', 'x2', 'abs', 'fst', 'not', 'choice', 'length', 'forall', '_'];
const NUMBERS = ['0', '1', '2', '-1', '1/2', '-3/2'].map(Rational.parse);

class Maker {
  binders = 0;

  constructor(pick) {
    this.pick = pick;
  }

  one(options) {
    return options[this.pick(options.length)];
  }

  valueSort() {
    const element = this.one(PLAIN_SORTS);
    return this.one([element, element, ty.data(LIST, [element]), ty.data(PHANTOM, [element])]);
  }

  sort() {
    const sort = this.valueSort();
    return this.one([sort, sort, REAL, ty.mapping(sort)]);
  }

  fresh(sort) {
    return t.variable(`%${this.binders++}`, sort);
  }

  variables() {
    const names = new Set(Array.from({ length: this.pick(3) }, () => this.one(NAMES)));
    return [...names].map((name) => t.variable(name, this.sort()));
  }

  term(sort, scope, depth) {
    const below = (wanted, ...more) => this.term(wanted, [...scope, ...more], depth - 1);
    const named = scope.filter((v) => v.sort === sort).map((v) => () => v);
    const leaves = [...named, ...named, ...this.leaves(sort, below)];
    return this.one(depth <= 0 ? leaves : [...leaves, ...this.compounds(sort, below)])();
  }

  leaves(sort, below) {
    if (sort === INT) return [() => a.constant(this.one(NUMBERS.slice(0, 4))), () => this.call(MEASURES[1], below)];
    if (sort === REAL) return [() => a.constant(this.one(NUMBERS)), () => below(INT)];
    if (sort === BOOL) return [() => f.truth(this.pick(2) === 0), () => f.atLeast(below(INT), ZERO)];
    if (sort.kind === 'product') return [() => t.tuple(sort.types.map((part) => below(part)))];
    if (sort.kind === 'mapping') {
      const [domain] = sort.types;
      const unary = domain === INT ? [() => t.measure(MEASURES[4], [this.valueSort()], [t.bound(0, INT)])] : [];
      const bodies = [() => t.measure(MEASURES[3], [domain], [t.bound(0, domain)]), ...unary];
      return [() => this.binding(t.lambda, domain, REAL, below), () => t.lambda(domain, this.one(bodies)())];
    }
    if (sort.kind !== 'data') return [() => t.field(LIST.constructors[1], 0, below(ty.data(LIST, [sort])))];
    const constants = sort.symbol.constructors.filter(({ fields }) => fields.length === 0);
    return [() => t.construct(this.one(constants), sort, [])];
  }

  compounds(sort, below) {
    const on =
      (build, ...sorts) =>
      () =>
        build(...sorts.map((each) => below(each)));
    const chosen = () => {
      const fact = this.binding(f.all, sort, BOOL, below);
      if (fact.kind !== 'all') return below(sort);
      return sort === INT && this.pick(2) === 0 ? t.measure(MEASURES[0], [], [fact]) : f.choice(fact);
    };
    const measures = MEASURES.map((each) => () => this.call(each, below));
    if (sort === REAL) {
      const applied = () => {
        const domain = this.valueSort();
        return t.apply(below(ty.mapping(domain)), below(domain));
      };
      const binary = [a.plus, a.minus, a.times, a.min, a.max].map((build) => on(build, REAL, REAL));
      return [chosen, applied, ...measures, ...binary, on(a.abs, REAL), on(a.log2, REAL), () => below(INT)];
    }
    if (sort.kind === 'mapping') return [chosen];
    const part = () => t.project(below(ty.product([sort, this.valueSort(), ...this.one([[], [INT]])])), 0);
    const common = [chosen, part, on(f.conditional, BOOL, sort, sort)];
    if (sort === INT) {
      const field = () => {
        const tag = this.one(TAGS.filter(({ fields }) => fields[0] === INT));
        const types = tag.datatype.parameters.map(() => this.valueSort());
        return t.field(tag, 0, below(ty.data(tag.datatype, types)));
      };
      const binary = [a.plus, a.minus, a.times, a.quot, a.rem].map((build) => on(build, INT, INT));
      const unary = [a.abs, a.clog2, (n) => a.power(a.integer(2), n)].map((build) => on(build, INT));
      return [...common, field, ...measures.filter((_, i) => MEASURES[i].result === INT), ...binary, ...unary];
    }
    if (sort === BOOL) {
      const equal = () => {
        const compared = this.sort();
        return f.equal(below(compared), below(compared));
      };
      const junctions = [f.and, f.or].map((build) => on((...parts) => build(parts), BOOL, BOOL));
      const orders = [f.atLeast, f.above].map((build) => on(build, REAL, REAL));
      const universal = () => this.binding(f.all, this.sort(), BOOL, below);
      return [...common, equal, equal, universal, on(f.not, BOOL), ...junctions, ...orders];
    }
    const built = (tag) => on((...fields) => t.construct(tag, sort, fields), ...t.fieldTypes(tag, sort));
    return [...common, ...(sort.symbol?.constructors ?? []).map(built)];
  }

  binding(build, sort, bodySort, below) {
    const x = this.fresh(sort);
    return build(sort, close(below(bodySort, x), [x]));
  }

  call(symbol, below) {
    const types = symbol.typeParameters.map(() => this.valueSort());
    const sorts = symbol.parameters.map(({ sort }) => instantiate(sort, symbol.typeParameters, types));
    return t.measure(
      symbol,
      types,
      sorts.map((sort) => below(sort)),
    );
  }

  type(scope, depth, mustBeFunction = false) {
    const kinds = depth <= 0 ? ['plain'] : ['plain', 'arrow', 'arrow', 'forall', 'product', 'list'];
    const kind = mustBeFunction ? this.one(depth > 0 ? ['arrow', 'forall'] : ['arrow']) : this.one(kinds);
    const inner = (...more) => this.type([...scope, ...more], depth - 1);
    const perhaps = (plain, sort, ...bound) =>
      close(this.pick(2) === 0 ? plain : this.term(sort, [...scope, ...bound], 1), bound);
    if (kind === 'plain') return this.valueSort();
    if (kind === 'product') return ty.product([inner(), inner()]);
    if (kind === 'list') return ty.data(LIST, [inner()]);
    if (kind === 'forall') {
      const ghost = this.fresh(this.sort());
      const signed = ty.isNumeric(ghost) && this.pick(2) === 0 ? close(f.atLeast(ghost, ZERO), [ghost]) : TRUE;
      const body = close(this.type([...scope, ghost], depth - 1, true), [ghost]);
      return ty.forall(this.one(NAMES), ghost.sort, f.and([signed, perhaps(TRUE, BOOL, ghost)]), body);
    }
    const argument = inner();
    const x = this.fresh(argument);
    const result = inner(x);
    const y = this.fresh(result);
    const hint = () => this.one([...NAMES, '(x,n)', '(_,x)']);
    return ty.arrow({
      label: `${hint()} ${hint()}`,
      argument,
      requires: perhaps(TRUE, BOOL, x),
      need: perhaps(ZERO, REAL, x),
      result: close(result, [x]),
      ensures: perhaps(TRUE, BOOL, x, y),
      left: perhaps(ZERO, REAL, x, y),
    });
  }

  /** Its variables are in scope, and its operators have their operands. It need not be well typed. */
  expression(names, depth) {
    const below = (...more) => this.expression([...names, ...more.filter((name) => name !== '_')], depth - 1);
    const name = () => this.one(['x', 'abs', '+', '~-', 'failwith', 'float_of_string', '_']);
    const operate = (operators, ...parts) => ({ kind: 'operate', operator: this.one(operators), parts });
    const texts = ['1.', '1', 'a', '"', "'", '\\u{a}', '\n'];
    const leaves = [
      ...names.map((name) => () => ({ kind: 'variable', name })),
      () => ({ kind: 'integer', value: this.one([1n, -1n]) }),
      () => ({ kind: 'opaque', base: this.one(['string', 'char', 'float']), text: this.one(texts) }),
      () => ({ kind: 'fail', message: this.one(texts) }),
      () => ({ kind: 'tuple', parts: [] }),
    ];
    const compounds = [
      (operand = below(), operator = this.one(['abs', '~-'])) => {
        const applied = { kind: 'apply', callee: { kind: 'variable', name: operator }, argument: operand };
        return this.one([operate([operator], operand), ...(names.includes(operator) ? [applied] : [])]);
      },
      () => operate(['+', '-', '*', '^', '=', 'min'], below(), below()),
      () => ({ kind: 'tuple', parts: [below(), below()] }),
      () => ({ kind: 'construct', tag: LIST.constructors[1], parts: [below(), below()] }),
      () => ({ kind: 'construct', tag: NAT.constructors[2], parts: [below()] }),
      () => ({ kind: 'apply', callee: below(), argument: below() }),
      () => ({ kind: 'tick', amount: this.one(NUMBERS), body: below() }),
      () => ({ kind: 'if', condition: below(), whenTrue: below(), whenFalse: below() }),
      (x = name()) => ({ kind: 'fun', name: x, body: below(x) }),
      (x = name()) => ({ kind: 'let', name: x, bound: below(), body: below(x) }),
      (xs = Array.from({ length: this.pick(3) }, name)) => ({
        kind: 'fix',
        bindings: xs.map((x) => ({ name: x, bound: below(...xs) })),
        body: below(...xs),
      }),
      () => {
        const branches = this.one([LIST, PHANTOM]).constructors.map((tag) => {
          const fields = tag.fields.map(name);
          return { tag, names: fields, body: below(...fields) };
        });
        return { kind: 'match', scrutinee: below(), branches };
      },
    ];
    return this.one(depth <= 0 ? leaves : [...leaves, ...compounds])();
  }

  lemma() {
    const variables = this.variables();
    return { kind: 'lemmas', lemmas: [{ name: 'l', variables, fact: this.term(BOOL, variables, 2) }] };
  }

  measure() {
    const parameters = this.variables();
    const result = this.one([INT, REAL, this.valueSort()]);
    const leaf = (...more) => ({ leaf: this.term(result, [...parameters, ...more], 1 + this.pick(2)) });
    const match = () => {
      const scrutinee = this.term(ty.data(PHANTOM, [this.valueSort()]), parameters, 1);
      const field = t.variable(this.one(NAMES.filter((name) => parameters.every((p) => p.label !== name))), INT);
      const branches = [[field], []].map((variables) => ({ variables, body: leaf(...variables) }));
      return { scrutinee, branches };
    };
    return { kind: 'measures', measures: [{ name: 'f', parameters, result, body: this.one([leaf, match])() }] };
  }

  claim() {
    const type = this.type(EARLIER, 2);
    const value = this.fresh(type);
    const fact = this.pick(4) === 0 ? close(this.term(BOOL, [...EARLIER, value], 1), [value]) : TRUE;
    return definition('f', type, { fact });
  }

  program() {
    return definition('f', INT, { body: this.expression(['n'], 2) });
  }
}

function definition(name, type, parts) {
  return {
    kind: 'definition',
    definition: { name, type, body: { kind: 'tuple', parts: [] }, cost: ZERO, fact: TRUE, ...parts },
  };
}

const EARLIER = [t.variable('n', INT), t.variable('length', PAIR), t.variable('_x', BOOL)];

/** What stands before each random declaration. */
export const VOCABULARY = [
  { kind: 'datatypes', datatypes: DATATYPES },
  { kind: 'measures', measures: MEASURES },
  ...EARLIER.map(({ label, sort }) => definition(label, sort)),
];

export const KINDS = ['lemma', 'measure', 'claim', 'program'];

export const randomDeclaration = (kind, pick) => new Maker(pick)[kind]();

/** `(fst p, snd p)` is `p`. */
function contracted(node) {
  const inner = rewrite(node, (part) => (part === node || part.kind !== 'tuple' ? undefined : contracted(part)));
  const whole = inner.kind === 'tuple' ? inner.terms[0]?.terms[0] : undefined;
  const isPart = (part, i) => part.kind === 'project' && part.terms[0] === whole && part.label === `${i}`;
  return whole && whole.sort === inner.sort && inner.terms.every(isPart) ? whole : inner;
}

/** All that a declaration says, but for the names that its binders suggest and the two ways to write a whole tuple. */
export function meaningOf(declaration) {
  const structure = ({ kind, label, symbol, types, terms, numbers }) => {
    const name = kind === 'arrow' || kind === 'forall' ? '' : label;
    return `${kind}<${name}|${symbol?.name ?? ''}|${numbers}>(${[...types, ...terms].map(structure)})`;
  };
  return JSON.stringify(declaration, (key, value) => {
    if (typeof value === 'bigint' || value instanceof Rational) return `${value}`;
    if (key === 'tag') return value.name;
    return value?.id === undefined ? value : structure(contracted(value));
  });
}
