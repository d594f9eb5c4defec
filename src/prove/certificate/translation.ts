import type { Program } from '../../elaborate/core.js';
import type { Certificate } from '../../kernel/certificate.js';
import { Refusal } from '../../kernel/refusal.js';
import { BUILDERS } from '../../kernel/terms/build.js';
import type { Cases, Datatype, Measure, Node, Term, Type } from '../../kernel/terms/node.js';
import { instantiate } from '../../kernel/terms/substitution.js';
import { ARRAY_LENGTH, fieldTypes, STRING_LENGTH, variable } from '../../kernel/terms/terms.js';
import { cell } from '../../kernel/terms/types.js';
import { canonical } from './comparison.js';

/**
 * Rebuilds the nodes of an earlier release's certificate over today's datatypes and measures, where those are declared
 * alike. That release had no cells. It declared a type that it did not model as `type 'a array = Opaque of float`, and
 * gave a mutable field such a type. And a type of the user's that is named like a cell is now `array'2`.
 */

const stemOf = ({ name }: { name: string }): string => name.replace(/'\d+$/, '');

/** Today's name of a type that was opaque and is modelled now. */
const modelOf = ({ name }: Datatype): string => (name === 'bytes' ? 'Bytes.t' : name);

function isOpaque({ constructors: [first, ...others] }: Datatype): boolean {
  return others.length === 0 && stemOf(first) === 'Opaque' && first.fields[0]?.label === 'float';
}

function hasSameShape(earlier: Datatype, today: Datatype): boolean {
  const shapeOf = ({ constructors }: Datatype): string =>
    `${constructors.map((tag) => [stemOf(tag), tag.fields.length])}`;
  return shapeOf(earlier) === shapeOf(today);
}

/** What `attempt` gives, unless it meets a symbol with no counterpart or a sort that no longer fits. */
function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export class Translation {
  private readonly symbols = new Map<Node['symbol'], Node['symbol']>(
    [STRING_LENGTH, ARRAY_LENGTH].map((length) => [length, length]),
  );
  private readonly nodes = new Map<Node, Node>();
  /** By the stem of their name, today's datatypes that are no counterpart yet. */
  private readonly unmatched = new Map<string, Datatype[]>();

  constructor(certificate: Certificate, { declarations }: Program) {
    for (const datatype of declarations.flatMap((each) => (each.kind === 'datatypes' ? each.datatypes : [])))
      this.unmatched.set(stemOf(datatype), [...(this.unmatched.get(stemOf(datatype)) ?? []), datatype]);
    const measures = new Map(
      declarations.flatMap((each) => (each.kind === 'measures' ? [[canonical(each), each.measures]] : [])),
    );
    for (const each of certificate.declarations) if (each.kind === 'datatypes') this.matchDatatypes(each.datatypes);
    for (const each of certificate.declarations) {
      if (each.kind !== 'measures') continue;
      const copies = unlessRefused(() => this.measures(each.measures));
      this.settle(each.measures, (copies && measures.get(canonical({ kind: 'measures', measures: copies }))) ?? []);
    }
  }

  readonly node = <N extends Node>(node: N): N => {
    const known = this.nodes.get(node) ?? this.rebuilt(node);
    this.nodes.set(node, known);
    return known as N;
  };

  /** Copies of `group`, which are its counterparts from now on. */
  measures(group: Measure[]): Measure[] {
    const copies = group.map((measure) => ({
      ...measure,
      parameters: measure.parameters.map(this.node),
      result: this.node(measure.result),
    }));
    this.settle(group, copies);
    for (const copy of copies) copy.body = this.cases(copy.body);
    return copies;
  }

  private rebuilt({ kind, label, numbers, symbol: earlier, ...parts }: Node): Node {
    const symbol = this.symbols.get(earlier);
    const [types, terms] = [parts.types.map(this.node), parts.terms.map(this.node)];
    if (!earlier || symbol) return BUILDERS[kind]({ label, symbol, numbers, types, terms });
    const isCell = kind === 'data' && ['ref', 'array'].includes(stemOf(earlier)) && isOpaque(earlier as Datatype);
    if (isCell && types.length === 1) return cell(stemOf(earlier), types[0]);
    throw new Refusal(`\`${earlier.name}\` is declared otherwise`);
  }

  /** A pattern's variables get the sorts of today's fields. One whose sort had no counterpart cannot be used. */
  private cases(body: Cases<Term>): Cases<Term> {
    if ('leaf' in body) return { leaf: this.node(body.leaf) };
    const scrutinee = this.node(body.scrutinee);
    const tags = (body.scrutinee.sort.symbol as Datatype).constructors.map((tag) => this.symbols.get(tag));
    const branches = body.branches.map(({ variables, body }, i) => {
      if (!tags[i]) throw new Refusal('a measure looks into a type that is declared otherwise');
      const types = fieldTypes(tags[i] as Datatype['constructors'][0], scrutinee.sort);
      return { variables: variables.map(({ label }, j) => variable(label, types[j])), body: this.cases(body) };
    });
    return { scrutinee, branches };
  }

  private settle(symbols: readonly Node['symbol'][], counterparts: readonly Node['symbol'][]): void {
    for (const [i, symbol] of symbols.entries()) this.symbols.set(symbol, counterparts[i]);
    this.nodes.clear();
  }

  private matchDatatypes(group: Datatype[]): void {
    const counterparts = group.map((earlier) => this.takeCounterpart(earlier));
    this.settle(group, counterparts);
    const isAlike = (earlier: Datatype, today: Datatype | undefined): boolean =>
      today !== undefined && (isOpaque(earlier) || this.hasSameFields(earlier, today));
    if (!group.every((earlier, i) => isAlike(earlier, counterparts[i]))) {
      this.settle(group, []);
      return;
    }
    for (const [i, earlier] of group.entries()) {
      const today = counterparts[i] as Datatype;
      if (!isOpaque(earlier) || isOpaque(today)) this.settle(earlier.constructors, today.constructors);
    }
  }

  private takeCounterpart(earlier: Datatype): Datatype | undefined {
    const isModelledNow = isOpaque(earlier) && !['ref', 'array'].includes(stemOf(earlier));
    const name = isModelledNow && this.unmatched.has(modelOf(earlier)) ? modelOf(earlier) : earlier.name;
    const namesakes = this.unmatched.get(stemOf({ name })) ?? [];
    const fitting = namesakes.filter(
      (today) =>
        today.parameters.length === earlier.parameters.length &&
        (hasSameShape(earlier, today) || (isModelledNow && today.name === name)),
    );
    const counterpart = fitting.find((today) => today.name === name) ?? fitting[0];
    if (counterpart) namesakes.splice(namesakes.indexOf(counterpart), 1);
    return counterpart;
  }

  private hasSameFields(earlier: Datatype, today: Datatype): boolean {
    const isSame = (field: Type, now: Type): boolean => {
      const wasMutable = field.symbol?.name === 'unmodelled' && isOpaque(field.symbol as Datatype);
      return (
        wasMutable || now === unlessRefused(() => instantiate(this.node(field), earlier.parameters, today.parameters))
      );
    };
    return earlier.constructors.every(({ fields }, i) =>
      fields.every((field, j) => isSame(field, today.constructors[i].fields[j])),
    );
  }
}
