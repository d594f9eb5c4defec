/** A program can bind these as raw names, as in `\#let`, but a certificate cannot use them for anything. */
export const KEYWORDS =
  'and as begin else end false fun function if in let match mod of rec then tick true type val when with'.split(' ');

/** Words that a program can bind but a certificate cannot use as a name. */
export const RESERVED_VALUES = [...KEYWORDS, 'land', 'lor', 'lxor', 'lsl', 'lsr', 'asr', 'or'];

/** No source can spell a name that starts with this, so it marks those that elaboration makes up. */
export const MADE_UP = '%';

/** A certificate limits the length of a name, so a longer one is cut. */
export const LONGEST_NAME = 180;

const OPERATOR = /^(?:[A-Z][\w']*\.)*(?:\[\]|[-+*/=<>@^|&$%!?~#:][-+*/=<>@^|&$%!?~#:.]*)$/;

/** A certificate has only ASCII names, and none such as `let*` or `.%()`. So `durée` is `dur_e9e` there. */
export function spellable(name: string): string {
  if (/^[\w'.]*$/.test(name) || OPERATOR.test(name)) return name;
  const [, modules, last] = /^((?:\p{Lu}[^.]*\.)*)(.*)$/su.exec(name) as string[];
  const spell = (part: string): string =>
    part
      .replace(/^`/, 'Tag_')
      .replace(/^(?=\p{Lu})(?![A-Z])/u, 'U')
      .replace(/[^\w']/gu, (character) => `_${character.codePointAt(0)?.toString(16)}`);
  return [...modules.split('.').slice(0, -1), last].map(spell).join('.');
}

/** Hands out names that all differ: `xs`, then `xs'2`; and `_1`, `_2` where the user gave none. */
export class Names {
  /** Each name handed out, with the last suffix that was tried on it. */
  private readonly taken = new Map<string, number>();
  private readonly trail: [name: string, before: number | undefined][] = [];

  /** The names of `outer` are taken too. */
  constructor(
    reserved: readonly string[] = [],
    private readonly outer?: Names,
  ) {
    for (const name of reserved) this.taken.set(name, 1);
  }

  has(name: string): boolean {
    return this.taken.has(name) || this.outer?.has(name) === true;
  }

  fresh(wish = MADE_UP): string {
    const isMadeUp = wish.startsWith(MADE_UP);
    const stem = isMadeUp ? MADE_UP : spellable(wish).slice(0, LONGEST_NAME);
    let suffix = this.taken.get(stem) ?? this.outer?.taken.get(stem) ?? 0;
    let name: string;
    do {
      suffix++;
      if (isMadeUp) name = `_${suffix}`;
      else name = suffix === 1 ? stem : `${stem}'${suffix}`;
    } while (this.has(name));
    this.take(stem, suffix);
    this.take(name, 1);
    return name;
  }

  /** Different branches may repeat a name. Once they have joined, the names of all are taken. */
  fork(): Fork {
    const claimed: [string, number][] = [];
    return {
      branch: (task) => {
        const mark = this.trail.length;
        const result = task();
        for (const [name, before] of this.trail.splice(mark).reverse()) {
          claimed.push([name, this.taken.get(name) as number]);
          if (before === undefined) this.taken.delete(name);
          else this.taken.set(name, before);
        }
        return result;
      },
      join: () => {
        for (const [name, suffix] of claimed) this.take(name, suffix);
      },
    };
  }

  private take(name: string, suffix: number): void {
    const before = this.taken.get(name);
    if (before !== undefined && before >= suffix) return;
    this.trail.push([name, before]);
    this.taken.set(name, suffix);
  }
}

export interface Fork {
  branch<T>(task: () => T): T;
  join(): void;
}
