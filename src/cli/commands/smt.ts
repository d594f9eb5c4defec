import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { perform } from '../../library/tasks.js';
import { printableLine } from '../../report/diagnostics/terminal-text.js';
import { EXIT, UsageError } from '../exit.js';
import { displayName, STANDARD_STREAM } from '../files/descriptors.js';
import { isSourceName, statOf } from '../files/paths.js';
import { print, printError } from '../files/print.js';
import { checkOverwrite, makeFolder, writeFiles } from '../files/write-files.js';
import { counted, readCertificateFile, reportRefusal } from '../output/verdicts.js';
import { inRounds, type Round } from './round.js';

export const smtCommand = inRounds(async (round) => {
  const [path] = round.given.operands;
  const folder = round.given.options.get('output') as string;
  if (folder === STANDARD_STREAM || statOf(folder)?.isDirectory() === false) {
    throw new UsageError(`-o is a folder here, and ${folder} is not one`);
  }
  const certificate = await certificateOf(round, path);
  if (certificate === undefined) return EXIT.badInput;
  const result = await perform('exportSmt', certificate, {});
  if (!('files' in result)) return reportRefusal(path, result);

  const files = result.files.map(({ name, text }) => ({ path: join(folder, name), text }));
  for (const file of files) checkOverwrite(file.path, [path]);
  makeFolder(folder);
  await writeFiles(files, { flush: false });
  for (const { name, origin, open } of result.files) {
    if (open) print(`${printableLine(`${join(folder, name)}: no witness (${origin})`)}\n`);
  }
  print(`${printableLine(`${displayName(path)}: wrote ${counted(files.length, 'side condition')} to ${folder}`)}\n`);
  const others = readdirSync(folder).filter((name) => name.endsWith('.smt2')).length - files.length;
  if (others > 0)
    printError(`${printableLine(folder)}: warning: it also holds ${counted(others, 'older .smt2 file')}\n`);
  return EXIT.ok;
});

/** Of a source, a certificate that leaves open what could not be proved; nothing if the source is malformed. */
async function certificateOf(round: Round, path: string): Promise<string | undefined> {
  const { workspace, progress } = round;
  const text = isSourceName(path) ? workspace.read(path) : workspace.readWith(path, readCertificateFile);
  const isCertificate = !isSourceName(path) && (path.endsWith('.json') || /^\s*(\{|$)/.test(text));
  if (isCertificate) return text;
  const options = { ...(await round.optionsFor(path)), draft: true, onProgress: progress.of(displayName(path)) };
  const result = await perform('prove', text, options);
  progress.clear();
  round.showProblems(result);
  return result.certificate ?? result.draft;
}
