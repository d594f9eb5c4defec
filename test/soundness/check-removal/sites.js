// Finds the kernel's checks in its source text, and puts a switch on each.
import { CONDITIONS } from './conditions.js';

const CALL =
  /(?<![\w.])(?<!function )(?:referee\.|this\.|reader\.)?(?:steps\.)?(check\w*|inScope|discharge|covers|affords|leaves|mayRaise|expect|(?<=\n +)about|(?<=\) )valueName)\(/g;
const THROW = /throw new Refusal\(/g;
const CLOSERS = { '(': ')', '[': ']', '{': '}' };

/** The index after the string or bracket that starts at `start`, or after that one character. */
function skip(text, start) {
  const opener = text[start];
  let i = start + 1;
  if (opener in CLOSERS) while (text[i] !== CLOSERS[opener]) i = skip(text, i);
  else if (`'"\``.includes(opener)) while (text[i] !== opener) i += text[i] === '\\' ? 2 : 1;
  else return i;
  return i + 1;
}

/** The ranges between the outermost `separator`s of a range. */
function split(text, [start, end], separator) {
  const ranges = [[start, end]];
  for (let i = start; i < end; i = skip(text, i)) {
    if (!text.startsWith(separator, i)) continue;
    ranges.at(-1)[1] = i;
    ranges.push([i + separator.length, end]);
  }
  return ranges.filter(([from, to]) => text.slice(from, to).trim());
}

/** The parts of a check that can fail on their own: each conjunct of its condition, or each node that it scopes. */
function partsOf(text, name, inside) {
  const [first, ...others] = split(text, inside, ',');
  if (name === 'inScope' || name === 'checkScope') return others.map((range) => ['argument', range]);
  if ((name !== 'check' && name !== 'expect') || split(text, first, '||').length > 1) return [];
  return split(text, first, '&&').map((range) => ['conjunct', range]);
}

function sitesIn(text) {
  const sites = [];
  for (const { index, 0: call, 1: name } of text.matchAll(CALL)) {
    const end = skip(text, index + call.length - 1);
    const isDeclaration = text[end] === ':';
    if (isDeclaration) continue;
    sites.push(['call', [index, end]]);
    const parts = partsOf(text, name, [index + call.length, end - 1]);
    if (parts.length > 1) sites.push(...parts);
  }
  for (const { index, 0: call } of text.matchAll(THROW)) {
    sites.push(['throw', [index, skip(text, index + call.length - 1)]]);
  }
  return sites;
}

function conditionsIn(file, text) {
  return (CONDITIONS[file] ?? []).map(([line, otherwise]) => {
    const [before, part, after] = line.split(/[«»]/);
    const found = text.indexOf(before + part + after);
    if (found < 0) throw new Error(`${file} no longer has ${line}`);
    return ['condition', [found + before.length, found + before.length + part.length], otherwise];
  });
}

const WRAPPERS = {
  condition: (id, otherwise) => [`(switches.isOff(${id}) ? ${otherwise} : `, ')'],
  call: (id) => [`switches.call(${id}, () => `, ')'],
  throw: (id) => [`switches.call(${id}, () => { `, ' })'],
  conjunct: (id) => [`(switches.isOff(${id}) || `, ')'],
  argument: (id) => [`...(switches.isOff(${id}) ? [] : [`, '])'],
};

/** `text` with a switch on each check. Each is added to `sites`, and its index there is the switch's number. */
export function instrument(file, text, sites) {
  const insertions = [];
  for (const [kind, [start, end], otherwise] of [...sitesIn(text), ...conditionsIn(file, text)]) {
    const line = text.slice(0, start).split('\n').length;
    const [before, after] = WRAPPERS[kind](sites.length, otherwise);
    const source = text.slice(start, end).replace(/\s+/g, ' ').trim();
    sites.push({ kind, description: `${file}:${line}: ${kind === 'condition' ? 'the condition ' : ''}${source}` });
    insertions.push([start, before], [end, after]);
  }
  insertions.sort(([a], [b]) => b - a);
  return insertions.reduce((edited, [at, piece]) => edited.slice(0, at) + piece + edited.slice(at), text);
}
