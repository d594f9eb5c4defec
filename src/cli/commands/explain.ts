import { extname } from 'node:path';
import { perform } from '../../library/tasks.js';
import type { ExplainOptions } from '../../report/explain.js';
import { didYouMean } from '../../syntax/spelling.js';
import { UsageError } from '../exit.js';
import { displayName, STANDARD_STREAM, STDOUT } from '../files/descriptors.js';
import { checkOverwrite, writeFiles } from '../files/write-files.js';
import { hasColour } from '../output/terminal.js';
import { reportRefusal, VERDICT_EXIT } from '../output/verdicts.js';
import { inRounds } from './round.js';
import { readCertificate } from './verify.js';

const FORMAT_OF_EXTENSION: Record<string, string> = { '.html': 'html', '.htm': 'html', '.tex': 'latex' };
const NAMES_SHOWN = 20;

export const explainCommand = inRounds(async (round) => {
  const { operands, options } = round.given;
  const [path, definition = options.get('name')] = operands;
  const output = options.get('output') ?? STANDARD_STREAM;
  const format = (options.get('format') ?? FORMAT_OF_EXTENSION[extname(output)]) as ExplainOptions['format'];
  const colour = output === STANDARD_STREAM && hasColour(STDOUT);
  checkOverwrite(output, [path]);
  const certificate = readCertificate(round, path);
  const result = await perform('explain', certificate, { format, definition, tree: round.has('tree'), colour });
  if (result.status === 'no-such-definition') {
    const { names } = result;
    const listed = `it has ${names.slice(0, NAMES_SHOWN).join(', ')}${names.length > NAMES_SHOWN ? ', ...' : ''}`;
    const hint = didYouMean(`${definition}`, names) ?? (names.length > 0 ? listed : undefined);
    throw new UsageError(`it proves nothing named \`${definition}\``, { file: displayName(path), hint });
  }
  if (!('output' in result)) return reportRefusal(path, result);
  await writeFiles([{ path: output, text: result.output }]);
  return VERDICT_EXIT[result.status];
});
