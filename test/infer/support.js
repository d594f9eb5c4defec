import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import * as assert from 'uvu/assert';
import { annotate } from '../../src/library/annotate.js';
import { messagesOf, proveText } from '../prove/support.js';

export const inferText = (text, options) => proveText(text, { file: 'a.ml', ...options });

export const typesOf = ({ claims }) => Object.fromEntries(claims.map(({ name, type }) => [name, type]));

/** The type of each definition in `text`, all of which must get a bound. */
export async function inferredTypes(text, options) {
  const result = await inferText(text, options);
  assert.is(result.outcome, 'proved', messagesOf(result));
  return typesOf(result);
}

/** Infers a source, and checks that with its annotations in place it is proved as it stands, with nothing lost. */
export async function inferAndAnnotate(text, file) {
  const result = await inferText(text, { file });
  assert.is(result.outcome, 'proved', messagesOf(result));
  const annotated = annotate(text, result.annotations);
  const checked = await proveText(annotated, { file });
  assert.is(checked.outcome, 'proved', `${messagesOf(checked)}\n${annotated}`);
  return { result, annotated, checked };
}

/** The same for a file, each line of which must still be there, in order. */
export async function inferFile(path) {
  const text = readFileSync(path, 'utf8');
  const found = await inferAndAnnotate(text, basename(path));
  const lines = text.split('\n');
  const kept = found.annotated.split('\n').reduce((count, line) => count + Number(line === lines[count]), 0);
  assert.is(kept, lines.length, `line ${kept + 1} is not in the annotated file`);
  assert.equal(found.checked.annotations, []);
  return found.result;
}

export const WALK = 'let rec walk = function [] -> () | _ :: rest -> tick 1; walk rest\n';
