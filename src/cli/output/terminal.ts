import { fstatSync } from 'node:fs';
import { STDERR, STDOUT } from '../files/descriptors.js';

/** Asking a standard stream loads Node's streams, so files and pipes are ruled out first. */
export function isTerminal(descriptor: number): boolean {
  if (!fstatSync(descriptor).isCharacterDevice() || process.env.TERM === 'dumb') return false;
  return (descriptor === STDOUT ? process.stdout : process.stderr).isTTY === true;
}

export const hasColour = (descriptor: number): boolean => !process.env.NO_COLOR && isTerminal(descriptor);

export const terminalWidth = (): number => (isTerminal(STDERR) && process.stderr.columns) || 80;
