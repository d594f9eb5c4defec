/**
 * Writes well-typed OCaml from the type down. A `Generator` is a place in a program: a scope, and how deep it may still
 * nest. It asks the program's features for a form, and a form asks it for the parts. A feature may have:
 *
 *     types(g)                 a type to use here
 *     leaves(g, type)          an expression with no parts to speak of
 *     expressions(g, type)     an expression, which gets brackets around it
 *     patterns(g, type, bind)  a pattern that may fail; `bind(type)` gives a new variable
 *     bindings(g)              [text, Scope]: what follows a `let`, locally or in a structure
 *     items(g)                 [text, Scope of what it exports, Scope of what it brings in if that differs]
 *     modules(g)               [text, Scope]: a module expression
 *     wrappers(g, text)        the same expression, written otherwise
 *
 * Each is a list of forms. A form that does not apply gives nothing, and one that is listed twice is twice as likely.
 */
import { asName, Scope } from './scope.js';
import { replaceable } from './text.js';
import { hasPart, INT, instantiate, isVariable, match, named, parametersOf, UNIT } from './types.js';

/** Few, so that they shadow each other. Some are the library's, or those of the prelude's helpers. */
const DATA_NAMES = ['x', 'y', 'n', 'xs', "x'", '_a', 'empty'];
const FUNCTION_NAMES = ['f', 'g', 'h', 'f', 'g', 'length', 'map', 'iter', 'rev', 'compare', 'abs', 'cut', 'get', 'min'];
const TRIES = 12;

export class Generator {
  /** `program` has the dice, the forms of each kind, and what the features note about the whole. */
  constructor(program, scope, depth, exports = new Scope()) {
    Object.assign(this, { program, scope, depth, exports, dice: program.dice });
  }

  with(scope) {
    return new Generator(this.program, this.scope.plus(scope), this.depth, this.exports);
  }

  /** `bindings` are pairs of a name and a type. */
  binding(...bindings) {
    return this.with(Scope.ofValues(bindings));
  }

  atDepth(depth) {
    return new Generator(this.program, this.scope, depth, this.exports);
  }

  has(feature) {
    return this.program.features.includes(feature);
  }

  /** What the first form of this kind that applies gives. */
  form(kind, ...given) {
    const forms = this.program.forms[kind] ?? [];
    for (let i = 0; i < TRIES && forms.length > 0; i++) {
      const made = this.dice.pick(forms)(this, ...given);
      if (made) return made;
    }
    return undefined;
  }

  /** One of `items`, more likely a late one, or nothing. */
  recent(items) {
    return items[Math.max(this.dice.below(items.length || 1), this.dice.below(items.length || 1))];
  }

