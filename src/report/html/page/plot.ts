import type { Plot, Sample } from '../page-data.js';
import { element, shape } from './dom.js';

const [WIDTH, HEIGHT] = [380, 230];
const MARGIN = { left: 56, right: 12, top: 10, bottom: 38 };

const shown = (amount: number): string => `${Number(amount.toPrecision(6))}`;

/** Round numbers from 0 up to `most` or just past it. */
function ticksUpTo(most: number, leastStep: number): number[] {
  const rough = Math.max((most || 1) / 5, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  return Array.from({ length: Math.ceil((most || 1) / step) + 1 }, (_, i) => i * step);
}

/** For each size, the run with the most of `key`. */
function highest(samples: Sample[], key: 'cost' | 'bound'): Sample[] {
  const best = new Map<number, Sample>();
  for (const sample of samples) if (sample[key] > (best.get(sample.size)?.[key] ?? -1)) best.set(sample.size, sample);
  return [...best.values()];
}

function tightness({ samples }: Plot): string {
  const [costs, bounds] = [highest(samples, 'cost'), highest(samples, 'bound')];
  if (costs.every(({ cost }, i) => shown(cost) === shown(bounds[i].bound)))
    return 'Some run reaches the bound at every size.';
  const [{ size, cost }, { bound }] = [costs[costs.length - 1], bounds[bounds.length - 1]];
  const share = bound > 0 ? `: ${Math.floor((100 * cost) / bound)}%` : '';
  return `At size ${size} the costliest run takes ${shown(cost)} of ${shown(bound)}${share}.`;
}

function chart(plot: Plot): SVGElement {
  const { samples } = plot;
  const bounds = highest(samples, 'bound');
  const worst = new Set(highest(samples, 'cost'));
  const xTicks = ticksUpTo(bounds[bounds.length - 1].size, 1);
  const most = Math.max(...bounds.map(({ bound }) => bound));
  const yTicks = ticksUpTo(most, samples.every(({ cost }) => Number.isInteger(cost)) ? 1 : 0);
  const [right, bottom] = [WIDTH - MARGIN.right, HEIGHT - MARGIN.bottom];
  const x = (size: number): number => MARGIN.left + ((right - MARGIN.left) * size) / xTicks[xTicks.length - 1];
  const y = (cost: number): number => bottom - ((bottom - MARGIN.top) * cost) / yTicks[yTicks.length - 1];
  const text = (content: string, attributes: Record<string, string | number>): SVGElement =>
    shape('text', { 'text-anchor': 'middle', ...attributes }, [content]);
  const brief = (cost: number): string => (cost >= 1e5 ? cost.toExponential(1).replace('+', '') : shown(cost));
  const line = bounds.map(({ size, bound }) => `${x(size)},${y(bound)}`).join(' ');
  const dot = (sample: Sample): SVGElement => {
    const { size, cost, bound, call } = sample;
    const attributes = {
      class: worst.has(sample) ? 'run worst' : 'run',
      cx: x(size),
      cy: y(cost),
      r: worst.has(sample) ? 3.4 : 2.4,
    };
    return shape('circle', attributes, [
      shape('title', {}, [`${call}\ncosts ${shown(cost)}, and its bound is ${shown(bound)}`]),
    ]);
  };
  const label = `The bound of ${plot.name} and its measured costs, by input size. ${tightness(plot)}`;
  return shape('svg', { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': label }, [
    ...yTicks.map((cost) => shape('line', { class: 'grid', x1: MARGIN.left, x2: right, y1: y(cost), y2: y(cost) })),
    ...yTicks.map((cost) => text(brief(cost), { x: MARGIN.left - 8, y: y(cost) + 4, 'text-anchor': 'end' })),
    ...xTicks.map((size) => text(`${size}`, { x: x(size), y: bottom + 16 })),
    text('input size', { class: 'axis', x: (MARGIN.left + right) / 2, y: HEIGHT - 4 }),
    text('peak cost', { class: 'axis', transform: `translate(11 ${(MARGIN.top + bottom) / 2}) rotate(-90)` }),
    shape('polygon', {
      class: 'allowed',
      points: `${x(bounds[0].size)},${bottom} ${line} ${x(bounds[bounds.length - 1].size)},${bottom}`,
    }),
    shape('polyline', { class: 'bound', points: line }),
    ...samples.map(dot),
  ]);
}

/** The same figures for those who cannot see or point at the chart. */
function table({ samples }: Plot): HTMLElement {
  const cells = (tag: string, texts: string[]): HTMLElement =>
    element(
      'tr',
      texts.map((text) => element(tag, [text])),
    );
  const rows = highest(samples, 'cost').map(({ size, cost, bound, call }) =>
    cells('td', [`${size}`, shown(cost), shown(bound), call]),
  );
  const heading = cells('th', ['size', 'cost', 'bound', 'call']);
  return element('details', [
    element('summary', ['The costliest run of each size']),
    element('table', [heading, ...rows]),
  ]);
}

export function figureOf(plot: Plot): HTMLElement {
  const name = element('h3.name', [plot.name]);
  if (plot.samples.length === 0) return element('div.unplotted', [name, element('p.note', [plot.note])]);
  const caption = element('figcaption', [
    name,
    element('p.key.bound', ['proved bound ', element('code', [plot.bound])]),
    element('p.key.run', ['measured runs']),
    element('p', [tightness(plot)]),
    plot.note && element('p.note', [plot.note]),
  ]);
  return element('div', [element('figure', [chart(plot), caption]), table(plot)]);
}
