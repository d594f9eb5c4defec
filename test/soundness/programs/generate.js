// Well-typed programs in the part of the language that amor and OCaml share.

const TICKS = ['1', '1', '2', '0.5', '(-1)', '3', '(-2)', '0'];
const INTEGERS = ['0', '1', '2', '3', '(-1)', '(-2)', '5'];
/** Few names, so that they often shadow each other. */
const NAMES = ['a', 'b', 'n', 'xs', 'f'];
const COMPARISONS = ['<', '<=', '=', '<>', '>', '>='];

const PARTS = { fn: ['int', 'int'], curried: ['int', 'fn'], consumer: ['list', 'int'], mapper: ['list', 'list'] };
const BOUND_TYPES = ['int', 'list', 'fn', 'bool', 'pair', 'curried', 'consumer', 'mapper'];

/**
 * Recursive functions that a program may start with. Each spends `each` at a step and `last` at the end, and its
 * signature states `p` and `q` for those.
 */
const HELPERS = {
  walk: {
    type: 'consumer',
    signature: (p, q) => `(ys : int list) -[${p} * length ys + ${q}]-> (r : int | r = length ys)`,
    body: (each, last) => `ys = match ys with [] -> tick ${last}; 0 | _ :: rest -> tick ${each}; 1 + walk rest`,
  },
  down: {
    type: 'fn',
    signature: (p, q) => `(k : int) -[${p} * max 0 k + ${q}]-> int`,
    body: (each, last) => `k = if k <= 0 then (tick ${last}; k) else (tick ${each}; down (k - 1))`,
  },
  keep: {
    type: 'mapper',
    signature: (p, q) => `(ys : int list) -[${p} * length ys + ${q}]-> (r : int list | length r <= length ys)`,
    body: (each, last) =>
      `ys = match ys with [] -> tick ${last}; [] | y :: rest -> tick ${each}; if y > 0 then y :: keep rest else keep rest`,
  },
  glue: {
    type: 'glue',
    signature: (p, q) =>
      `(ys : int list) -> (zs : int list) -[${p} * length ys + ${q}]-> (r : int list | length r = length ys + length zs)`,
    body: (each, last) => `ys zs = match ys with [] -> tick ${last}; zs | y :: rest -> tick ${each}; y :: glue rest zs`,
  },
  each: {
    type: 'each',
    signature: (p, q) =>
      `forall (c : cost). (int -[c]-> int) -> (ys : int list) -[(c + ${p}) * length ys + ${q}]-> (r : int list | length r = length ys)`,
    body: (each, last) =>
      `g ys = match ys with [] -> tick ${last}; [] | y :: rest -> tick ${each}; let z = g y in z :: each g rest`,
  },
};

class Generator {
  /** With `portable`, nothing fails or loops, so that the order of evaluation cannot show in a value or a net cost. */
  constructor(dice, portable) {
    this.dice = dice;
    this.portable = portable;
  }

  helper(name, stated) {
    const { dice } = this;
    const [each, last] = [dice.pick([1, 2, 0]), dice.pick([0, 1])];
    const short = dice.oneIn(12) ? 0.5 : 0;
    const signature = HELPERS[name].signature(
      ...dice
        .pick([
          [each - short, last],
          [each, last - short],
        ])
        .map((q) => `(${q})`),
    );
    return `${stated ? `val ${name} : ${signature}\n` : ''}let rec ${name} ${HELPERS[name].body(each, last)}\n`;
  }

  /** An expression of `type`. `scope` maps names to types. */
  expression(type, scope, depth) {
    const { dice } = this;
    const named = Object.keys(scope).filter((name) => scope[name] === type);
    if (depth <= 0 || dice.below(8) === 0) {
      return named.length > 0 && !dice.oneIn(4) ? dice.pick(named) : this.leaf(type, scope);
    }
    const sub = (inner, more) => this.expression(inner, { ...scope, ...more }, depth - 1 - dice.below(2));
    const forms = [...this.formsOf(type, sub, scope), ...this.generalForms(type, sub)];
    return `(${dice.either(...forms)})`;
  }

  leaf(type, scope) {
    const { dice } = this;
    if (type === 'int') return dice.pick(INTEGERS);
    if (type === 'bool') return dice.pick(['true', 'false']);
    if (type === 'list') return dice.pick(['[]', '[1]', '[2; -1]']);
    if (type === 'pair') return `(${this.expression('int', scope, 0)}, ${this.expression('list', scope, 0)})`;
    return `(${this.abstraction(type, (inner, more) => this.expression(inner, { ...scope, ...more }, 0))})`;
  }

  abstraction(type, sub) {
    const [argument, result] = PARTS[type];
    const name = this.dice.pick(NAMES);
    const tick = this.dice.oneIn(3) ? '' : `tick ${this.dice.pick(TICKS)}; `;
    return `fun (${name} : ${argument === 'int' ? 'int' : 'int list'}) -> ${tick}${sub(result, { [name]: argument })}`;
  }

