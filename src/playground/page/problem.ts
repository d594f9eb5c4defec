import { element } from '../../report/html/page/dom.js';
import type { Problem } from '../protocol.js';
import { coloured } from './language.js';

/** A message, with what it has in backquotes set as code. */
export function prose(message: string): (Node | string)[] {
  return message.split(/`([^`]+)`/).map((part, i) => (i % 2 === 1 ? element('code', [part]) : part));
}

/** What a hint has after its first line is code to copy. */
function adviceParts(advice: string): Node[] {
  const [sentence, ...lines] = advice.split('\n');
  const indent = /^ */.exec(lines[0] ?? '')?.[0].length;
  const code = lines.map((line) => line.slice(indent)).join('\n');
  return [element('p.advice', prose(sentence)), ...(code ? [element('pre', coloured(code))] : [])];
}

/** The rows of `details` line up only in a fixed width, but a reason or a hint is a sentence. */
export function problemParts({ message, details }: Problem): Node[] {
  const isSentence = (detail: string): boolean => /^(why|hint): /.test(detail);
  const rows = details.filter((detail) => !isSentence(detail));
  return [
    element('p.message', prose(message)),
    ...(rows.length > 0 ? [element('pre', [rows.join('\n')])] : []),
    ...details.filter(isSentence).flatMap(adviceParts),
  ];
}
