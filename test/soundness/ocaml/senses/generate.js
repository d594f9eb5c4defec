// Small programs whose cost turns on draws, exceptions, closures and cells. Each ends with `main : int -> int list -> int`.
import { seededRandom } from '../../../../src/run/machine/draws.js';

const SENSES = ['lower', 'expected', 'exact', 'expected', 'lower'];

/** What an expression may mention: `ints`, `lists`, `bools`, integer `cells`, and `actions` of type `int -> unit`. */
const EMPTY = { ints: [], lists: [], bools: [], cells: [], actions: [], isHandled: false };
const adding = (scope, kind, ...names) => ({ ...scope, [kind]: [...scope[kind], ...names] });

class Generator {
  helpers = [];
  features = new Set();
  #count = 0;

  constructor(seed, sense) {
    this.random = seededRandom(Math.imul(seed, 0x2c1b3c6d));
    this.sense = sense;
    this.draws = this.chance(sense === 'expected' ? 0.95 : 0.4);
    this.givesBack = this.chance(sense === 'expected' ? 0.04 : 0.25);
  }

  chance = (probability) => this.random() < probability;
  below = (count) => Math.floor(this.random() * count);
  pick = (items) => items[this.below(items.length)];
  /** The latest names come up most, so that what is bound is also used. */
  recent = (names) => (this.chance(0.6) ? names.at(-1) : this.pick(names));
  fresh = (stem) => `${stem}${++this.#count}`;

  /** Each form is its weight, what makes it, and the feature that it shows, if any. */
  choose(...forms) {
    let roll = this.random() * forms.reduce((sum, [weight]) => sum + Number(weight), 0);
    for (const [weight, make, feature] of forms) {
      roll -= Number(weight);
      if (roll >= 0) continue;
      if (feature) this.features.add(feature);
      return make();
    }
  }

  tick() {
    return this.choose(
      [4, () => `tick ${1 + this.below(4)}`],
      [this.givesBack * 2, () => `tick (-${1 + this.below(3)})`, 'negative ticks'],
    );
  }

  coin() {
    this.features.add('draws');
    const count = 2 + this.below(3);
    return this.choose(
      [4, () => 'Random.bool ()'],
      [1, () => 'not (Random.bool ())'],
      [3, () => `Random.int ${count} ${this.pick(['=', '<', '>=', '<>'])} ${this.below(count)}`],
      [1, () => `Rprob.flip (${1 + this.below(2)}, ${1 + this.below(2)})`],
    );
  }

  int(scope) {
    const { ints, lists, cells } = scope;
    return this.choose(
      [2, () => `${this.below(4)}`],
      [ints.length && 6, () => this.recent(ints)],
      [ints.length && 1, () => `(${this.recent(ints)} ${this.pick(['+ 1', '- 1', '* 2', '+ 2'])})`],
      [lists.length && 1.5, () => `(List.length ${this.recent(lists)})`],
      [cells.length && 6, () => `!${this.recent(cells)}`],
      [this.draws * 1.5, () => `(Random.int ${2 + this.below(3)})`, 'draws'],
      [this.draws && ints.length && 0.3, () => `(Random.int ${this.recent(ints)})`, 'draws'],
    );
  }

  bool(scope) {
    return this.choose(
      [3, () => `${this.int(scope)} ${this.pick(['=', '<', '>', '<=', '<>'])} ${this.below(3)}`],
      [scope.bools.length && 8, () => this.recent(scope.bools)],
      [scope.lists.length && 0.7, () => `${this.recent(scope.lists)} = []`],
      [this.draws * 6, () => this.coin()],
      [1, () => `(${this.bool(scope)} ${this.pick(['&&', '||'])} (${this.tick()}; ${this.bool(scope)}))`],
    );
  }

  list(scope) {
    const some = () => this.recent(scope.lists);
    const has = scope.lists.length > 0;
    return this.choose(
      [0.5, () => `[${this.int(scope)}; ${this.int(scope)}]`],
      [has * 10, some],
      [has, () => `(${this.int(scope)} :: ${some()})`],
      [has, () => this.pick([`(List.rev ${some()})`, `(${some()} @ ${some()})`, `(List.tl ${some()})`])],
      [has * 0.7, () => `(List.filter ${this.lambda(scope, 0, (inner) => this.bool(inner))} ${some()})`, 'library'],
      [has * 0.7, () => `(List.map ${this.lambda(scope, 0, (inner) => this.int(inner))} ${some()})`, 'library'],
      [has, () => `(${this.sieve()} ${some()})`],
    );
  }

