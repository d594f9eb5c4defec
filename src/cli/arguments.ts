import { didYouMean } from '../syntax/spelling.js';
import { type ExitCode, UsageError } from './exit.js';
import { STANDARD_STREAM } from './files/descriptors.js';

export interface Option {
  name: string;
  short?: string;
  /** What its value is called in the help. A flag has none. */
  value?: string;
  choices?: readonly string[];
  /** The shape that its value must have, and how to say so. */
  shape?: { pattern: RegExp; wanted: string };
  required?: boolean;
  help: string;
}

export interface Command {
  name: string;
  /** As in the usage line, such as `FILE` or `[CERT...]`. */
  operands: string;
  summary: string;
  details: string;
  options: Option[];
  exits: string;
  examples: string[];
  load(): Promise<(given: Arguments) => Promise<ExitCode>>;
}

export interface Arguments {
  operands: string[];
  /** By long name. A flag's value is empty. */
  options: Map<string, string>;
}

export const HELP_OPTION: Option = { name: 'help', short: 'h', help: 'print this help' };

/** Reads `--name value`, `--name=value`, `-n value` and `-nvalue`, anywhere before `--`. */
export function parseArguments(command: Command, words: readonly string[]): Arguments {
  const known = [...command.options, HELP_OPTION];
  const given: Arguments = { operands: [], options: new Map() };
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') given.operands.push(...rest.splice(0));
    else if (word === STANDARD_STREAM || !word.startsWith('-')) given.operands.push(word);
    else {
      const [spelled, attached] = splitOption(word);
      const option = known.find(({ name, short }) => spelled === `--${name}` || (short && spelled === `-${short}`));
      if (!option) {
        const names = known.map(({ name }) => `--${name}`);
        const hint = didYouMean(word.startsWith('--') ? spelled : `-${word}`, names);
        throw misuse(command, `\`amor ${command.name}\` has no option ${spelled}`, hint);
      }
      if (option.value && given.options.has(option.name)) throw misuse(command, `${spelled} is given twice`);
      if (!option.value && attached !== undefined) throw misuse(command, `${spelled} takes no value`);
      given.options.set(option.name, option.value ? checkValue(command, option, attached ?? rest.shift()) : '');
    }
  }
  if (!given.options.has(HELP_OPTION.name)) checkComplete(command, given);
  return given;
}

function splitOption(word: string): [string, string | undefined] {
  if (!word.startsWith('--')) return [word.slice(0, 2), word.slice(2) || undefined];
  const equals = word.indexOf('=');
  return equals < 0 ? [word, undefined] : [word.slice(0, equals), word.slice(equals + 1)];
}

export const spelling = ({ name, short }: Option): string => (short ? `-${short}` : `--${name}`);

function checkValue(command: Command, option: Option, value: string | undefined): string {
  const { choices, shape } = option;
  if (!value) throw misuse(command, `${spelling(option)} needs a value: ${option.value}`);
  if (choices && !choices.includes(value)) {
    const message = `${spelling(option)} is one of ${choices.join(', ')}, not \`${value}\``;
    throw misuse(command, message, didYouMean(value, choices));
  }
  if (shape && !shape.pattern.test(value)) {
    throw misuse(command, `${spelling(option)} is ${shape.wanted}, not \`${value}\``);
  }
  return value;
}

function checkComplete(command: Command, { operands, options }: Arguments): void {
  const name = `\`amor ${command.name}\``;
  const words = command.operands.split(' ').filter(Boolean);
  if (operands.length < words.filter((word) => !word.startsWith('[')).length) {
    throw misuse(command, `${name} needs ${command.operands}`);
  }
  if (operands.length > words.length && !command.operands.includes('...')) {
    const message = `${name} takes ${command.operands || 'no file'}, so \`${operands[words.length]}\` is one too many`;
    throw misuse(command, message);
  }
  if (operands.indexOf(STANDARD_STREAM) !== operands.lastIndexOf(STANDARD_STREAM)) {
    throw misuse(command, 'standard input can be read only once');
  }
  const missing = command.options.find((option) => option.required && !options.has(option.name));
  if (missing) throw misuse(command, `${name} needs ${spelling(missing)} ${missing.value}`);
}

function misuse(command: Command, message: string, hint?: string): UsageError {
  return new UsageError(message, { hint: hint ?? `see \`amor ${command.name} --help\`` });
}

export function numberOption({ options }: Arguments, name: string): number | undefined {
  return options.has(name) ? Number(options.get(name)) : undefined;
}
