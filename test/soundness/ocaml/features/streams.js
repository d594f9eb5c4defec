// Lazy values and sequences. Every sequence ends, so that any of them can be drained.
import { arrow, BOOL, INT, list, named, option, UNIT } from '../generate/types.js';
import { on } from './basics.js';

const lazy = (type) => named('lazy_t', type);
const sequence = (type) => named('Stdlib.Seq.t', type);

const onLazy = (form) => on('lazy_t', (g, { parts }) => form(g, parts[0]));
const onSequence = (form) => on('Stdlib.Seq.t', (g, { parts }) => form(g, parts[0]));
const call = (g, name, ...types) => `Stdlib.${name} ${g.expressions(types).join(' ')}`;

/** What `make` gives for some type of elements. */
const ofSome = (make) => (g, type) => make(g, type, g.type(0));

function forcedTwice(g, type, held) {
  const inside = g.binding(['y', lazy(held)]);
  return `let y = ${g.expression(lazy(held))} in Stdlib.ignore (Stdlib.Lazy.force y); ${inside.expression(type)}`;
}

function lazyMatch(g, type) {
  const [some, other] = [g.binding(['n', INT]), g.binding(['y', lazy(option(INT))])].map((each) =>
    each.expression(type),
  );
  return g.dice.either(
    () => `match ${g.expression(lazy(option(INT)))} with lazy (Some n) -> ${some} | y -> ${other}`,
    () =>
      `match ${g.expressions([INT, lazy(option(INT)), BOOL])} with _, lazy (Some n), true -> ${some} | _, y, _ -> ${other}`,
    () =>
      `match ${g.expressions([BOOL, lazy(option(INT)), lazy(BOOL)])} with true, lazy (Some n), lazy true -> ${some} | _, y, _ -> ${other}`,
  );
}

function nextNode(g, type, element) {
  const inside = g.binding(['x', element], ['xs', sequence(element)]);
  const cases = `Stdlib.Seq.Nil -> ${g.expression(type)} | Stdlib.Seq.Cons (x, xs) -> ${inside.expression(type)}`;
  return `match ${g.expression(sequence(element))} () with ${cases}`;
}

export const streams = {
  types: [(g) => g.depth >= 0 && lazy(g.type()), (g) => g.depth >= 0 && sequence(g.type())],
  leaves: [
    onLazy((g, held) => `(lazy (${g.tick()}; ${g.leaf(held)}))`),
    onSequence((g, element) => `(Stdlib.List.to_seq ${g.leaf(list(element))})`),
  ],
  expressions: [
    (g, type) => call(g, 'Lazy.force', lazy(type)),
    ofSome(forcedTwice),
    lazyMatch,
    ofSome(nextNode),
    ofSome((g, type, element) => call(g, 'Seq.fold_left', arrow(type, arrow(element, type)), type, sequence(element))),
    on(
      'unit',
      ofSome((g, _, element) => call(g, 'Seq.iter', arrow(element, UNIT), sequence(element))),
    ),
    on('list', (g, { parts }) => call(g, 'List.of_seq', sequence(parts[0]))),
    onLazy((g, held) => `lazy ${g.expression(held)}`),
    onLazy((g, held) => call(g, 'Lazy.from_fun', arrow(UNIT, held))),
    onLazy((g, held) => call(g, 'Lazy.map', arrow(INT, held), lazy(INT))),
    onSequence(
      (g, element) => `fun () -> ${g.tick()}; Stdlib.Seq.Cons (${g.expressions([element, sequence(element)])})`,
    ),
    onSequence((g, element) => call(g, 'List.to_seq', list(element))),
    onSequence((g, element) => call(g, 'Seq.cons', element, sequence(element))),
    onSequence((g, element) => call(g, 'Seq.append', sequence(element), sequence(element))),
    onSequence((g, element) => call(g, 'Seq.map', arrow(INT, element), sequence(INT))),
    onSequence((g, element) => call(g, 'Seq.filter', arrow(element, BOOL), sequence(element))),
    onSequence((g, element) => call(g, 'Seq.filter_map', arrow(INT, option(element)), sequence(INT))),
    onSequence((g, element) => call(g, 'Seq.flat_map', arrow(INT, sequence(element)), sequence(INT))),
  ],
};