  /** A function of an integer, which does something and then gives `result`. */
  lambda(scope, size, result) {
    const x = this.fresh('x');
    const inner = adding(scope, 'ints', x);
    return `(fun (${x} : int) -> ${this.unit(inner, size)}${result ? `; ${result(inner)}` : ''})`;
  }

  action(scope, size) {
    return scope.actions.length > 0 && this.chance(0.5) ? this.recent(scope.actions) : this.lambda(scope, size);
  }

  /** An expression of type unit with about `size` constructs, which is safe in any place but that of an argument. */
  unit(scope, size) {
    const { actions, cells, isHandled } = scope;
    if (size <= 0) {
      return this.choose(
        [6, () => this.tick()],
        [actions.length && 9, () => `${this.recent(actions)} ${this.int(scope)}`],
        [cells.length && 4, () => `(${this.tick()}; ${this.pick(['incr', 'decr'])} ${this.recent(cells)})`],
        [isHandled ? 5 : 0.3, () => `(${this.raising(scope)}; ${this.tick()})`],
        [isHandled ? 3 : 0.2, () => `(${this.tick()}; ${this.raising(scope)})`],
        [this.sense === 'expected' && this.draws && 4, () => `(if ${this.coin()} then ${this.tick()})`],
      );
    }
    const first = this.below(size);
    const rest = size - 1 - first;
    return `(${this.choose(
      [3, () => `${this.unit(scope, first)}; ${this.unit(scope, rest)}`],
      [3, () => this.branching(scope, first, rest)],
      [3, () => this.loop(scope, size - 1), 'loops'],
      [3, () => this.libraryCall(scope, size - 1), 'library'],
      [3, () => this.closure(scope, first, rest), 'closures'],
      [2, () => this.state(scope, first, rest), 'cells'],
      [this.sense === 'exact' ? 1 : 2.5, () => this.handling(scope, first, rest), 'handlers'],
      [3, () => this.recursion(scope, size - 1), 'recursion'],
      [1.5, () => this.binding(scope, size - 1)],
    )})`;
  }

  raising(scope) {
    return this.choose(
      [5, () => `(if ${this.bool(scope)} then ${this.pick(['raise Exit', 'raise Exit', 'failwith "no"'])})`],
      [1, () => `ignore (6 / ${this.int(scope)})`],
      [1, () => `ignore (List.hd ${this.list(scope)})`],
      [0.5, () => `ignore [|1; 2|].(${this.int(scope)})`],
      [0.5, () => `assert (${this.bool(scope)})`],
    );
  }

  binding(scope, size) {
    const [kind, bound] = this.choose(
      [2, () => ['bools', this.bool(scope)]],
      [2, () => ['ints', this.int(scope)]],
      [1, () => ['lists', this.list(scope)]],
    );
    const name = this.fresh(kind[0]);
    return `let ${name} = ${bound} in ${this.unit(adding(scope, kind, name), size + 1)}`;
  }

  branching(scope, first, rest) {
    const [x, tail] = [this.fresh('x'), this.fresh('l')];
    const one = this.unit(scope, first);
    const other = (inner) => (this.sense === 'exact' && this.chance(0.7) ? one : this.unit(inner, rest));
    const matched = adding(adding(scope, 'ints', x), 'lists', tail);
    return this.choose(
      [4, () => `if ${this.bool(scope)} then ${one} else ${other(scope)}`],
      [this.sense === 'exact' ? 0.3 : 2, () => `if ${this.bool(scope)} then ${one}`],
      [1.5, () => `match ${this.list(scope)} with [] -> ${one} | ${x} :: ${tail} -> ${other(matched)}`],
      [this.draws, () => `match Random.int 3 with 0 -> ${one} | 1 -> ${other(scope)} | _ -> ${this.tick()}`, 'draws'],
    );
  }

