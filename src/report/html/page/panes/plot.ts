import type { Mean, Plot, Sample, Sense } from '../../page-data.js';
import { element, shape } from '../dom.js';

const [WIDTH, HEIGHT] = [380, 230];
const MARGIN = { left: 56, right: 12, top: 10, bottom: 38 };
/** A rare long run would flatten an expected bound, so the chart ends at so many times that. */
const HEADROOM = 2;

const NAMES: Record<Sense, string> = {
  upper: 'upper bound',
  lower: 'lower bound',
  exact: 'exact cost',
  expected: 'expected bound',
};

type Point = [size: number, cost: number];

const shown = (amount: number): string => `${Number(amount.toPrecision(6))}`;
const isPeak = ({ lines }: Plot): boolean => lines.every(({ sense }) => sense === 'upper');
const isMean = (sample: Sample): sample is Mean => 'runs' in sample;

function showCost(sample: Sample): string {
  if (!isMean(sample) || sample.error === 0) return shown(sample.cost);
  const digits = Math.min(Math.max(1 - Math.floor(Math.log10(sample.error)), 0), 20);
  return `${sample.cost.toFixed(digits)} ± ${sample.error.toFixed(digits)}`;
}

/** Round numbers that take in 0, `least` and `most`. */
function ticksOver(least: number, most: number, leastStep: number): number[] {
  const [low, high] = [Math.min(least, 0), Math.max(most, 0) || Number(least >= 0)];
  const rough = Math.max((high - low) / 5, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** For each size, the run that has the most of `amount`, of those that have any. */
function highest<Run extends Sample>(runs: Run[], amount: (run: Run) => number | undefined): Run[] {
  const best = new Map<number, Run>();
  const of = (run: Run | undefined): number => (run && amount(run)) ?? Number.NEGATIVE_INFINITY;
  for (const run of runs) if (of(run) > of(best.get(run.size))) best.set(run.size, run);
  return [...best.values()];
}

function lineOf({ samples }: Plot, sense: Sense): Point[] {
  return highest(samples, ({ bounds }) => bounds[sense]).map(({ size, bounds }) => [size, bounds[sense] ?? 0]);
}

/** For each size, the run or the mean that comes nearest to the line of `sense`. */
function nearest({ samples, means }: Plot, sense: Sense): Sample[] {
  const runs = sense === 'expected' && means.length > 0 ? means : samples;
  return highest(runs, ({ cost, bounds }) => (sense in bounds ? (sense === 'lower' ? -cost : cost) : undefined));
}

function tightness(plot: Plot, sense: Sense): string {
  if (sense === 'exact') return 'Each run that returns costs just that.';
  const [runs, line] = [nearest(plot, sense), new Map(lineOf(plot, sense))];
  const last = runs[runs.length - 1];
  const bound = line.get(last.size) ?? 0;
  if (isMean(last))
    return `At size ${last.size} the mean of ${last.runs} runs is ${showCost(last)}, and its bound ${shown(last.bounds.expected ?? 0)}.`;
  const name = plot.lines.length > 1 ? NAMES[sense] : 'bound';
  if (runs.every(({ size, cost }) => shown(cost) === shown(line.get(size) ?? 0)))
    return `Some run reaches the ${name} at every size.`;
  if (sense === 'lower')
    return `At size ${last.size} the cheapest run takes ${shown(last.cost)}, and its bound is ${shown(bound)}.`;
  const share = bound > 0 ? `: ${Math.floor((100 * last.cost) / bound)}%` : '';
  return `At size ${last.size} the costliest run takes ${shown(last.cost)} of ${shown(bound)}${share}.`;
}

const remarks = (plot: Plot): string => plot.lines.map(({ sense }) => tightness(plot, sense)).join(' ');

/** Where the chart's costs start and end. */
function rangeOf({ lines, samples, means }: Plot): [least: number, most: number] {
  const bounds = samples.flatMap((sample) => Object.values(sample.bounds));
  const costs = samples.map(({ cost }) => cost);
  const top = Math.max(...bounds, ...means.map(({ cost }) => cost));
  const ceiling = lines.some(({ sense }) => sense === 'expected') ? HEADROOM * top : Number.POSITIVE_INFINITY;
  return [Math.min(...bounds, ...costs), Math.max(top, Math.min(Math.max(...costs), ceiling))];
}

function chart(plot: Plot, yTicks: number[]): SVGElement {
  const { lines, samples, means } = plot;
  const xTicks = ticksOver(0, samples[samples.length - 1].size, 1);
  const [low, high] = [yTicks[0], yTicks[yTicks.length - 1]];
  const [right, bottom] = [WIDTH - MARGIN.right, HEIGHT - MARGIN.bottom];
  const x = (size: number): number => MARGIN.left + ((right - MARGIN.left) * size) / xTicks[xTicks.length - 1];
  const y = (cost: number): number => bottom - ((bottom - MARGIN.top) * (cost - low)) / (high - low);
  const path = (points: Point[]): string => points.map(([size, cost]) => `${x(size)},${y(cost)}`).join(' ');
  const text = (content: string, attributes: Record<string, string | number>): SVGElement =>
    shape('text', { 'text-anchor': 'middle', ...attributes }, [content]);
  const brief = (cost: number): string =>
    Math.abs(cost) >= 1e5 ? cost.toExponential(1).replace('+', '') : shown(cost);
  const marked = new Set(lines.flatMap(({ sense }) => nearest(plot, sense)));
  const dot = (sample: Sample): SVGElement => {
    const { size, cost, bounds, call } = sample;
    const kind = isMean(sample) ? 'mean' : marked.has(sample) ? 'run worst' : 'run';
    const costing = isMean(sample) ? `costs ${showCost(sample)} over ${sample.runs} runs` : `costs ${shown(cost)}`;
    const claims = lines.flatMap(({ sense }) =>
      sense in bounds ? [`${NAMES[sense]}: ${shown(bounds[sense] ?? 0)}`] : [],
    );
    const attributes = {
      class: kind,
      cx: x(size),
      cy: y(cost),
      r: kind !== 'run' ? 3.4 : means.length > 0 ? 1.5 : 2.4,
    };
    return shape('circle', attributes, [shape('title', {}, [[call, costing, ...claims].join('\n')])]);
  };
  // What the bounds leave open: under the upper one and over the lower one.
  const [upper, lower] = [lineOf(plot, 'upper'), lineOf(plot, 'lower')];
  const level = (line: Point[], cost: number): Point[] => line.map(([size]) => [size, cost]);
  const band = [
    ...(upper.length > 0 ? upper : level(lower, high)),
    ...(lower.length > 0 ? lower : level(upper, low)).toReversed(),
  ];
  const label = `The bound of ${plot.name} and its measured costs, by input size. ${remarks(plot)}`;
  return shape('svg', { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': label }, [
    ...yTicks.map((cost) => shape('line', { class: 'grid', x1: MARGIN.left, x2: right, y1: y(cost), y2: y(cost) })),
    ...yTicks.map((cost) => text(brief(cost), { x: MARGIN.left - 8, y: y(cost) + 4, 'text-anchor': 'end' })),
    ...xTicks.map((size) => text(`${size}`, { x: x(size), y: bottom + 16 })),
    text('input size', { class: 'axis', x: (MARGIN.left + right) / 2, y: HEIGHT - 4 }),
    text(isPeak(plot) ? 'peak cost' : 'net cost', {
      class: 'axis',
      transform: `translate(11 ${(MARGIN.top + bottom) / 2}) rotate(-90)`,
    }),
    shape('polygon', { class: 'allowed', points: path(band) }),
    ...lines.map(({ sense }) => shape('polyline', { class: `bound ${sense}`, points: path(lineOf(plot, sense)) })),
    ...samples.filter(({ cost }) => cost <= high).map(dot),
    ...means.map(({ size, cost, error }) => {
      const [y1, y2] = [Math.max(cost - 2 * error, low), Math.min(cost + 2 * error, high)].map(y);
      return shape('line', { class: 'error', x1: x(size), x2: x(size), y1, y2 });
    }),
    ...means.map(dot),
  ]);
}

/** The same figures for those who cannot see or point at the chart. */
function table(plot: Plot, sense: Sense): HTMLElement {
  const cells = (tag: string, texts: string[]): HTMLElement =>
    element(
      'tr',
      texts.map((text) => element(tag, [text])),
    );
  const runs = nearest(plot, sense);
  const rows = runs.map((run) => cells('td', [`${run.size}`, showCost(run), shown(run.bounds[sense] ?? 0), run.call]));
  const which = isMean(runs[0]) ? 'highest mean' : sense === 'lower' ? 'cheapest run' : 'costliest run';
  const heading = cells('th', ['size', 'cost', NAMES[sense], 'call']);
  return element('details', [element('summary', [`The ${which} of each size`]), element('table', [heading, ...rows])]);
}

export function figureOf(plot: Plot): HTMLElement {
  const { lines, samples, means } = plot;
  const name = element('h3.name', [plot.name]);
  if (samples.length === 0) return element('div.unplotted', [name, element('p.note', [plot.note])]);
  const yTicks = ticksOver(
    ...rangeOf(plot),
    [...samples, ...means].every(({ cost }) => Number.isInteger(cost)) ? 1 : 0,
  );
  const high = yTicks[yTicks.length - 1];
  const caption = element('figcaption', [
    name,
    ...lines.map(({ sense, bound }) =>
      element(`p.key.bound.${sense}`, [isPeak(plot) ? 'proved bound ' : `${NAMES[sense]} `, element('code', [bound])]),
    ),
    element('p.key.run', ['measured runs', samples.some(({ cost }) => cost > high) && `, up to ${shown(high)}`]),
    means.length > 0 && element('p.key.mean', ['their mean, with twice its error']),
    element('p', [remarks(plot)]),
    plot.note && element('p.note', [plot.note]),
  ]);
  const tables = lines.map(({ sense }) => table(plot, sense));
  return element('div', [element('figure', [chart(plot, yTicks), caption]), ...tables]);
}
