import { LEVEL, type PrintOptions } from '../../kernel/print/terms.js';
import { and } from '../../kernel/terms/facts.js';
import type { Constructor, Term, Type } from '../../kernel/terms/node.js';
import { field, project, STRING_LENGTH, tuple, variable } from '../../kernel/terms/terms.js';
import { type Arrow, erase, UNIT } from '../../kernel/terms/types.js';
import { arrowOver } from '../binders.js';
import type { Contents, Definition, PassedCell, Program } from '../core.js';
import { replaced } from '../term-parts.js';
import { contents, type Moment, momentOf } from './contents.js';
import { Spine } from './passing/claims.js';

/** Shows the type of a function that takes and returns contents as a claim would state it: with `!r` and `new q`. */

function withMarks(type: Type, passed: Contents, sorts: Type[]): Type {
  const { arity, given, returned, plainSort } = passed;
  const spine = new Spine(
    type,
    sorts.map((sort, i) => ({ name: `%parameter${i}`, sort })),
  );
  const { last } = spine;
  const arrows = [...spine.layers, last].filter((layer): layer is Spine['last'] => 'x' in layer);
  const ownSort = sorts.slice(0, arity).reduce((sort) => sort.types[1], plainSort);
  const width = returned.length + Number(ownSort !== UNIT || returned.length === 0);
  const hasHead = width > returned.length;
  const result = !hasHead ? UNIT : width > 1 ? last.result.types[0] : last.result;
  const y = variable('%own', result);
  const markOf = ({ root, steps }: PassedCell, moment: Moment, sort: Type): Term => {
    const start = root === 'result' ? y : typeof root === 'number' ? arrows[root].x : variable(root.name, root.sort);
    const cell = steps.reduce(
      (whole, { tag, index }) => (tag ? field(tag, index, whole) : project(whole, index)),
      start,
    );
    return contents(cell, root === 'result' ? 'before' : moment, sort);
  };
  const after = returned.map((cell, i) =>
    markOf(cell, 'after', width > 1 ? last.y.sort.types[i + Number(hasHead)] : last.y.sort),
  );
  const parts = hasHead ? [y, ...after] : after;
  const meanings = new Map([[last.y, parts.length > 1 ? tuple(parts) : parts[0]]]);
  for (const [i, cell] of given.entries()) {
    const { x } = arrows[arrows.length - given.length + i];
    meanings.set(x, markOf(cell, 'before', x.sort));
  }
  const own = arrows[arity - 1];
  const requires = and([own.requires, ...arrows.slice(arity).map((each) => each.requires)]);
  const [need, ensures, left] = [last.need, last.ensures, last.left].map((term) => replaced(term, meanings));
  const label = `${own.label.split(' ')[0]} ${result.kind === 'product' && result.types.length > 1 ? `(${result.types.map((_, i) => `r${i + 1}`)})` : 'r'}`;
  const ending: Arrow = {
    ...own,
    label,
    requires: replaced(requires, meanings),
    need,
    ensures,
    left,
    result: replaced(result, meanings),
  };
  const all = [...spine.layers, last];
  const ghosts = all.slice(all.indexOf(own)).filter((layer) => 'ghost' in layer);
  return Spine.closed([...all.slice(0, all.indexOf(own)), ...ghosts], arrowOver(own.x, y, ending));
}

/** `type`, of `definition` or of an instance of it, with marks in place of the parameters and results for contents. */
export function surfaceType({ contents: passed }: Pick<Definition, 'contents'>, type: Type): Type {
  if (!passed) return type;
  const sorts: Type[] = [];
  for (
    let rest = erase(type);
    sorts.length < passed.arity + passed.distinct.length + passed.given.length;
    rest = rest.types[1]
  )
    sorts.push(rest.types[0]);
  return withMarks(type, passed, sorts);
}

const CONTAINER = /^(Queue|Stack|Hashtbl)\.items$/;

/** Prints marks, and leaves the rest to `other`. */
export function withMarksShown(
  { recordLabels, mutableFields }: Pick<Program, 'recordLabels' | 'mutableFields'>,
  other: PrintOptions = {},
): PrintOptions {
  const labelOf = ({ kind, symbol, label }: Term): string | undefined =>
    kind === 'field' ? recordLabels.get(symbol as Constructor)?.[Number(label)] : undefined;
  const override: PrintOptions['override'] = (term, show) => {
    const path = (value: Term, moment: Moment | undefined): string => {
      const label = labelOf(value);
      if (label) return `${path(value.terms[0], moment)}.${label.replace(/.*\./, '')}`;
      return moment === 'after' ? `(new ${show(value, LEVEL.atom)})` : show(value, LEVEL.atom);
    };
    const last = term.terms.at(-1);
    const container = term.kind === 'measure' && last && momentOf(last) && CONTAINER.exec(labelOf(last.terms[0]) ?? '');
    if (container && ['length', 'total'].includes(term.symbol?.name ?? '')) {
      const operands = [
        ...term.terms.slice(0, -1).map((each) => show(each, LEVEL.atom)),
        path(last.terms[0].terms[0], momentOf(last)),
      ];
      return [`${container[1]}.${term.symbol?.name} ${operands.join(' ')}`, LEVEL.call];
    }
    if (term.symbol === STRING_LENGTH && last && momentOf(last) && labelOf(last.terms[0]) === 'Buffer.text')
      return [`Buffer.length ${path(last.terms[0].terms[0], momentOf(last))}`, LEVEL.call];
    const moment = momentOf(term);
    if (!moment) return other.override?.(term, show);
    const [cell] = term.terms;
    if (cell.sort.label === 'array') return [`Array.to_list ${path(cell, moment)}`, LEVEL.call];
    const isField = cell.kind === 'field' && mutableFields.get(cell.symbol as Constructor)?.[Number(cell.label)];
    const text = path(cell, moment);
    return [isField ? text : labelOf(cell) ? `!(${text})` : `!${text}`, LEVEL.atom];
  };
  return { ...other, override };
}
