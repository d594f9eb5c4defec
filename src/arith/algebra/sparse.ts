/** Keeps the first `count` entries of a sparse vector that are not 0, with their keys. It works in place, for speed. */
export function dropZeros(keys: unknown[], entries: unknown[], count = entries.length): void {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    if (entries[i] === 0) continue;
    keys[kept] = keys[i];
    entries[kept++] = entries[i];
  }
  while (entries.length > kept) {
    keys.pop();
    entries.pop();
  }
}