  loop(scope, size) {
    const [i, r] = [this.fresh('i'), this.fresh('r')];
    const [body, counted] = [() => this.unit(scope, size), () => this.unit(adding(scope, 'ints', i), size)];
    const counting = (test, step) => `let ${r} = ref ${this.int(scope)} in while ${test} do ${body()}; ${step} done`;
    return this.choose(
      [4, () => `for ${i} = ${this.below(2)} to ${this.int(scope)} do ${counted()} done`],
      [1, () => `for ${i} = ${this.int(scope)} downto 1 do ${counted()} done`],
      [2, () => counting(`!${r} > 0`, this.pick([`decr ${r}`, `decr ${r}`, `${r} := !${r} - 2`]))],
      [1, () => counting(`!${r} > 0 && ${this.bool(scope)}`, `decr ${r}`)],
      [this.draws * 2, () => `while ${this.coin()} do ${body()} done`],
      [
        this.draws,
        () => counting(`!${r} > 0`, `if ${this.coin()} then decr ${r}${this.pick(['', ` else incr ${r}`])}`),
      ],
    );
  }

  libraryCall(scope, size) {
    const [action, list] = [() => this.action(scope, size), () => this.list(scope)];
    const test = () => this.lambda(scope, size, (inner) => this.bool(inner));
    const searches = ['exists', 'for_all', 'find_opt', 'find', 'filter', 'partition'];
    return this.choose(
      [5, () => `List.iter ${action()} ${list()}`],
      [2, () => `ignore (List.${this.pick(['map', 'rev_map'])} ${action()} ${list()})`],
      [3, () => `ignore (List.${this.pick(searches)} ${test()} ${list()})`],
      [1.5, () => `List.fold_left (fun () -> ${action()}) () ${list()}`],
      [1, () => `List.fold_right (fun x () -> ${action()} x) ${list()} ()`],
      [1, () => `ignore (${this.pick(['List', 'Array'])}.init ${this.int(scope)} ${action()})`],
      [0.7, () => `Array.iter ${action()} (Array.of_list ${list()})`],
      [0.7, () => `Option.iter ${action()} (List.nth_opt ${list()} ${this.below(2)})`],
      [
        0.5,
        () => `ignore (List.${this.pick(['sort', 'sort_uniq'])} (fun a b -> ${this.tick()}; compare a b) ${list()})`,
      ],
      [0.5, () => `Seq.iter ${action()} (Seq.map (fun x -> ${this.tick()}; x) (List.to_seq ${list()}))`],
      [0.3, () => `Hashtbl.iter (fun k () -> ${action()} k) (${this.table(list())})`],
      [0.3, () => `Fun.protect ~finally:(fun () -> ${this.tick()}) (fun () -> ${this.unit(scope, size)})`],
    );
  }

  table(list) {
    return `let t = Hashtbl.create 4 in List.iter (fun k -> Hashtbl.replace t k ()) ${list}; t`;
  }

  closure(scope, first, rest) {
    const f = this.fresh('f');
    const [action, user] = [() => this.action(scope, first), () => this.unit(adding(scope, 'actions', f), rest + 1)];
    const passing = (body) =>
      `${this.helper((name) => `let ${name} f (x : int) : unit = ${body}`)} ${action()} ${this.int(scope)}`;
    const bodies = [
      'f x; f x',
      'if x > 0 then f x',
      'tick 1; f (x + 1)',
      'try f x with Exit -> tick 1',
      'for i = 1 to x do f i done',
    ];
    return this.choose(
      [4, () => `let ${f} = ${action()} in ${user()}`],
      [1, () => `let ${f} = (${this.tick()}; ${action()}) in ${user()}`],
      [1.5, () => `let ${f} = if ${this.bool(scope)} then ${action()} else ${this.lambda(scope, 0)} in ${user()}`],
      [3, () => passing(this.pick(bodies))],
      [1, () => `let ${f} = let z = lazy (${this.unit(scope, first)}) in fun (_ : int) -> Lazy.force z in ${user()}`],
      [0.7, () => `List.iter (fun f -> f ${this.int(scope)}) [${action()}; ${this.lambda(scope, 0)}]`],
    );
  }

