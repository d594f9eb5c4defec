import { isDraw, namesUsed, subexpressions } from '../../elaborate/children.js';
import type { Core, Definition, Program } from '../../elaborate/core.js';
import { writtenSignatures } from '../../elaborate/selection.js';
import { forcing } from '../../elaborate/senses/models.js';
import { showVal } from '../../kernel/print/statement.js';
import type { Sense } from '../../kernel/rules/senses.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrowParts, isArrow, reaches } from '../../kernel/terms/types.js';
import type { Member } from '../../search/derive/environment.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Group } from '../claims.js';
import type { Signatures } from '../signatures.js';
import type { Verdict } from '../verdicts/verdicts.js';

/**
 * Decides in which senses each group is proved: those of its claims, those that its callers need, and those that the
 * user asks for. One with none of these gets an upper bound, unless it uses something that only has another. In
 *
 *     let rec insert …        val sort : …   val lower sort : …   let rec sort … = … insert …
 *
 * both functions get an upper and a lower signature.
 */

/** What to infer of every definition of the file. `both` is `upper` and `lower`, and `exact` where those meet. */
export type Bound = Sense | 'both';

/** The sense of its first claim, and of those inside its body. */
export function ownSense({ signature }: Definition): Sense {
  return signature?.sense ?? 'upper';
}

/** Whether one signature of it serves in every sense, as the kernel decides it. */
function servesAll({ sort, foreign }: Definition): boolean {
  return foreign?.kind === 'external' || !reaches([sort], isArrow);
}

function claimedSenses(definition: Definition): Sense[] {
  const written = writtenSignatures(definition).map(({ sense = 'upper' }) => sense);
  if (definition.origin === 'prelude' && !definition.foreign) return [];
  return written.length === 0 && definition.isClaimed ? ['upper'] : written;
}

function groupsOf({ declarations }: Program): Group[] {
  return declarations.filter((each) => each.kind === 'definitions');
}

/** Whether some claim of the program, or `bound`, has a sense that passes `test`. */
export function hasSense(program: Program, bound: Bound | undefined, test: (sense: Sense) => boolean): boolean {
  const claimed = groupsOf(program).flatMap(({ definitions }) => definitions.flatMap(claimedSenses));
  return [...claimed, ...askedBy(bound)].some(test);
}

/** What each arrow of a function needs, in terms that depend on the names of its ghosts alone. */
function needsOf(type: Type, depth = 0): Term[] {
  if (type.kind !== 'arrow' && type.kind !== 'forall') return [];
  const x = variable(type.kind === 'forall' ? type.label : `%${depth}`, type.types[0]);
  const rest = needsOf(open(type.types[1], [x]), depth + Number(type.kind === 'arrow'));
  return type.kind === 'forall' ? rest : [open(arrowParts(type).need, [x]), ...rest];
}

function askedBy(bound: Bound | undefined): Sense[] {
  return bound === 'both' ? ['upper', 'lower'] : bound ? [bound] : [];
}

export class SensePlan {
  private readonly senses = new Map<Group, Sense[]>();
  /** The definitions that can come to a draw. */
  private readonly drawing = new Set<string>();
  private readonly byName = new Map<string, Definition>();

  constructor(
    private readonly program: Program,
    private readonly bound: Bound | undefined,
  ) {
    if (!hasSense(program, bound, (sense) => sense !== 'upper')) return;
    const groups = groupsOf(program);
    const uses = new Map(groups.map((each) => [each, each.definitions.flatMap(({ body }) => [...namesUsed(body)])]));
    const defaults = new Map<string, Sense>();
    for (const [{ definitions }, used] of uses) {
      this.noteDraws(definitions, used);
      for (const each of definitions) this.byName.set(each.name, each);
      const claimed = definitions.flatMap(claimedSenses);
      const inherited = used.map((name) => defaults.get(name)).find((sense) => sense && sense !== 'upper');
      const isBounded =
        claimed.includes('upper') || (this.isRestatable(definitions[0]) && !claimed.includes('expected'));
      const own = isBounded ? 'upper' : claimed.includes('expected') ? 'expected' : claimed[0];
      for (const each of definitions) defaults.set(each.name, claimed.length > 0 ? own : (inherited ?? 'upper'));
    }
    const needs = new Map<string, Set<Sense>>();
    for (const [group, used] of [...uses].reverse()) {
      const { definitions } = group;
      const [first] = definitions;
      const callers = definitions.flatMap(({ name }) => [...(needs.get(name) ?? [])]);
      const asked = first.origin === 'file' && !first.synthetic ? askedBy(bound) : [];
      const needed = definitions.every(servesAll) ? [] : callers;
      const more = this.isRestatable(first) ? [...asked, ...needed] : [];
      const isRandomValue = callers.includes('expected') && this.draws(first);
      const fallback =
        (first.foreign ? 'upper' : needed[0]) ??
        asked[0] ??
        (isRandomValue ? 'expected' : (defaults.get(first.name) as Sense));
      const all = [...definitions.flatMap(claimedSenses), ...more];
      const senses = [...new Set(all.length > 0 ? all : [fallback])];
      this.senses.set(
        group,
        senses.includes('upper') ? ['upper', ...senses.filter((each) => each !== 'upper')] : senses,
      );
      for (const name of used) needs.set(name, new Set([...(needs.get(name) ?? []), ...senses]));
    }
  }

