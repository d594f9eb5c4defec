import type { Span } from '../../../syntax/diagnostic.js';
import type { Case, Expr, Literal, Name, Pattern } from '../../../syntax/tree.js';
import { hasNode, type SyntaxNode } from '../../../syntax/walk.js';
import { checkType } from '../../claims/types.js';
import { blaming, notModelled, reject } from '../../errors.js';
import { type CaseHead, compileMatch, type Match, type TypedPattern } from '../../matches/decision.js';
import { forcesAsOcaml } from '../../matches/forcing.js';
import type { Variable } from '../../scope/entries.js';
import {
  bool,
  CELLS,
  type Compound,
  cellOf,
  compound,
  dataOf,
  type MlType,
  resolve,
  unit,
  type Variant,
  variablesOf,
} from '../../types/ml-types.js';
import { unlistPattern } from '../calls/chains.js';
import type { Checker } from '../checker.js';
import { identityOf, noteHandler } from '../effects/exceptions.js';
import { openLocally } from '../opening.js';
import { newVariable, type TypedCase } from '../typed.js';
import {
  bindsCell,
  constructorParts,
  fieldTypesAt,
  lookUpConstructor,
  recordPattern,
  refuseUnmodelledFields,
} from './constructors.js';
import { hasLazy, isRefutation, noteLazy, UNCERTAIN_FORCING } from './lazy.js';

const LITERAL_TYPES = { integer: 'int', decimal: 'float', boolean: 'bool', string: 'string', char: 'char' } as const;
const ANY: TypedPattern = { kind: 'any' };

export function literalType({ kind }: Literal): MlType {
  return compound(LITERAL_TYPES[kind]);
}

/** For each alternative of `pattern`, the constructor that it asks for, if it asks for one. */
function outermostTags(pattern: TypedPattern): (Variant | undefined)[] {
  if (pattern.kind === 'or') return pattern.alternatives.flatMap(outermostTags);
  return [pattern.kind === 'construct' && typeof pattern.tag !== 'boolean' ? pattern.tag : undefined];
}

/** Checks one pattern, and collects its variables for the caller to bind. */
class PatternChecker {
  variables = new Map<string, Variable>();
  /** Every variable met so far, which the other alternatives of an or-pattern share. */
  private readonly shared = new Map<string, Variable>();

  constructor(
    private readonly checker: Checker,
    private readonly role: Variable['role'],
    /** Whether the match has a `lazy` pattern, so that the order of its tests can be seen. */
    private readonly forces: boolean,
  ) {}

