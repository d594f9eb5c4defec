/** The arrows of a `val` as the user wrote them, so that a hint can give the same signature with one of them changed. */

interface Arrow {
  start: number;
  end: number;
}

/** The arrows of `type` that are inside exactly `depth` brackets, and between the offsets `from` and `to`. */
function arrowsIn(type: string, depth = 0, from = 0, to = type.length): Arrow[] {
  const arrows: Arrow[] = [];
  const open: number[] = [];
  for (const { 0: mark, index } of type.slice(0, to).matchAll(/-\[|\]->|->|[()[\]]/g)) {
    if (['-[', '(', '['].includes(mark)) open.push(index);
    else {
      const start = mark === '->' ? index : (open.pop() ?? index);
      if (mark.endsWith('->') && open.length === depth && start >= from)
        arrows.push({ start, end: index + mark.length });
    }
  }
  return arrows;
}

export class WrittenSignature {
  /** Up to the colon. */
  private readonly head: string;
  private readonly type: string;
  readonly arrows: Arrow[];

  constructor(text: string) {
    const [, head = '', type = ''] = /^((?:[^:(]|\([^)]*\))*): ?(.*)$/.exec(text.replace(/\s+/g, ' ')) ?? [];
    [this.head, this.type, this.arrows] = [head.trimEnd(), type, arrowsIn(type)];
  }

  textOf(index: number): string {
    return this.type.slice(this.arrows[index].start, this.arrows[index].end);
  }

  withSwapped(a: number, b: number): string {
    return `${this.head} : ${this.changed([this.arrows[a], this.textOf(b)], [this.arrows[b], this.textOf(a)])}`;
  }

  /** With a new ghost as the cost of the function that is argument `index`, and a hole for the cost of arrow `last`. */
  withGhost(index: number, last: number): string | undefined {
    const range = [
      this.arrows[index - 1]?.end ?? this.type.indexOf('.') * Number(this.hasGhosts),
      this.arrows[index].start,
    ];
    const inner = [1, 2].map((depth) => arrowsIn(this.type, depth, ...range).at(-1)).find((arrow) => arrow);
    const ghost = [...'cdekq'].find((name) => !new RegExp(`(?<!['\\w])${name}(?![\\w'])`).test(this.type));
    if (!inner || !ghost) return undefined;
    const type = this.changed([inner, `-[${ghost}]->`], [this.arrows[last], '-[?]->']);
    return `${this.head} : forall (${ghost} : cost)${this.hasGhosts ? type.slice('forall'.length) : `. ${type}`}`;
  }

  private get hasGhosts(): boolean {
    return /^forall\b/.test(this.type);
  }

  private changed(...changes: [Arrow, string][]): string {
    return changes
      .sort(([a], [b]) => b.start - a.start)
      .reduce((type, [{ start, end }, text]) => type.slice(0, start) + text + type.slice(end), this.type);
  }
}