  private noteDraws(definitions: Definition[], used: string[]): void {
    const isOwn = definitions.some(({ body }) => subexpressions(body).some(isDraw));
    if (isOwn || used.some((name) => this.drawing.has(name)))
      for (const { name } of definitions) this.drawing.add(name);
  }

  /** Whether a tick gives back in a group that is to get a lower bound. */
  get givesBackFromBelow(): boolean {
    const bodies = [...this.senses].flatMap(([{ definitions }, senses]) =>
      senses.includes('lower') ? definitions : [],
    );
    return bodies.some(({ body }) => subexpressions(body).some((e) => e.kind === 'tick' && e.amount.sign < 0));
  }

  sensesOf(group: Group): Sense[] {
    return this.senses.get(group) ?? ['upper'];
  }

  /** Whether both ends of `group` were asked for, and have come out the same. */
  mayBeExact(group: Group, outcomes: readonly { definition: Definition; member?: Member }[]): boolean {
    const costsIn = (name: string, wanted: Sense): string | undefined => {
      const { member } =
        outcomes.find(({ definition: { sense = 'upper', ...each } }) => each.name === name && sense === wanted) ?? {};
      return member && [member.cost, ...needsOf(member.type)].map(({ id }) => id).join();
    };
    const meets = ({ name }: Definition): boolean =>
      costsIn(name, 'upper') !== undefined && costsIn(name, 'upper') === costsIn(name, 'lower');
    const isOfBoth = this.sensesOf(group).includes('lower') && this.isRestatable(group.definitions[0]);
    return (
      this.bound === 'both' &&
      !this.sensesOf(group).includes('exact') &&
      (group.definitions[0].origin === 'prelude' ? isOfBoth : group.definitions.every(meets))
    );
  }

  /** Why `group` cannot be proved in the sense of `signatures`, whatever it claims. */
  obstacle({ definitions }: Group, signatures: Signatures): Verdict | undefined {
    if (this.senses.size === 0) return undefined;
    const { sense } = signatures;
    const [first] = definitions;
    const refusal = (status: 'unknown' | 'unsupported', at: Span, message: string, note: string): Verdict => {
      const code = status === 'unknown' ? 'other-sense' : status;
      return { status, diagnostic: { severity: 'error', code, at, message, notes: [note] } };
    };
    const [forced] = definitions.flatMap((definition) => forcing(definition, sense) ?? []);
    if (forced)
      return refusal(
        'unsupported',
        forced,
        `amor has no ${sense} bound for forcing a lazy value`,
        'it does not know whether the value has been forced before',
      );
    const oneType = 'a value that may make a cell has one signature, as an assumption has';
    if (signatures.isDeclared(first.name) && !this.isRestatable(first))
      return refusal(
        'unknown',
        first.signature?.at ?? first.at,
        `\`${first.displayName}\` cannot have a second sense`,
        oneType,
      );
    const isAlien = (e: Core): boolean =>
      e.kind === 'variable' &&
      !definitions.some(({ name }) => name === e.name) &&
      signatures.isDeclared(e.name) &&
      !signatures.has(e.name) &&
      !signatures.lacksSignature(e.name);
    const alien = definitions.flatMap(({ body }) => subexpressions(body)).find(isAlien);
    if (alien?.kind !== 'variable') return undefined;
    const { displayName, foreign } = this.byName.get(alien.name) as Definition;
    const message = `\`${displayName}\` has no ${sense} bound, and one sense never serves for another`;
    return refusal('unknown', alien.at, message, foreign ? `it would take \`assume ${showVal(sense)}\`` : oneType);
  }

  draws({ name }: Definition): boolean {
    return this.drawing.has(name);
  }

  /** Whether the kernel lets it have a second signature. A value that may make a cell has one type, as the cell has. */
  private isRestatable({ name, body, foreign }: Definition): boolean {
    return !foreign && (body.kind === 'fun' || body.kind === 'variable' || !this.program.stateful.has(name));
  }
}