  check(pattern: Pattern, type: MlType): TypedPattern {
    const { checker } = this;
    const { at } = pattern;
    switch (pattern.kind) {
      case 'wildcard':
        return ANY;
      case 'variable':
        return this.named({ text: pattern.name, at }, ANY, type);
      case 'as': {
        const inner = this.check(pattern.pattern, type);
        return this.named(pattern.name, inner, this.role === 'program' ? this.aliasType(inner, type) : type);
      }
      case 'tuple': {
        const types = checker.expectHead('*', pattern.parts.length, type, at, 'pattern');
        return { kind: 'tuple', parts: pattern.parts.map((part, i) => this.check(part, types[i])) };
      }
      case 'list':
        return this.check(unlistPattern(pattern), type);
      case 'record':
        return this.check(recordPattern(checker, pattern, type), type);
      case 'construct': {
        const tag = lookUpConstructor(checker, pattern.path, type, pattern.argument !== undefined);
        if (tag.kind === 'exception') this.refuseInTerm('an exception', at);
        const types = fieldTypesAt(checker, tag, type, at, 'pattern');
        const written = constructorParts(tag, pattern);
        refuseUnmodelledFields(tag, written);
        if (tag.kind === 'exception') {
          noteHandler(checker, at);
          const view = {
            kind: 'exception',
            identity: identityOf(checker, tag, at),
            declared: tag.identity as object,
          } as const;
          return { kind: 'view', view, parts: written.map((part, i) => this.check(part, types[i])) };
        }
        const parts = written.map((part, i) =>
          tag.mutable?.[i] ? this.mutableField(part, types[i]) : this.check(part, types[i]),
        );
        return tag.data.isCell ? parts[0] : { kind: 'construct', tag, parts };
      }
      case 'or':
        return this.alternatives(pattern.alternatives, type);
      case 'typed': {
        const stated = checkType(checker, pattern.type);
        checker.expect(stated.type, type, at, 'pattern');
        if (stated.statesCost && pattern.type.kind !== 'named') {
          const hint = 'state it in the signature of the function';
          checker.warn('ignored-cost', pattern.type.at, 'a cost in the type of a pattern is not checked', { hint });
        }
        return this.check(pattern.pattern, stated.type);
      }
      case 'range': {
        checker.expect(compound('char'), type, at, 'pattern');
        const [low, high] = [pattern.low, pattern.high].sort().map((text): Literal => ({ kind: 'char', text, at }));
        return { kind: 'oneOf', comparisons: [{ low, high }] };
      }
      case 'open':
        return checker.scope.nested(() => {
          openLocally(checker, pattern.module, []);
          return this.check(pattern.pattern, type);
        });
      case 'lazy': {
        if (this.role === 'ghost') notModelled({ reason: UNCERTAIN_FORCING, at });
        noteLazy(checker.output, at);
        const [argument, result] = checker.expectArrow('', type, at);
        checker.expect(argument, unit, at, 'pattern');
        return { kind: 'view', view: { kind: 'lazy' }, parts: [this.check(pattern.pattern, result)] };
      }
      case 'exception':
        return checker.forbid('ill-formed', at, '`exception` can only start a case of a `match`');
      case 'array': {
        this.refuseInTerm('an array', at);
        const [element] = checker.expectHead(CELLS.array, 1, type, at, 'pattern');
        const parts = pattern.elements.map((part) => this.check(part, element));
        return { kind: 'view', view: { kind: 'array', length: parts.length }, parts };
      }
      case 'unsupported':
        return notModelled(pattern);
      default:
        checker.expect(literalType(pattern), type, at, 'pattern');
        if (pattern.kind === 'boolean') return { kind: 'construct', tag: pattern.value, parts: [] };
        if (this.forces && pattern.kind !== 'decimal') {
          const value = pattern.kind === 'integer' ? pattern.value : pattern.text;
          return { kind: 'view', view: { kind: 'literal', literal: pattern, value }, parts: [] };
        }
        return { kind: 'oneOf', comparisons: [{ low: pattern }] };
    }
  }

  private refuseInTerm(what: string, at: Span): void {
    if (this.role === 'ghost') reject('not-a-term', at, `a potential, a fact or a measure cannot match ${what}`);
  }

  private mutableField(part: Pattern, type: MlType): TypedPattern {
    if (bindsCell(part)) return this.check(part, cellOf('ref', type));
    const inner = this.check(part, type);
    return inner.kind === 'any' ? inner : { kind: 'view', view: { kind: 'contents' }, parts: [inner] };
  }

  /** As in OCaml, `None as x` may be used at any type: a parameter that no field mentions is left open. */
  private aliasType(pattern: TypedPattern, type: MlType): MlType {
    const [data, tags] = [dataOf(type), outermostTags(pattern)];
    // OCaml does the same at any depth.
    if (pattern.kind !== 'any' && pattern.kind !== 'oneOf' && variablesOf(type).length > 0) this.checker.approximate();
    if (!data || tags.includes(undefined)) return type;
    const mentioned = tags.flatMap((tag) => tag?.fields.flatMap(variablesOf) ?? []);
    const { parts } = resolve(type) as Compound;
    const kept = data.parameters.map((each, i) => (mentioned.includes(each) ? parts[i] : this.checker.unknown()));
    return compound(data, kept);
  }

  private named({ text, at }: Name, pattern: TypedPattern, type: MlType): TypedPattern {
    if (this.variables.has(text)) reject('repeated-name', at, `\`${text}\` occurs twice in this pattern`);
    const variable = this.shared.get(text) ?? newVariable(text, type, this.role);
    this.checker.expect(type, variable.type, at, 'pattern');
    this.shared.set(text, variable);
    this.variables.set(text, variable);
    return { kind: 'bind', variable, pattern };
  }

