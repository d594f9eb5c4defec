// Generated text carries marks: around each part that shrinking may replace, and where OCaml must count a tick.

const [OPEN, MIDDLE, CLOSE, COUNT] = ['\ue000', '\ue001', '\ue002', '\ue003'];

/** The body of a stand-in for `tick`: amor reads `idle`, and OCaml runs `counting`. */
export const metered = (idle, counting) => `${COUNT}${idle}${COUNT}${counting}${COUNT}`;

/** `text`, for which shrinking may put `plain`. */
export const replaceable = (text, plain) => `${OPEN}${plain}${MIDDLE}${text}${CLOSE}`;

/** The replaceable parts of `text`, each before those inside it. */
export function partsOf(text) {
  const parts = [];
  const open = [];
  for (const { 0: mark, index } of text.matchAll(/[\ue000-\ue002]/g)) {
    if (mark === OPEN) {
      const part = { start: index, inner: [] };
      open.at(-1)?.inner.push(part);
      parts.push(part);
      open.push(part);
    } else if (mark === MIDDLE) open.at(-1).plain = text.slice(open.at(-1).start + 1, index);
    else open.pop().end = index + 1;
  }
  return parts;
}

export function render(text, isCounting = false) {
  return text
    .replace(/\ue000[^\ue001]*\ue001|\ue002/g, '')
    .replace(/\ue003([^\ue003]*)\ue003([^\ue003]*)\ue003/g, isCounting ? '$2' : '$1');
}
