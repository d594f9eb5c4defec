import type { Program } from '../../elaborate/core.js';
import type { Certificate } from '../../kernel/certificate.js';
import { Refusal } from '../../kernel/refusal.js';
import { BUILDERS } from '../../kernel/terms/build.js';
import type { Cases, Datatype, Measure, Node, Term } from '../../kernel/terms/node.js';
import { STRING_LENGTH } from '../../kernel/terms/terms.js';
import { canonical } from './comparison.js';

/**
 * Rebuilds the nodes of an earlier release's certificate over today's datatypes and measures, where those are declared
 * alike. A name may have another number: a type of the user's that is named like a built-in one is now `array'2`.
 */

type Symbols = readonly Node['symbol'][];

const stemOf = ({ name }: { name: string }): string => name.replace(/'\d+$/, '');

const membersOf = (group: Datatype[]): NonNullable<Node['symbol']>[] =>
  group.flatMap((datatype) => [datatype, ...datatype.constructors]);

/** What `attempt` gives, unless it meets a symbol with no counterpart. */
function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export class Translation {
  private readonly symbols = new Map<Node['symbol'], Node['symbol']>([[STRING_LENGTH, STRING_LENGTH]]);
  private readonly nodes = new Map<Node, Node>();

  constructor(certificate: Certificate, { declarations }: Program) {
    const unmatched = new Set(declarations.flatMap((each) => (each.kind === 'datatypes' ? [each.datatypes] : [])));
    const measures = new Map(
      declarations.flatMap((each) => (each.kind === 'measures' ? [[canonical(each), each.measures]] : [])),
    );
    for (const each of certificate.declarations) {
      if (each.kind === 'datatypes') {
        const counterpart = [...unmatched].find((today) => this.areAlike(each.datatypes, today)) ?? [];
        unmatched.delete(counterpart);
        this.settle(membersOf(each.datatypes), membersOf(counterpart));
      } else if (each.kind === 'measures') {
        const copies = unlessRefused(() => this.measures(each.measures));
        this.settle(each.measures, (copies && measures.get(canonical({ kind: 'measures', measures: copies }))) ?? []);
      }
    }
  }

  readonly node = <N extends Node>(node: N): N => {
    const { kind, label, numbers } = node;
    const symbol = this.symbols.get(node.symbol);
    if (node.symbol && !symbol) throw new Refusal(`\`${node.symbol.name}\` is declared otherwise`);
    const known =
      this.nodes.get(node) ??
      BUILDERS[kind]({ label, symbol, numbers, types: node.types.map(this.node), terms: node.terms.map(this.node) });
    this.nodes.set(node, known);
    return known as N;
  };

  /** Copies of `group`, which are its counterparts from now on. */
  measures(group: Measure[]): Measure[] {
    const cases = (body: Cases<Term>): Cases<Term> =>
      'leaf' in body
        ? { leaf: this.node(body.leaf) }
        : {
            scrutinee: this.node(body.scrutinee),
            branches: body.branches.map((each) => ({
              variables: each.variables.map(this.node),
              body: cases(each.body),
            })),
          };
    const copies = group.map((measure) => ({
      ...measure,
      parameters: measure.parameters.map(this.node),
      result: this.node(measure.result),
    }));
    this.settle(group, copies);
    for (const copy of copies) copy.body = cases(copy.body);
    return copies;
  }

  private settle(symbols: Symbols, counterparts: Symbols): void {
    for (const [i, symbol] of symbols.entries()) this.symbols.set(symbol, counterparts[i]);
    this.nodes.clear();
  }

  /** Whether the two have the same names, and the same fields if the one is taken for the other. */
  private areAlike(earlier: Datatype[], today: Datatype[]): boolean {
    const outlineOf = (group: Datatype[]): string => `${membersOf(group).map(stemOf)}`;
    if (earlier.length !== today.length || outlineOf(earlier) !== outlineOf(today)) return false;
    this.settle(membersOf(earlier), membersOf(today));
    const partsOf = (group: Datatype[], translate: (node: Node) => Node): string => {
      const lists = group.flatMap(({ parameters, constructors }) => [parameters, ...constructors.map((c) => c.fields)]);
      return lists.map((types) => types.map((type) => translate(type).id)).join(' ');
    };
    return unlessRefused(() => partsOf(earlier, this.node)) === partsOf(today, (node) => node);
  }
}
