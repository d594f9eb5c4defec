import { instanceOf } from '../../kernel/logic/theory.js';
import { conditional } from '../../kernel/terms/facts.js';
import type { Cases, Term } from '../../kernel/terms/node.js';
import { variable } from '../../kernel/terms/terms.js';
import { BOOL, INT, TRUE } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import { didYouMean } from '../../syntax/spelling.js';
import type { Expr, Path } from '../../syntax/tree.js';
import type { Checker } from '../check/checker.js';
import { checkCases } from '../check/data/patterns.js';
import { find, fullName, usable } from '../check/lookup.js';
import type { TypedTerm } from '../check/typed.js';
import type { ProofStep } from '../core.js';
import { count, reject } from '../errors.js';
import type { Frame } from '../lower/frame.js';
import { lowerCases, lowerTerm } from '../lower/terms.js';
import type { MeasureName } from '../scope/entries.js';
import { marksIn } from '../state/contents.js';
import { bool, substituteTypes } from '../types/ml-types.js';
import { checkInteger } from './term-functions.js';
import { checkTerm } from './terms.js';

/**
 * Proof steps are written as a program that does nothing: `assert (fact)`, a call of a lemma, `if`, `match`, `let` and `;`.
 * They are checked and lowered as one term, in which a made-up variable stands for each step, so that their matches are
 * compiled as those of a measure are.
 */

/** Lemmas are kept among the measures, under names that no term can spell. */
const LEMMA = 'lemma ';
export const lemmaKey = (name: string): string => LEMMA + name;

type Of<Kind> = Expr & { kind: Kind };

export class Steps {
  private readonly meanings = new Map<Term, ProofStep[]>();

  private decoded(term: Term): ProofStep[] {
    if (term.kind !== 'if') return this.meanings.get(term) ?? [];
    const [condition, whenTrue, whenFalse] = term.terms;
    return [{ kind: 'if', condition, whenTrue: this.decoded(whenTrue), whenFalse: this.decoded(whenFalse) }];
  }

  private standingFor(parts: TypedTerm[], at: Span, meaning: (parts: Term[], frame: Frame) => ProofStep[]): TypedTerm {
    const build = (terms: Term[], frame: Frame): Term => {
      if (terms.some((term) => marksIn(term).length > 0))
        reject('not-a-term', at, 'a proof step cannot speak of what a cell holds', {
          hint: 'read it into a variable, and speak of that',
        });
      const standIn = variable(`%step${this.meanings.size}`, BOOL);
      this.meanings.set(standIn, meaning(terms, frame));
      return standIn;
    };
    return { kind: 'call', parts, build, at };
  }

  readonly check = (checker: Checker, written: Expr): TypedTerm => {
    const { at } = written;
    if (written.kind === 'tuple' && written.parts.length === 0)
      return { kind: 'call', parts: [], build: () => TRUE, at };
    switch (written.kind) {
      case 'assert':
        return this.standingFor([checkTerm(checker, written.condition, bool)], at, ([fact]) => [
          { kind: 'assert', fact, at },
        ]);
      case 'variable':
        return this.call(checker, written.path, [], at);
      case 'apply':
        if (written.callee.kind !== 'variable') break;
        return this.call(checker, written.callee.path, written.arguments as Expr[], at);
      case 'block':
        return this.sequence(checker, written);
      case 'if':
        return written.branches.reduceRight(
          (rest: TypedTerm, { condition, body }): TypedTerm => ({
            kind: 'call',
            parts: [checkTerm(checker, condition, bool), this.check(checker, body), rest],
            build: ([test, yes, no]) => conditional(test, yes, no),
            at,
          }),
          this.check(checker, written.otherwise ?? { kind: 'tuple', parts: [], at }),
        );
      case 'match': {
        const type = checker.unknown();
        const scrutinee = checkTerm(checker, written.scrutinee, type);
        const cases = checkCases(checker, written, { scrutinee: type, result: bool }, 'ghost', (_, body) =>
          written.cases.some(({ guard }) => guard === body)
            ? checkTerm(checker, body, bool)
            : this.check(checker, body),
        );
        return { kind: 'match', scrutinee, ...cases, at };
      }
    }
    return reject('not-a-step', at, 'this is not a proof step', {
      notes: [
        'a step is `assert (FACT)`, a lemma with its arguments, `induction TERM`, `()`, or an `if`, `match` or `let` of steps',
      ],
    });
  };

