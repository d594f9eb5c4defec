import { namesUsed } from '../../elaborate/children.js';
import { claimsOf, namesIn } from '../../elaborate/selection.js';
import type { Usage } from '../../infer/code/usage.js';
import { readAlias } from '../../search/signatures.js';
import { Concerned } from '../../search/terms/concerned.js';
import { type Group, isInferred } from '../claims.js';
import type { ProofState } from '../proof-state.js';
import type { Fingerprints } from './fingerprints.js';

/** Whether amor has a say in what the group's callers get to see of it. If not, any proof of it is as good as another. */
export function isOpen({ definitions }: Group): boolean {
  return definitions.some((each) => isInferred(each) || each.body.kind !== 'fun');
}

export function firstLineOf({ definitions }: Group): number {
  return definitions[0].itemAt.line;
}

/** Says what a proof of a group depends on, so that an entry is tried only where the search would find it again. */
export class Keys {
  private readonly groups = new Map<string, Group>();
  private readonly known = new Map<Group, { code: number; callees: string[] }>();

  constructor(
    private readonly state: ProofState,
    private readonly fingerprints: Fingerprints,
  ) {
    for (const each of state.program.declarations)
      if (each.kind === 'definitions') for (const { name } of each.definitions) this.groups.set(name, each);
  }

  /** The group as the program has it. */
  groupOf(name: string): Group | undefined {
    return this.groups.get(name);
  }

  private summaryOf(group: Group): { code: number; callees: string[] } {
    let summary = this.known.get(group);
    if (summary) return summary;
    const own = this.groups.get(group.definitions[0].name);
    const names = group.definitions.flatMap((each) => [
      ...namesUsed(each.body),
      ...namesIn(claimsOf(each), 'variable'),
    ]);
    const callees = [...new Set(names.map((name) => readAlias(name).name))].filter(
      (name) => (this.groups.get(name) ?? own) !== own,
    );
    summary = { code: this.fingerprints.of(group, firstLineOf(group)), callees };
    this.known.set(group, summary);
    return summary;
  }

  calleesOf(group: Group): Group[] {
    return this.summaryOf(group).callees.map((name) => this.groups.get(name) as Group);
  }

  /** Of its code and claims, and of the signatures that it may draw on, without the last `added` of each name. */
  ofCode(group: Group, added: (name: string) => number = () => 0): number {
    const { code, callees } = this.summaryOf(group);
    const signatures = [...group.definitions.map(({ name }) => name), ...callees].map((name) => {
      const all = this.state.signatures.of(name);
      return all.slice(0, all.length - added(name));
    });
    return this.fingerprints.of([code, signatures]);
  }

  /** Of what else inference looks at: how the program uses the group, and the code that it may infer again with it. */
  ofSurroundings(group: Group, usage: Usage): number {
    const { definitions } = group;
    const features = Object.values(usage).map((each) => each instanceof Concerned && each.includes(definitions));
    const uses = definitions.map((each) => [
      each.typeParameters.map((parameter) => usage.influenceOf(parameter, definitions)),
      this.state.exact.asked.has(each),
    ]);
    const callees = this.calleesOf(group).map((callee) => isOpen(callee) && this.summaryOf(callee).code);
    return this.fingerprints.of([features, uses, usage.isUsed(definitions), callees]);
  }
}
