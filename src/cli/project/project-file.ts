import type { ErrorObject } from 'ajv';
import { type Document, isMap, isNode, isScalar, type Node, parseDocument } from 'yaml';
import { type Diagnostic, InputError, type Span } from '../../syntax/diagnostic.js';
import { Locator } from '../../syntax/positions.js';
import { didYouMean } from '../../syntax/spelling.js';
import { validate } from '../generated/validate-project.js';

/** What schemas/amor-yaml.schema.json allows. */
export interface ProjectSettings {
  sources?: string | string[];
  certificates?: string;
  stated?: boolean;
  tick?: string | string[];
  assume?: string | string[];
  metric?: string;
  costs?: Record<string, number | string>;
  solvers?: Record<string, string | string[] | undefined>;
  limits?: { degree?: number; work?: number; 'solver-seconds'?: number };
}

export interface ProjectFile {
  settings: ProjectSettings;
  /** Where the value under these keys is written, or else the nearest that holds it. */
  placeOf(...keys: (string | number)[]): Span;
}

/** Reads the text of an amor.yaml. Throws an `InputError` for the first fault. */
export function parseProjectFile(text: string, file: string): ProjectFile {
  const document = parseDocument(text, { prettyErrors: false, logLevel: 'silent' });
  const span = ([start, end]: readonly number[] = [0, 0]): Span => new Locator(text, file).span(start, end);
  const placeOf = (...keys: (string | number)[]): Span => span(nodeAt(document, keys)?.range ?? undefined);
  const fault = (details: Omit<Diagnostic, 'severity' | 'code'>): InputError =>
    new InputError({ code: 'project', ...details });

  const [syntax] = [...document.errors, ...document.warnings];
  if (syntax) {
    const hint = /^[*!]/.test(text.slice(syntax.pos[0])) ? QUOTE_HINT : undefined;
    throw fault({ at: span(syntax.pos), message: `this is not valid YAML: ${syntax.message}`, hint });
  }
  let settings: unknown;
  try {
    settings = document.toJS() ?? {};
  } catch (error) {
    const alias = text.search(/(?<=[\s[,])\*/);
    const message = `this is not valid YAML: ${(error as Error).message}`;
    throw fault({ at: span(alias < 0 ? undefined : [alias, alias + 1]), message, hint: QUOTE_HINT });
  }
  if (validate(settings)) return { settings: settings as ProjectSettings, placeOf };

  const [error] = validate.errors as ErrorObject[];
  const keys = error.instancePath.split('/').slice(1);
  if (error.keyword !== 'additionalProperties') throw fault({ at: placeOf(...keys), ...wrongValue(error, keys) });
  const key: string = error.params.additionalProperty;
  const map = nodeAt(document, keys);
  const written = isMap(map) ? map.items.find((item) => isScalar(item.key) && `${item.key.value}` === key) : undefined;
  const known = Object.keys(error.parentSchema?.properties);
  throw fault({
    at: span(((written?.key ?? map) as Node).range ?? undefined),
    message: `there is no key \`${key}\`${keys.length > 0 ? ` under \`${keys.join('.')}\`` : ''}`,
    expected: `one of ${known.join(', ')}`,
    hint: didYouMean(key, known),
  });
}

const QUOTE_HINT = 'put a pattern that starts with * or ! in quotes';

function nodeAt(document: Document, keys: readonly (string | number)[]): Node | undefined {
  const node = keys.length > 0 ? document.getIn(keys, true) : document.contents;
  if (isNode(node)) return node;
  return keys.length > 0 ? nodeAt(document, keys.slice(0, -1)) : undefined;
}

function wrongValue(
  { params, parentSchema, data }: ErrorObject,
  keys: string[],
): Omit<Diagnostic, 'severity' | 'code' | 'at'> {
  const choices: string[] | undefined = params.allowedValues;
  return {
    message: keys.length > 0 ? `\`${keys.join('.')}\` cannot have this value` : 'this is not a project file',
    expected: choices ? `one of ${choices.join(', ')}` : parentSchema?.description,
    hint: choices && typeof data === 'string' ? didYouMean(data, choices) : undefined,
  };
}
