// Makes an expression of a given type from templates. In a template:
//
//   <int>, <T>, <self>   an expression of that type: `T` is state, or what a container holds, and `self` the type in hand
//   <new>                a `T` that is made on the spot
//   <first>              an expression of the program's first kind of state
//   <unit @x:int>        the same, with `@x` in scope
//   @x                   a fresh name
//   $                    the subject, which is the same text each time
//   TICK                 a tick of an amount of its own, so that a run shows which ticks it met
//   WRITE@a, STEER@a     a write to the state `@a`, and a statement whose cost depends on it
//   RAISE, CAUGHT        something that may raise, and a pattern that mostly catches it
//   STEP, SMALL, SHORT   nothing to amor; in OCaml they cut off a run that goes on too long or makes too much
import { metered, replaceable } from '../../generate/text.js';
import { RAISES, STEERING } from './forms.js';
import { arrow, BOOL, INT, INTS, inside, namedTypes, same, UNIT } from './types.js';

const TOKEN = /<(\w+)((?: @\w+:\w+)*)>|@[a-z]\b|\$|\b(?:TICK|WRITE@[a-z]|STEER@[a-z]|RAISE|CAUGHT|SELF|n|xs)\b/g;
const STEP = metered('', 'Meter.step (); ');

export const withGuards = (text) =>
  text
    .replaceAll('STEP ', STEP)
    .replaceAll('SMALL', metered('', 'Meter.small '))
    .replace(/SHORT(<T>)/g, `(${metered('', 'Meter.short ')}$1)`);

/** How many containers or calls lie between a value of type `outer` and one of type `type`, if it leads to one. */
function distance(outer, type) {
  if (same(outer, type)) return 0;
  return outer.inner ? distance(outer.inner, type) + 1 : Number.NaN;
}

export class Generator {
  /** `program` is what all generators of one program share. `variables` are `[name, type]`, the latest last. */
  constructor(program, variables, depth) {
    Object.assign(this, { program, variables, depth, dice: program.dice });
  }

  binding(...variables) {
    return new Generator(this.program, [...this.variables, ...variables], this.depth);
  }

  atDepth(depth) {
    return new Generator(this.program, this.variables, depth);
  }

  fresh(stem) {
    return `${stem}${++this.program.names}`;
  }

  /** One of `items`, more likely a late one. */
  recent(items) {
    return items[Math.max(this.dice.below(items.length), this.dice.below(items.length))];
  }

  /** Whether there is room for one more compound expression, which this takes. */
  grows(oneIn) {
    return this.depth > 0 && this.program.room > 0 && this.dice.oneIn(oneIn) && this.program.room-- > 0;
  }

  state() {
    return this.dice.pick(this.program.states);
  }

  /** A type for a variable. */
  type() {
    const { dice, program } = this;
    const T = this.state();
    if (program.containers.length === 0 || dice.below(3) > 0) return T;
    return inside(dice.pick(program.containers), dice.oneIn(5) ? arrow([UNIT], UNIT) : T);
  }

  functionType() {
    const [T, U] = [this.state(), this.type()];
    const parameters = this.dice.pick([
      [T],
      [U],
      [T, T],
      [T, T],
      [T, U],
      [T, INT],
      [UNIT],
      [INT],
      [T, arrow([UNIT], UNIT)],
    ]);
    return arrow(parameters, this.dice.pick([UNIT, UNIT, UNIT, UNIT, INT, T, T, arrow([UNIT], UNIT)]));
  }

  expand(templates, { self, subject, T = this.state() } = {}) {
    const types = { ...namedTypes(T), self, first: this.program.states[0] };
    const inner = this.atDepth(this.depth - 1);
    const names = {};
    const nameOf = (name) => (names[name] ??= this.fresh(name[1]));
    const [raising, caught] = this.dice.pick(RAISES);
    const fill = (token, type, bound) => {
      if (type === 'new') return inner.make(T);
      if (type) {
        const variables = [...bound.matchAll(/(@\w+):(\w+)/g)].map(([, name, of]) => [nameOf(name), types[of]]);
        return inner.binding(...variables).expression(types[type]);
      }
      if (token === '$') return subject;
      if (token === 'TICK') return `tick ${++this.program.ticks}`;
      if (token.startsWith('WRITE')) return replaceable(inner.about(T, 'write', nameOf(token.slice(-2))), '()');
      if (token.startsWith('STEER')) return replaceable(inner.steer([T, nameOf(token.slice(-2))]), '()');
      if (token === 'RAISE') return replaceable(this.expand([raising]), '()');
      if (token === 'CAUGHT') return this.dice.pick([caught, caught, caught, '_', this.dice.pick(RAISES)[1]]);
      if (token === 'SELF') return self.text;
      if (token === 'n') return this.variableOr(INT, '2');
      return token === 'xs' ? this.variableOr(INTS, '[1; 2]') : nameOf(token);
    };
    return `(${withGuards(this.dice.pick(templates)).replace(TOKEN, fill)})`;
  }

