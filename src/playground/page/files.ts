import { byId, element } from '../../report/html/page/dom.js';

/** Files in and out, with no server. */

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  element('a', [], { href, download: name }).click();
  // The browser may still be asking where to save it.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}

/** Makes the button `id` ask for a file. */
export function onFileChosen(id: string, accept: string, use: (file: File) => void): void {
  const input = element('input', [], { type: 'file', accept }) as HTMLInputElement;
  byId(id).addEventListener('click', () => input.click());
  input.addEventListener('change', () => {
    if (input.files?.[0]) use(input.files[0]);
    // Otherwise the same file could not be chosen again.
    input.value = '';
  });
}

/** A cover takes the drop, so that neither the editor nor the derivation's frame does. */
export function onFileDropped(use: (file: File) => void): void {
  const cover = byId('drop');
  const on = (type: 'dragenter' | 'dragover' | 'drop', act: (files: FileList) => void): void => {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      cover.hidden = type === 'drop';
      act(event.dataTransfer.files);
    };
    addEventListener(type, listener, { capture: true });
  };
  on('dragenter', () => {});
  on('dragover', () => {});
  on('drop', ([file]) => file && use(file));
  for (const type of ['dragleave', 'click']) cover.addEventListener(type, () => cover.setAttribute('hidden', ''));
}