  shuffled(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.dice.below(rest.length), 1)[0]);
  }

  /** What `make` gives, between `least` and `most` times. */
  several(least, most, make) {
    return Array.from({ length: least + this.dice.below(most - least + 1) }, (_, i) => make(i));
  }

  nameFor(type, taken = []) {
    const free = (type.head === '->' ? FUNCTION_NAMES : DATA_NAMES).filter((name) => !taken.includes(name));
    return this.dice.pick(free) ?? `v${taken.length}`;
  }

  /** A type that differs from all others. */
  newType(name, ...parts) {
    return named(`${name}#${++this.program.declared}`, ...parts);
  }

  type(depth = Math.min(this.depth, 2)) {
    return (!this.dice.oneIn(3) && this.atDepth(depth - 1).form('types')) || INT;
  }

  write(type) {
    return this.scope.write(type, (names) => this.dice.pick(names));
  }

  /** `text` with its type, if that can be written here. */
  annotated(text, type) {
    const written = !hasPart(type, isVariable) && this.write(type);
    return written ? `(${text} : ${written})` : text;
  }

  /** The values that can be used in any way, as `{ path, type }`: the program's own, or else the library's. */
  values(isLibrary = false) {
    return this.scope
      .reachable('values')
      .filter(({ entry }) => entry.type && !entry.isTick && !entry.isSyntax && Boolean(entry.isLibrary) === isLibrary)
      .map(({ prefix, name, entry }) => ({ ...entry, path: prefix + asName(name) }));
  }

  /** `scheme` with a type for each variable that `instance` lacks. */
  instantiate(scheme, instance = new Map()) {
    return instantiate(scheme, instance, () => this.type(this.dice.below(2)));
  }

  /** An expression that needs no more brackets. */
  expression(type) {
    const inner = this.atDepth(this.depth - 1 - this.dice.below(2));
    const text = this.depth > 0 && inner.form('expressions', type);
    const whole = text ? `(${text})` : this.dice.oneIn(3) ? `(${this.tick()}; ${this.leaf(type)})` : this.leaf(type);
    const wrapped = (this.dice.oneIn(8) && this.form('wrappers', whole)) || whole;
    return replaceable(wrapped, { int: '0', bool: 'true', unit: '()', list: '[]' }[type.head] ?? '(assert false)');
  }

  expressions(types) {
    return types.map((type) => this.expression(type));
  }

  leaf(type) {
    const inner = this.atDepth(Math.min(this.depth, 0) - 1);
    const variable = this.recent(this.values().filter((value) => match(value.type, type)));
    if (variable && !this.dice.oneIn(4)) return variable.path;
    const made = this.depth > -6 && this.program.forms.leaves.reduce((found, form) => found || form(inner, type), '');
    return made || variable?.path || '(assert false)';
  }

  /** A call of some `tick` in scope, with no brackets. */
  tick() {
    const ticks = this.scope.reachable('values').filter(({ entry }) => entry.isTick);
    const { prefix, name, entry } =
      (this.dice.oneIn(3) ? this.dice.pick(ticks) : ticks.find((each) => each.name === 'tick')) ?? {};
    if (!entry) return this.leaf(UNIT);
    const isAnyType = isVariable(parametersOf(entry.type)[0].type);
    const amount = (this.dice.oneIn(5) && this.form('amounts', isAnyType)) || 1 + this.dice.below(9);
    return `${prefix}${name} ${amount}`;
  }

  /** A pattern that needs no more brackets, and its bindings. */
  pattern(type, mayFail = true) {
    const bindings = [];
    const bind = (bound) => {
      bindings.push([
        this.nameFor(
          bound,
          bindings.map(([name]) => name),
        ),
        bound,
      ]);
      return bindings.at(-1)[0];
    };
    return [this.atDepth(mayFail ? 3 : 2).subpattern(type, bind, mayFail), bindings];
  }

  /** Without `bind`, it has no variables. */
  subpattern(type, bind, mayFail) {
    const isPlain = this.depth <= 0 || this.dice.below(this.depth + 1) === 0;
    const text =
      !isPlain && this.atDepth(this.depth - 1).form(mayFail ? 'patterns' : 'totalPatterns', type, bind, mayFail);
    return text ? `(${text})` : bind && !this.dice.oneIn(5) ? bind(type) : '_';
  }

  /** The text of between `least` and `most` items, and the place after them, whose `exports` are theirs. */
  items(least, most) {
    let place = new Generator(this.program, this.scope, this.depth);
    const texts = this.several(least, most, () => {
      const [text, after] = place.after(place.form('items') ?? ['', new Scope()]);
      place = after;
      return text;
    });
    return [texts.join(''), place];
  }

  /** The text of an item, and the place after it. */
  after([text, exported, brought = exported]) {
    const place = new Generator(this.program, this.scope.plus(brought), this.depth, this.exports.plus(exported));
    return [replaceable(`${text}\n`, ''), place];
  }

  /** One of `names` that this structure has not yet defined in `space`. */
  unusedName(space, names) {
    return this.dice.pick(names.filter((name) => !this.exports[space].has(name)));
  }
}