  variableOr(type, otherwise) {
    return this.variables.find(([, own]) => same(own, type))?.[0] ?? otherwise;
  }

  expression(type) {
    return replaceable(this.compound(type) ?? this.simple(type), type.plain);
  }

  compound(type) {
    if (!this.grows(type === UNIT ? 2 : 5)) return undefined;
    if (this.dice.oneIn(8)) return `(${this.atDepth(this.depth - 1).block(1, (g) => g.expression(type), true)})`;
    const { forms } = this.program;
    const own = forms[type === INTS ? 'ints' : type.text] ?? forms.alias;
    return this.expand(own && this.dice.below(3) > 0 ? own : forms.any, { self: type });
  }

  simple(type) {
    const { dice } = this;
    if (type === UNIT) return this.statement();
    if (type === BOOL) return this.expand(['<int> > 1', '<int> = 0', '<int> < <int>', 'n > 1']);
    if (type === INTS) return dice.oneIn(4) ? dice.pick(['[]', '[2; 0]']) : this.variableOr(INTS, '[1]');
    if (type === INT) {
      const found = this.depth > -2 && dice.below(5) < 3 && (dice.oneIn(2) ? this.reach(INT) : this.read());
      return found || String(dice.below(5));
    }
    return (dice.below(type.parameters ? 2 : 8) > 0 && this.reach(type)) || this.make(type);
  }

  /** A variable of that type, or what one holds or returns. */
  reach(type) {
    const most = this.depth < -1 ? 0 : 3;
    const ways = this.variables.filter(([, own]) => distance(own, type) <= most);
    if (ways.length === 0) return undefined;
    let [text, outer] = this.recent(ways);
    for (; !same(outer, type); outer = outer.inner) {
      text = outer.parameters ? this.call(text, outer.parameters) : this.about(outer, 'take', text);
    }
    return text;
  }

  call(callee, parameters) {
    const inner = this.atDepth(this.depth - 1);
    const values = parameters.map((type) => (type === UNIT && !this.dice.oneIn(6) ? '()' : inner.expression(type)));
    if (values.length === 1 || !this.dice.oneIn(6)) return `(${callee} ${values.join(' ')})`;
    const partial = this.fresh('p');
    return `(let ${partial} = ${callee} ${values[0]} in ${inner.expression(UNIT)}; ${partial} ${values.slice(1).join(' ')})`;
  }

  /** One of the templates that `type` has for `purpose`. */
  about(type, purpose, subject) {
    return this.expand(type[purpose], { self: type, subject, T: type.inner ?? type });
  }

  make(type) {
    if (this.depth < -2) return type.plain;
    if (!type.parameters) return this.about(type, 'make');
    const [first] = type.parameters;
    if (type.parameters.length === 1 && type.inner === UNIT && this.dice.oneIn(4)) {
      const T = this.state();
      if (first.use) return this.about(first, 'use');
      if (first === INT && T.visit) return this.about(T, 'visit', this.subject(T));
    }
    const [parameters, body] = this.atDepth(this.depth - 1).functionOf(type);
    return `(fun ${parameters} -> ${body})`;
  }

  /** The parameters and the body of a function. */
  functionOf({ parameters, inner }, statements = this.dice.below(2)) {
    const variables = parameters.map((type) => [type === UNIT ? '()' : this.fresh('a'), type]);
    const heads = variables.map(([name, { text }]) => (this.dice.oneIn(4) ? `(${name} : ${text})` : name));
    const body = this.binding(...variables.filter(([, type]) => type !== UNIT));
    const [name, type] = (statements > 0 && this.dice.oneIn(2) && body.someVariable()) || [];
    if (!name) return [heads.join(' '), STEP + body.block(statements, (g) => g.expression(inner))];
    // The shape in which an alias matters: a write, something else, and a cost that depends on what was written.
    const [write, steer] = [body.about(type, 'write', name), body.atDepth(0).steer([type, name])];
    const last = (g) => replaceable(`${steer}; `, '') + (inner === UNIT ? '()' : g.expression(inner));
    return [heads.join(' '), STEP + replaceable(`${write}; `, '') + body.block(1, last)];
  }