  private alternatives(patterns: Pattern[], type: MlType): TypedPattern {
    const before = this.variables;
    const alternatives = patterns.map((pattern) => {
      this.variables = new Map(before);
      const typed = this.check(pattern, type);
      return { typed, variables: this.variables, at: pattern.at };
    });
    const names = [...new Set(alternatives.flatMap(({ variables }) => [...variables.keys()]))];
    for (const { variables, at } of alternatives) {
      const absent = names.find((name) => !variables.has(name));
      if (absent) reject('or-pattern', at, `this alternative does not bind \`${absent}\`, as another one does`);
    }
    const typed = alternatives.map((alternative) => alternative.typed);
    if (!typed.every((each) => each.kind === 'oneOf')) return { kind: 'or', alternatives: typed };
    return { kind: 'oneOf', comparisons: typed.flatMap((each) => each.comparisons) };
  }
}

/** `lazy` is the first pattern that has a `lazy` in it. */
function decisionFor(rows: CaseHead[], at: Span, role: Variable['role'], lazy?: Pattern): Match {
  return blaming(at, () => {
    const match = compileMatch(rows, role === 'ghost', lazy !== undefined);
    const patterns = rows.map(({ pattern }) => pattern);
    if (lazy && !forcesAsOcaml(patterns, match)) notModelled({ reason: UNCERTAIN_FORCING, at: lazy.at });
    return match;
  });
}

function compile(
  checker: Checker,
  what: string,
  rows: CaseHead[],
  at: Span,
  role: Variable['role'],
  lazy?: Pattern,
): Match {
  const match = decisionFor(rows, at, role, lazy);
  if (match.missing === undefined) return match;
  const unless = rows.some(({ guarded }) => guarded) ? ' (a case with `when` may not be taken)' : '';
  const message = `this ${what} has no case for \`${match.missing}\`${unless}`;
  if (role === 'ghost')
    reject('not-total', at, message, { notes: ['a measure or a term must have a value everywhere'] });
  checker.warn('missing-case', at, message, { notes: ['a run that gets here with such a value fails'] });
  return match;
}

/** A pattern that stands alone: a parameter, or the left of a `let`. The caller binds its variables. */
export function checkLonePattern(checker: Checker, pattern: Pattern, type: MlType, role: Variable['role']) {
  const lazy = [pattern].find(hasLazy);
  const patterns = new PatternChecker(checker, role, lazy !== undefined);
  const match = compile(
    checker,
    'pattern',
    [{ pattern: patterns.check(pattern, type), guarded: false }],
    pattern.at,
    role,
    lazy,
  );
  return { match, variables: [...patterns.variables.values()] };
}

/** The cases of a match, in a program or in a term. */
export function checkCases<Body>(
  checker: Checker,
  { cases, at, mayMiss }: { cases: Case[]; at: Span; mayMiss?: boolean },
  types: { scrutinee: MlType; result: MlType },
  role: Variable['role'],
  checkBody: (checker: Checker, body: Expr, type: MlType) => Body,
): { match: Match; cases: TypedCase<Body>[] } {
  const lazy = cases.map(({ pattern }) => pattern).find(hasLazy);
  if (lazy && cases.some(isRefutation)) notModelled({ reason: UNCERTAIN_FORCING, at: lazy.at });
  const rows = cases.map(({ pattern, guard }) => {
    const patterns = new PatternChecker(checker, role, lazy !== undefined);
    return { pattern: patterns.check(pattern, types.scrutinee), guarded: guard !== undefined, patterns };
  });
  const match = mayMiss ? decisionFor(rows, at, role, lazy) : compile(checker, 'match', rows, at, role, lazy);
  const typed = cases.map(({ guard, body }, i) =>
    checker.scope.nested(() => {
      checker.bind(rows[i].patterns.variables.values());
      return { guard: guard && checkBody(checker, guard, bool), body: checkBody(checker, body, types.result) };
    }),
  );
  return { match, cases: typed };
}

/** Whether OCaml's parser finds a constructor in `pattern`. `()`, `true` and `[]` are such, and a tag is not. */
export function hasConstructor(pattern: Pattern): boolean {
  const isConstructor = (node: SyntaxNode): boolean => {
    const part = node as Pattern;
    if (part.kind === 'construct') return !part.path.text.startsWith('`');
    return part.kind === 'list' || part.kind === 'boolean' || (part.kind === 'tuple' && part.parts.length === 0);
  };
  return pattern.kind !== 'variable' && hasNode(pattern, isConstructor);
}