  private sequence(checker: Checker, block: Of<'block'>): TypedTerm {
    const { statements, result, at } = block;
    const end = statements.findIndex(({ kind }) => kind !== 'expression');
    const steps = statements
      .slice(0, end < 0 ? undefined : end)
      .map((each) => (each as { expression: Expr }).expression);
    const first = statements[end];
    if (first && (first.kind !== 'let' || first.recursive || first.bindings.length > 1))
      reject('not-a-step', first.at, 'among proof steps, a `let` names one term');
    const rest = (): Expr => {
      if (first?.kind !== 'let') return result;
      const [{ pattern, type, value }] = first.bindings;
      const scrutinee: Expr = type ? { kind: 'typed', expression: value, type, at: first.at } : value;
      const body = { ...block, statements: statements.slice(end + 1) };
      return { kind: 'match', scrutinee, cases: [{ pattern, body, at: first.at }], at: first.at };
    };
    const parts = [...steps, rest()].map((step) => this.check(checker, step));
    return this.standingFor(parts, at, (terms) => terms.flatMap((term) => this.decoded(term)));
  }

  private call(checker: Checker, path: Path, operands: Expr[], at: Span): TypedTerm {
    const name = fullName(path);
    const found = find(checker, 'measure', { ...path, text: lemmaKey(path.text) });
    if (!found && name === 'induction' && operands.length === 1) return this.induction(checker, operands[0], at);
    if (!found) {
      const lemmas = [...checker.scope.names('measure')].filter((key) => key.startsWith(LEMMA));
      const hint = didYouMean(
        path.text,
        lemmas.map((key) => key.slice(LEMMA.length)),
      );
      reject('unbound-name', path.at, `there is no lemma \`${name}\` before this step`, { hint });
    }
    const entry: MeasureName = usable<'measure'>(found, path);
    if (operands.length !== entry.parameters.length) {
      const wanted = count(entry.parameters.length, 'argument');
      reject('arity', at, `the lemma \`${name}\` takes ${wanted}, but has ${operands.length || 'none'} here`);
    }
    const instance = checker.instance(entry.typeParameters);
    const parts = operands.map((operand, i) =>
      checkTerm(checker, operand, substituteTypes(entry.parameters[i], instance)),
    );
    return this.standingFor(parts, at, (terms, frame) => {
      const lemma = entry.lemma as NonNullable<MeasureName['lemma']>;
      for (const [i, { sort }] of lemma.variables.entries())
        if (sort === INT) checkInteger(terms[i], `an \`int\` argument of \`${name}\``);
      const types = frame.typeArguments(entry.typeParameters, instance);
      const premise = instanceOf({ ...lemma, fact: lemma.premise }, types, terms);
      return [{ kind: 'cite', lemma: lemma.name, displayName: name, types, terms, premise, at }];
    });
  }

  private induction(checker: Checker, on: Expr, at: Span): TypedTerm {
    if (checker.subject !== 'lemma')
      reject('not-a-step', at, "only a lemma's steps can choose an induction", {
        notes: ["in a program, a recursive call gives the function's own signature"],
      });
    return this.standingFor([checkTerm(checker, on, checker.unknown())], at, ([term]) => {
      if (term.sort !== INT && !(term.kind === 'variable' && term.sort.kind === 'data'))
        reject('not-a-step', on.at, 'an induction is on a variable of a datatype, or on an integer');
      return [{ kind: 'induction', term, at }];
    });
  }

  /** For a program, which does its own matching. */
  lower(frame: Frame, checked: TypedTerm): ProofStep[] {
    return this.decoded(lowerTerm(frame, checked));
  }

  /** For a lemma, whose matches become those of its induction. */
  lowerCases(frame: Frame, checked: TypedTerm): Cases<ProofStep[]> {
    const decoded = (cases: Cases<Term>): Cases<ProofStep[]> =>
      'leaf' in cases
        ? { leaf: this.decoded(cases.leaf) }
        : { ...cases, branches: cases.branches.map(({ variables, body }) => ({ variables, body: decoded(body) })) };
    return decoded(lowerCases(frame, checked));
  }
}
