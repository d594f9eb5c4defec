import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { Rational } from '../../src/kernel/terms/rational.js';
import { run } from '../../src/library/run.js';
import { Outcomes } from '../../src/run/chance/outcomes.js';
import { seededDraws } from '../../src/run/machine/draws.js';
import { Machine } from '../../src/run/machine/machine.js';
import { ends, workIn } from '../cli/examples.js';

const TOSS = 'let rec toss () = tick 1; if not (Random.bool ()) then toss ()';

/** Up to `most` outcomes of `f ()`. */
function outcomesOf(source, most) {
  const machine = Machine.of(elaborate(source, { file: 'a.amor' }));
  const outcomes = new Outcomes((draws) => machine.call('f', [[]], { draws, fuel: 100_000 }), seededDraws(1));
  const all = [];
  while (outcomes.hasMore && all.length < most) all.push(outcomes.next());
  return { outcomes, all };
}

test('a seed decides the draws, and each value is as likely as the others', () => {
  const drawn = (seed) => run('', 'List.init 8 (fun _ -> Random.int 1000)', { seed }).value;
  assert.is(drawn(5), drawn(5));
  assert.is.not(drawn(5), drawn(6));
  const { mean, standardError, least, most } = run('', 'for _ = 0 to Random.int 6 do tick 1 done', {
    runs: 6000,
  }).average;
  const { numerator, denominator } = Rational.parse(mean);
  assert.ok(Math.abs(Number(numerator) / Number(denominator) - 3.5) < 3 * standardError, mean);
  assert.equal([least, most, standardError.toFixed(3)], ['1', '6', '0.022']);
});

test('a script is not used up by a top-level definition, which draws the same whoever needs it', () => {
  const source = 'let secret = Random.int 1000';
  const { value } = run(source, 'secret', {});
  assert.is(
    run(source, 'let a = Random.int 9 in let b = secret in (a, b, Random.int 9)', { draws: '4,7' }).value,
    `(4, ${value}, 7)`,
  );
});

test('each of many runs starts in the same state, and one that fails counts', () => {
  const source =
    'let n = ref 0 let f () = incr n; for _ = 1 to !n do tick 1 done; if Random.bool () then failwith "no"';
  const { outcome, average } = run(source, 'f ()', { runs: 100 });
  assert.equal([outcome, average.mean, average.failed > 30 && average.failed < 70], ['failed', '1', true]);
  const stopped = run(TOSS, 'toss ()', { runs: 100, budget: '3' });
  assert.equal([stopped.outcome, stopped.average], ['out-of-budget', undefined]);
  assert.throws(() => run(TOSS, 'toss ()', { runs: 1.5 }), /`runs` is a whole number/);
});

test('finitely many outcomes each come once, and their mean is exact', () => {
  const source = `let f () =
    tick 1;
    for _ = 1 to Random.int 3 do if Random.bool () then tick 4 else tick (-1) done;
    if Random.int 1 = 0 then tick 0.5`;
  const { outcomes, all } = outcomesOf(source, 100);
  assert.equal([all.length, outcomes.isComplete, `${outcomes.mean}`], [7, true, '3']);
  assert.is(new Set(all.map(({ draws }) => draws.map(({ value }) => value).join())).size, 7);
  assert.is(`${all.reduce((sum, { chance }) => sum.plus(chance), Rational.zero)}`, '1');
});

test('the sum over endless outcomes stays below the mean, and is never called complete', () => {
  const { outcomes } = outcomesOf(`${TOSS} let f () = toss ()`, 1000);
  assert.not(outcomes.isComplete);
  assert.ok(outcomes.mean.compare(Rational.of(2n)) < 0 && outcomes.mean.compare(Rational.parse('1999999/1000000')) > 0);
  assert.not(outcomesOf('let rec f () = f ()', 5).outcomes.isComplete);
});

test('the command takes a seed or the draws themselves, and averages many runs', () => {
  const { run: amor } = workIn({ 'a.amor': 'let rec toss () = tick 1; if not (Random.bool ()) then toss ()' });
  const toss = (...flags) => amor(['run', 'a.amor', '-e', 'toss ()', ...flags]);
  assert.match(ends(toss('--draws', '0,0,1'), 0).stdout, 'net:   3');
  assert.match(
    ends(toss('--runs', '4000'), 0).stdout,
    /^runs: {2}4000\nmean: {2}(1\.9|2\.0)\d\d ± 0\.02\d\nnet: {3}1 to \d+\n/,
  );
  assert.is(JSON.parse(ends(toss('--runs=5', '--seed=7', '--json'), 0).stdout).average.runs, 5);
  ends(toss('--draws', '0,2'), 1, 'draw number 2, which is below 2 and so cannot be 2');
  ends(toss('--runs', '0'), 2, '--runs is a whole number from 1');
});

test.run();