  generalForms(type, sub) {
    const { dice } = this;
    const x = dice.pick(NAMES);
    const y = dice.pick(NAMES.filter((name) => name !== x));
    const ticked = () => `tick ${dice.pick(TICKS)}; ${sub(type)}`;
    const binding = () => {
      const bound = dice.pick(BOUND_TYPES);
      return `let ${x} = ${sub(bound)} in ${sub(type, { [x]: bound })}`;
    };
    return [
      ticked,
      ticked,
      binding,
      binding,
      () => `if ${sub('bool')} then ${sub(type)} else ${sub(type)}`,
      () => `match ${sub('list')} with [] -> ${sub(type)} | ${x} :: ${y} -> ${sub(type, { [x]: 'int', [y]: 'list' })}`,
      () =>
        dice.either(
          () => `let (${x}, ${y}) = ${sub('pair')} in ${sub(type, { [x]: 'int', [y]: 'list' })}`,
          () =>
            `match ${sub('pair')} with (0, _) | (_, []) -> ${sub(type)} | (${x}, _ :: _) when ${x} > 1 -> ${sub(type, { [x]: 'int' })} | _ -> ${sub(type)}`,
          () => `let same ${x} = ${x} in if same ${sub('bool')} then same ${sub(type)} else ${sub(type)}`,
          () => (this.portable ? ticked() : `if ${sub('bool')} then failwith "no" else ${sub(type)}`),
        ),
    ];
  }

  formsOf(type, sub, scope) {
    const { dice } = this;
    const calling = (name, make) => (scope[name] === name ? [make, make] : []);
    const divisor = () => (this.portable || !dice.oneIn(3) ? dice.pick(['2', '3', '(-2)']) : sub('int'));
    switch (type) {
      case 'int':
        return [
          () => `${sub('int')} ${dice.pick(['+', '-', '+', '*'])} ${sub('int')}`,
          () => `${sub('int')} ${dice.pick(['/', 'mod'])} ${divisor()}`,
          () =>
            dice.either(
              () => `abs ${sub('int')}`,
              () => `${dice.pick(['min', 'max'])} ${sub('int')} ${sub('int')}`,
              () => `fst ${sub('pair')}`,
            ),
          () => `${sub('fn')} ${sub('int')}`,
          () => `${sub('fn')} ${sub('int')}`,
          () => `${sub('consumer')} ${sub('list')}`,
          () => `${sub('consumer')} ${sub('list')}`,
          () => this.localRecursion(sub),
        ];
      case 'bool':
        return [
          () => `${sub('int')} ${dice.pick(COMPARISONS)} ${sub('int')}`,
          () => `${sub('int')} ${dice.pick(COMPARISONS)} ${sub('int')}`,
          () => `${sub('bool')} ${dice.pick(['&&', '||', '=', '<'])} ${sub('bool')}`,
          () =>
            dice.either(
              () => `not ${sub('bool')}`,
              () => `${sub('list')} = ${sub('list')}`,
            ),
        ];
      case 'list':
        return [
          () => `${sub('int')} :: ${sub('list')}`,
          () => `${sub('mapper')} ${sub('list')}`,
          () => `${sub('mapper')} ${sub('list')}`,
          () => `snd ${sub('pair')}`,
        ];
      case 'pair':
        return [() => `${sub('int')}, ${sub('list')}`];
      case 'fn':
        return [() => this.abstraction(type, sub), () => `${sub('curried')} ${sub('int')}`];
      case 'mapper':
        return [
          () => this.abstraction(type, sub),
          ...calling('glue', () => `glue ${sub('list')}`),
          ...calling('each', () => `each ${sub('fn')}`),
        ];
      default:
        return [() => this.abstraction(type, sub)];
    }
  }

  localRecursion(sub) {
    const step = `tick ${this.dice.pick(TICKS)}; go rest + ${sub('int', { y: 'int' })}`;
    return `let rec go ys = match ys with [] -> 0 | y :: rest -> ${step} in go ${sub('list')}`;
  }
}

/**
 * A program that ends in `main : int -> int list -> result`, as the text before `main` and its definition. With `stated`,
 * the functions before it have signatures, of which a few are false.
 */
export function program(dice, { stated = false, portable = false } = {}) {
  const generator = new Generator(dice, portable);
  const names = Object.keys(HELPERS).filter(() => dice.oneIn(4));
  const scope = { ...Object.fromEntries(names.map((name) => [name, HELPERS[name].type])), n: 'int', xs: 'list' };
  const result = dice.pick(['int', 'list', 'int', 'fn']);
  const before = names.map((name) => generator.helper(name, stated)).join('');
  const body = () => generator.expression(result, scope, 2 + dice.below(3));
  if (!dice.oneIn(5)) return { before, result, main: `let main (n : int) (xs : int list) =\n  ${body()}\n` };
  const onRest = generator.expression(result, { ...scope, x: 'int', rest: 'list', r: result }, 2);
  const step = `tick ${dice.pick(TICKS)}; let r = main ${dice.pick(['n', '(n - 1)', '(n / 2)', 'x'])} rest in ${onRest}`;
  return {
    before,
    result,
    main: `let rec main (n : int) (xs : int list) =\n  match xs with [] -> ${body()} | x :: rest -> ${step}\n`,
  };
}
