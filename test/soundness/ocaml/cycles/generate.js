// Cyclic constants of generated types, and walks over them. Some of the types have finite values too, and so measures,
// which a walk around a cycle would outrun: amor must refuse those constants, or find no bound.
import { seededDice } from '../../dice.js';

/** Ways for a field to hold a `t`: its type, a value that holds `x`, and code that calls `f` on what `v` holds. */
const HOLDERS = [
  { type: (t) => t, value: (x) => x, visit: (f, v) => `${f} ${v}` },
  { type: (t) => `(int * ${t})`, value: (x) => `(1, ${x})`, visit: (f, v) => `${f} (snd ${v})` },
  {
    type: (t) => `${t} option`,
    value: (x) => `Some ${x}`,
    empty: 'None',
    visit: (f, v) => `(match ${v} with Some v -> ${f} v | None -> ())`,
  },
  { type: (t) => `${t} list`, value: (x) => `[${x}; ${x}]`, empty: '[]', visit: (f, v) => `List.iter (${f}) ${v}` },
  { type: (t) => `${t} box`, value: (x) => `Box ${x}`, visit: (f, v) => `(let Box v = ${v} in ${f} v)` },
];

/** Type `i` has a number, a list of numbers, and fields that lead to the `count` types. */
function typeOf(dice, i, count) {
  const field = () => ({ to: dice.below(count), holder: dice.oneIn(3) ? dice.pick(HOLDERS) : HOLDERS[0] });
  const fields = Array.from({ length: dice.pick([1, 1, 2]) }, field);
  const types = ['int', 'int list', ...fields.map(({ to, holder }) => holder.type(`t${to}`))];
  const isRecord = dice.oneIn(2);
  const canStop = !isRecord && dice.oneIn(5);
  const write = (parts) =>
    isRecord ? `{ ${parts.map((part, j) => `f${i}_${j} = ${part}`).join('; ')} }` : `C${i} (${parts.join(', ')})`;
  const declaration = isRecord
    ? `{ ${types.map((type, j) => `f${i}_${j} : ${type}`).join('; ')} }`
    : `C${i} of ${types.join(' * ')}${canStop ? ` | Stop${i}` : ''}`;
  return { fields, write, canStop, declaration };
}

/** A value of type `i`, which leads to the constants after `depth` levels. */
function constantOf(dice, types, i, depth) {
  const parts = types[i].fields.map(({ to, holder }) => {
    if (holder.empty && dice.oneIn(2)) return holder.empty;
    return holder.value(depth > 0 && dice.oneIn(2) ? `(${constantOf(dice, types, to, depth - 1)})` : `c${to}`);
  });
  return types[i].write([dice.below(4), dice.pick(['[]', '[1]', '[1; 2; 3]']), ...parts]);
}

/** What a walk does at a value, given the code that goes `on`. With `n` it can count its steps. */
const STEPS = [
  (on) => `tick 1; ${on}`,
  (on) => `if n > 0 then (tick 1; ${on})`,
  (on) => `if n > 0 then (tick 1; ${on})`,
  (on) => `if id > 0 then (tick 1; ${on})`,
  (on) => `if n > 0 then (if id = 1 then tick 3 else tick 1; ${on})`,
  (on) => `if n > 0 then (List.iter (fun _ -> tick 1) items; ${on})`,
  (on) => `if n > 0 then (if v == v then tick 2; ${on})`,
  (on) => `if n > 0 then (tick 1; if id = 3 then raise Exit; ${on})`,
  () => 'for _ = 1 to id do tick 1 done',
];

function walkOf(dice, { fields, write, canStop }, i, step) {
  const visits = fields.map(({ to, holder }, j) => holder.visit(`walk${to} (n - 1)`, `part${j}`));
  const pattern = write(['id', 'items', ...fields.map((_, j) => `part${j}`)]);
  const on = dice.oneIn(3) ? visits.join('; ') : dice.pick(visits);
  return `walk${i} n v = match v with ${pattern} -> (${step(on)})${canStop ? ` | Stop${i} -> ()` : ''}`;
}

const SCALES = [
  ['1', () => 1],
  ['max 0 n', ([n]) => n],
  ['(max 0 n + 1) * (length xs + 1)', ([n, xs]) => (n + 1) * (xs.length + 1)],
];

export function generate(seed) {
  const dice = seededDice(seed, 200);
  const count = dice.pick([1, 1, 2, 3]);
  const types = Array.from({ length: count }, (_, i) => typeOf(dice, i, count));
  const step = dice.pick(STEPS);
  const group = (start, members) => `${start} ${types.map(members).join('\nand ')}\n`;
  const call = dice.pick([
    'walk0 n c0',
    'walk0 3 c0',
    'List.iter (fun _ -> walk0 n c0) xs',
    '(try walk0 n c0 with _ -> tick 2)',
    `walk0 n (${constantOf(dice, types, 0, 1)})`,
  ]);
  const [term, sizeOf] = dice.pick(SCALES);
  return {
    helpers: [
      "type 'a box = Box of 'a\n",
      group('type', ({ declaration }, i) => `t${i} = ${declaration}`),
      group('let rec', (_, i) => `c${i} = ${constantOf(dice, types, i, 2)}`),
      group('let rec', (type, i) => walkOf(dice, type, i, step)),
    ].join(''),
    main: `let main (n : int) (xs : int list) = ${call}; n\n`,
    scale: dice.oneIn(4) && { type: 'int list', term, sizeOf },
  };
}

export const INPUTS = [0, 1, 2, 5, 9].flatMap((n) => [[], [1], [1, 2, 3]].map((xs) => [n, xs]));
