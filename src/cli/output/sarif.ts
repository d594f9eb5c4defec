import { isAbsolute, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Change, isRegression } from '../../diff/result.js';
import { explanationOf, isFailedClaim } from '../../library/findings.js';
import type { Claim } from '../../prove/result.js';
import type { Diagnostic, Span } from '../../syntax/diagnostic.js';
import { EXIT, type ExitCode } from '../exit.js';
import { VERSION } from '../generated/version.js';
import { headlineOf, runsText, titleOf } from './changes.js';

/** SARIF 2.1.0, the format in which code hosts take the results of an analyser. */

export interface Finding {
  rule: string;
  level: 'error' | 'warning' | 'note';
  message: string;
  at: Span;
  /** The definition that it is about, and where that is. */
  subject?: { name: string; at: Span };
  properties?: object;
}

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const ROOT = '%SRCROOT%';

const RULES: Record<string, string | undefined> = {
  'bound-rose': 'The order of growth of a bound rose',
  'bound-lost': 'A definition that had a bound has none',
  'bound-fell': 'The order of growth of a bound fell',
  'bound-gained': 'A definition that had no bound has one',
  'bound-changed': 'A bound changed within its order of growth',
  refuted: 'A run breaks a written claim',
  'not-proved': 'A written claim is not proved',
  'no-bound': 'No bound was found',
  'unproved-callee': 'A definition uses one that has no proved bound',
  unsupported: 'A definition uses what amor does not model',
};

/** The standard library, standard input and a certificate's source are in no file that a reader could open. */
const isFile = ({ file }: Span): boolean => !/^<|\(its source\)$/.test(file);

export function findingOfDiagnostic(diagnostic: Diagnostic): Finding {
  return { rule: diagnostic.code, level: diagnostic.severity, message: explanationOf(diagnostic), at: diagnostic.at };
}

export function findingOfClaim(claim: Claim): Finding | [] {
  const { name, file, line, column, status, message, diagnostic, counterexample } = claim;
  if (status === 'proved') return [];
  const own = { file, line, column, endLine: line, endColumn: column + 1 };
  return {
    rule: diagnostic?.code ?? status,
    level: isFailedClaim(claim) ? 'error' : 'warning',
    message: `\`${name}\` is ${status}: ${diagnostic ? explanationOf(diagnostic) : message}`,
    at: diagnostic && isFile(diagnostic.at) ? diagnostic.at : own,
    subject: { name, at: own },
    properties: { status, counterexample },
  };
}

/** What was added or removed is no finding. */
export function findingOfChange(change: Change): Finding | [] {
  const { name, kind, before, after, blame, runs } = change;
  if (!before || !after) return [];
  const bounds = [`was: ${before.plain ?? before.message}`, `now: ${after.plain ?? after.message}`];
  const lines = [
    `The bound of \`${titleOf(change)}\` ${kind === 'lost' || kind === 'gained' ? `was ${kind}` : kind}: ${headlineOf(change)}`,
    ...bounds,
  ];
  return {
    rule: `bound-${kind}`,
    level: isRegression(change) ? 'error' : 'note',
    message: [...lines, ...(blame ? [blame.message] : []), ...(runs ? [runsText(runs)] : [])].join('\n'),
    at: blame && isFile(blame.at) ? blame.at : after.at,
    subject: { name, at: after.at },
    properties: { before: before.order, after: after.order, sizes: after.sizes, runs },
  };
}

function physicalLocation(at: Span): object | undefined {
  if (!isFile(at)) return undefined;
  const path = relative('.', at.file);
  const artifactLocation =
    path.split(sep)[0] === '..' || isAbsolute(path)
      ? { uri: pathToFileURL(resolve(at.file)).href }
      : { uri: path.split(sep).map(encodeURIComponent).join('/'), uriBaseId: ROOT };
  const { line: startLine, column: startColumn, endLine, endColumn } = at;
  return { artifactLocation, region: { startLine, startColumn, endLine, endColumn } };
}

export function sarifOf(findings: readonly Finding[], exitCode: ExitCode): object {
  const ids = [...new Set(findings.map(({ rule }) => rule))];
  const rules = ids.map((id) => ({ id, shortDescription: { text: RULES[id] ?? `A fault of the kind ${id}` } }));
  const results = findings.map(({ rule, level, message, at, subject, properties }) => {
    const logicalLocations = subject && [{ fullyQualifiedName: subject.name, kind: 'function' }];
    const definition = subject && subject.at !== at ? physicalLocation(subject.at) : undefined;
    return {
      ruleId: rule,
      ruleIndex: ids.indexOf(rule),
      level,
      // Brackets would be read as a link.
      message: { text: message.replace(/\](?=\()/g, '] ') },
      locations: isFile(at) || subject ? [{ physicalLocation: physicalLocation(at), logicalLocations }] : [],
      relatedLocations: definition && [{ id: 1, physicalLocation: definition, message: { text: 'the definition' } }],
      properties,
    };
  });
  const run = {
    tool: { driver: { name: 'amor', version: VERSION, rules } },
    invocations: [{ executionSuccessful: exitCode !== EXIT.badInput && exitCode !== EXIT.internal, exitCode }],
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(resolve('.') + sep).href } },
    columnKind: 'unicodeCodePoints',
    results,
  };
  return { $schema: SCHEMA, version: '2.1.0', runs: [run] };
}
