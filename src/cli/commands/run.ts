import { EXPRESSION_FILE } from '../../elaborate/elaborate.js';
import { Rational } from '../../kernel/terms/rational.js';
import { perform } from '../../library/tasks.js';
import { printable } from '../../report/diagnostics/terminal-text.js';
import { showEstimate } from '../../run/chance/average.js';
import type { RunAverage } from '../../run/source.js';
import { numberOption } from '../arguments.js';
import { EXIT } from '../exit.js';
import { isOutputClosed, print } from '../files/print.js';
import { printJson } from '../output/claims.js';
import { inRounds } from './round.js';

const TRACE_BUFFER = 1 << 14;

function averageLines({ runs, failed, mean, standardError, least, most, peak }: RunAverage): string {
  return `runs:  ${runs}${failed > 0 ? `, of which ${failed} failed` : ''}
mean:  ${showEstimate(Rational.parse(mean), standardError)}
net:   ${least === most ? least : `${least} to ${most}`}
peak:  ${peak}
`;
}

export const runCommand = inRounds(async (round) => {
  const { operands, options } = round.given;
  const [path] = operands;
  const expression = options.get('expression') as string;
  round.workspace.remember(EXPRESSION_FILE, expression);
  const trace: string[] = [];
  let unprinted = '';
  const printTrace = (line: string): void => {
    unprinted += `${line}\n`;
    if (unprinted.length < TRACE_BUFFER) return;
    print(printable(unprinted));
    unprinted = '';
    // The run may never end by itself.
    if (isOutputClosed()) process.exit(EXIT.ok);
  };
  const keepTrace = (line: string): void => void trace.push(line);
  const onTrace = round.has('trace') ? (round.has('json') ? keepTrace : printTrace) : undefined;
  const [seed, runs] = ['seed', 'runs'].map((name) => numberOption(round.given, name));
  const [budget, draws] = [options.get('budget'), options.get('draws')];
  const settings = { ...(await round.optionsFor(path)), budget, seed, draws, runs, onTrace };
  const result = await perform('run', round.workspace.read(path), expression, settings);
  print(printable(unprinted));

  const { outcome, value, peak, net, average, diagnostic, sources } = result;
  if (diagnostic) round.show(diagnostic, sources);
  if (round.has('json')) {
    const failure = diagnostic && { error: outcome, message: diagnostic.message };
    printJson({ value, peak, net, ...failure, average, trace: onTrace && trace });
  } else if (average) print(averageLines(average));
  else print(printable(`${value === undefined ? '' : `value: ${value}\n`}peak:  ${peak}\nnet:   ${net}\n`));
  return outcome === 'returned' ? EXIT.ok : EXIT.refused;
});
