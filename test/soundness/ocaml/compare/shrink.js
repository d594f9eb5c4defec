import { partsOf } from '../generate/text.js';

const gist = ({ detail }) => /Error: \w+ \w+/.exec(detail)?.[0];

/**
 * Puts something smaller for one part of `program` after another, as long as `differences` finds one of the same kind
 * in it.
 */
export async function shrink(program, difference, differences) {
  let [smallest, shown] = [program, difference];
  const attempt = async (name, text) => {
    const candidate = { ...smallest, files: { ...smallest.files, [name]: text } };
    const [found] = await differences([candidate], {}, { proves: ['bound', 'crash'].includes(difference.kind) });
    if (found?.kind === difference.kind && (found.kind !== 'invalid' || gist(found) === gist(difference)))
      [smallest, shown] = [candidate, found];
    return smallest === candidate;
  };
  const shrinkPart = async (name, index) => {
    const text = smallest.files[name];
    const { start, end, plain, inner } = partsOf(text)[index];
    for (const smaller of [plain, ...inner.map((part) => text.slice(part.start, part.end))]) {
      if (await attempt(name, text.slice(0, start) + smaller + text.slice(end))) return true;
    }
    return false;
  };
  for (let before; before !== smallest; ) {
    before = smallest;
    for (const name of Object.keys(program.files).reverse()) {
      const outermostLast = () => partsOf(smallest.files[name]);
      for (let index = 0; index < outermostLast().length; ) if (!(await shrinkPart(name, index))) index++;
    }
  }
  return [smallest, shown];
}