  subject(type) {
    return replaceable(this.compound(type) ?? this.reach(type) ?? this.make(type), type.plain);
  }

  /** A variable that names some state, if there is one. */
  someVariable() {
    return this.recent(this.variables.filter(([, type]) => type.steer));
  }

  /** A statement that uses the variable, so that its definition is not in vain. */
  use([name, type]) {
    const inner = this.atDepth(Math.min(this.depth, 1));
    if (!type.parameters) return replaceable(`${type.write ? inner.about(type, 'write', name) : '()'}; `, '');
    const call = inner.call(name, type.parameters);
    if (type.inner.parameters) return replaceable(`${call} (); `, '');
    return replaceable(`${type.inner.write ? inner.about(type.inner, 'write', call) : `ignore ${call}`}; `, '');
  }

  /** Some state in scope, as its type and an expression for it. */
  someState() {
    const reachable = this.program.states.filter((T) => this.variables.some(([, own]) => distance(own, T) >= 0));
    if (reachable.length === 0) return [];
    const T = this.dice.pick(reachable);
    return [T, this.atDepth(this.depth - 1).subject(T)];
  }

  read() {
    const [T, subject] = this.someState();
    return T && this.about(T, 'read', subject);
  }

  write() {
    const containers = this.variables.filter(([, type]) => type.take);
    if (containers.length > 0 && this.depth >= 0 && this.dice.oneIn(4)) {
      const [name, type] = this.recent(containers);
      return this.about(type, 'write', name);
    }
    const [T, subject] = this.someState();
    return T && this.about(T, 'write', subject);
  }

  /** A statement whose cost depends on some state, or on the variable given. */
  steer([T, subject] = this.someState()) {
    if (!T) return undefined;
    if (this.depth >= 0 && this.dice.oneIn(3)) return this.about(T, 'steer', subject);
    return this.expand(STEERING, { subject: this.about(T, 'read', subject) });
  }

  statement() {
    const roll = this.depth < -2 ? 9 : this.dice.below(10);
    const found = (roll < 3 && this.reach(UNIT)) || (roll < 8 && this.write()) || (roll < 9 && this.steer());
    return found || this.expand(['TICK']);
  }

  /** What follows `let`, and the variable that it binds. */
  definition(type) {
    const name = this.fresh(type.parameters ? 'f' : 'v');
    if (!type.parameters || this.dice.oneIn(5)) {
      const value = this.dice.oneIn(2) && type.make ? this.make(type) : this.expression(type);
      return [`${name}${this.dice.oneIn(3) ? ` : ${type.text}` : ''} = ${value}`, [name, type]];
    }
    const [parameters, body] = this.functionOf(type, 1 + this.dice.below(2));
    if (!this.dice.oneIn(4)) return [`${name} ${parameters} = ${body}`, [name, type]];
    return this.recursion(name, type);
  }

  /** A function that counts its first argument down, and may pass on other state than it was given. */
  recursion(name, { parameters, inner }) {
    const variables = parameters.map((type) => [this.fresh('a'), type]);
    const count = this.fresh('k');
    const g = this.binding([count, INT], ...variables.filter(([, type]) => type !== UNIT)).atDepth(this.depth - 1);
    const passed = variables.map(([own, type]) => (this.dice.oneIn(3) ? g.expression(type) : own));
    const again = `${name} (${count} - 1) ${passed.join(' ')}`;
    const rest = this.dice.oneIn(3) ? `let result = ${again} in ${g.expression(UNIT)}; result` : again;
    const body = `${STEP}if ${count} <= 0 then ${g.expression(inner)} else (${g.expression(UNIT)}; ${rest})`;
    const head = [name, count, ...variables.map(([own]) => own)].join(' ');
    return [`rec ${head} = ${body}`, [name, arrow([INT, ...parameters], inner)]];
  }

  /** `count` statements and definitions, and then what `last` makes in their scope. */
  block(count, last, defines = this.dice.oneIn(4), separator = ' ') {
    if (count === 0) return last(this);
    const rest = (g) => g.block(count - 1, last, undefined, separator);
    if (!defines) return replaceable(`${this.expression(UNIT)};${separator}`, '') + rest(this);
    const isFunction = this.depth > 0 && this.dice.oneIn(3);
    const [text, variable] = this.definition(isFunction ? this.functionType() : this.dice.oneIn(8) ? INT : this.type());
    const after = this.binding(variable);
    const use = isFunction || this.dice.oneIn(2) ? after.use(variable) : '';
    return replaceable(`let ${text} in${separator}`, '') + use + rest(after);
  }
}