  state(scope, first, rest) {
    const r = this.fresh('r');
    const inner = adding(scope, 'cells', r);
    const start = `let ${r} = ref ${this.int(scope)} in ${this.unit(inner, first)}`;
    const spend = () => `for _ = 1 to !${r} do ${this.unit(scope, rest)} done`;
    const stored = () => `if ${this.bool(scope)} then ${r} := ${this.lambda(scope, 0)}; !${r} ${this.int(scope)}`;
    const drained = () => `while not (Queue.is_empty ${r}) do ${this.action(scope, rest)} (Queue.pop ${r}) done`;
    return this.choose(
      [3, () => `${start}; ${spend()}`],
      [2, () => `${start}; if !${r} > 0 then ${this.unit(inner, rest)}`],
      [1, () => `${start}; let same = ${r} in if ${this.bool(scope)} then same := 0; ${spend()}`],
      [2, () => `let ${r} = ref ${this.action(scope, first)} in ${stored()}`],
      [
        1,
        () => `let ${r} = Queue.create () in List.iter (fun x -> Queue.add x ${r}) ${this.list(scope)}; ${drained()}`,
      ],
    );
  }

  handling(scope, first, rest) {
    const attempt = this.unit({ ...scope, isHandled: true }, Math.max(first, rest));
    const handler = () => (this.chance(0.3) ? '()' : this.unit(scope, Math.min(first, rest)));
    const pattern = this.pick(['Exit', 'Exit', '_', '_', 'Failure _', '(Exit | Division_by_zero | Not_found)']);
    return this.choose(
      [3, () => `try ${attempt} with ${pattern} -> ${handler()}`],
      [1, () => `match ${attempt} with () -> ${handler()} | exception ${pattern} -> ${handler()}`],
    );
  }

  /** Adds the top-level definition that `make` gives for a new name. */
  helper(make) {
    const name = this.fresh('h');
    const text = make(name);
    this.helpers.push(text);
    return name;
  }

  sieve() {
    const test = this.bool(adding(EMPTY, 'ints', 'x'));
    return this.helper(
      (h) => `let rec ${h} (l : int list) = match l with [] -> [] | x :: r -> if ${test} then x :: ${h} r else ${h} r`,
    );
  }

  recursion(scope, size) {
    const home = { ...EMPTY, isHandled: scope.isHandled };
    const around = (inner, call, other = '()') => {
      const body = this.unit(inner, size);
      return this.choose(
        [4, () => `${body}; ${call}`],
        [1, () => `${call}; ${body}`],
        [this.sense === 'exact' ? 0.5 : 3, () => `${body}; if ${this.bool(inner)} then ${call} else ${other}`],
        [0.5, () => `(try ${body} with _ -> ()); ${call}`, 'handlers'],
        [this.draws * 0.5, () => `${body}; if ${this.coin()} then (${call}; ${call})`],
      );
    };
    const overList = (h) => {
      const inner = adding(adding(home, 'ints', 'x'), 'lists', 'r');
      const last = this.pick(['()', '()', this.tick()]);
      return `let rec ${h} (l : int list) = match l with [] -> ${last} | x :: r -> ${around(inner, `${h} r`)}`;
    };
    const overInt = (h) => {
      const other = this.pick(['()', `${h} (k - 2)`, ...(this.draws ? [`(if ${this.coin()} then ${h} (k + 1))`] : [])]);
      const call = `${h} (k ${this.pick(['- 1', '- 1', '- 1', '- 2', '/ 2'])})`;
      // The tick keeps a walk that does not end from running unseen.
      return `let rec ${h} k = if k > 0 then (tick 1; ${around(adding(home, 'ints', 'k'), call, other)})`;
    };
    const untilHeads = (h) => `let rec ${h} () = ${this.unit(home, size)}; if ${this.coin()} then ${h} ()`;
    return this.choose(
      [3, () => `${this.helper(overList)} ${this.list(scope)}`],
      [2, () => `${this.helper(overInt)} ${this.int(scope)}`],
      [this.draws * 1.5, () => `${this.helper(untilHeads)} ()`],
    );
  }
}

/** The `helpers` and `main` as text, the `sense` to try, its `features`, and `random` for further choices. */
export function generate(seed) {
  const generator = new Generator(seed, SENSES[seed % SENSES.length]);
  const body = generator.unit(
    { ...EMPTY, ints: ['n'], lists: ['xs'] },
    generator.choose([16, () => 1], [3, () => 2], [1, () => 3]),
  );
  const { helpers, sense, features, random } = generator;
  const main = `let main (n : int) (xs : int list) = ${body}; 0`;
  return { seed, sense, features, random, helpers: helpers.map((text) => `${text}\n`).join(''), main };
}
