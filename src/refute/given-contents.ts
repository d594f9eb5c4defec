import type { Contents, PassedCell } from '../elaborate/core.js';
import type { Datatype, Type } from '../kernel/terms/node.js';
import { containerOf } from '../run/containers.js';
import { NoValue } from '../run/inputs/generate.js';
import { definitionsIn } from '../run/machine/machine.js';
import { type Cell, listOf, partsOf, type Value } from '../run/value.js';
import { showPath } from '../syntax/names.js';
import type { Runner } from './runner.js';

/** Keeps the parameters that stand for what cells hold in step with those cells, so that a call is one of the source's. */
export class GivenContents {
  /** Source text that brings the top-level cells into the state of this call. */
  assignments = '';

  constructor(
    private readonly runner: Runner,
    private readonly contents: Contents | undefined,
  ) {}

  /** The arguments that the source would give. */
  own(args: Value[]): Value[] {
    if (!this.contents) return args;
    const { arity, distinct, given } = this.contents;
    return args.toSpliced(arity, distinct.length + given.length);
  }

  /** The argument after `args`. Throws `NoValue`. */
  next(args: Value[], sort: Type, choose: () => Value): Value {
    const { arity = 0, distinct = [], given = [] } = this.contents ?? {};
    const passed: PassedCell | undefined = given[args.length - arity - distinct.length];
    if (!passed) return choose();
    const { root, steps } = passed;
    const whole = typeof root === 'object' ? this.runner.global(root.name) : args[root as number];
    if (whole === undefined) throw new NoValue();
    const cell = steps.reduce((value: Value, { index }) => (partsOf(value) as Value[])[index], whole) as Cell;
    if (cell.kind === 'array') return listOf(cell.slots, sort.symbol as Datatype);
    // Other functions may have left anything in a top-level cell.
    const assignment = typeof root === 'object' && this.assignmentTo(root.name, steps);
    if (assignment) {
      this.runner.journal.noteWrite(cell, 0);
      cell.slots[0] = choose();
      this.assignments += `${assignment} ${this.runner.show(cell.slots[0])}; `;
    }
    return cell.slots[0];
  }

  /** Such as `count :=` or `state.size <-`, if the source can write that. */
  private assignmentTo(name: string, steps: PassedCell['steps']): string | undefined {
    const { program } = this.runner;
    const { recordLabels, mutableFields } = program;
    const displayName = definitionsIn(program).find((each) => each.name === name)?.displayName ?? name;
    let [text, isField] = [showPath(displayName), false];
    for (const { tag, index } of steps) {
      const label = tag && !containerOf(tag.datatype) && recordLabels.get(tag)?.[index];
      if (!label) return undefined;
      [text, isField] = [`${text}.${label}`, mutableFields.get(tag)?.[index] === true];
    }
    return `${text} ${isField ? '<-' : ':='}`;
  }
}
