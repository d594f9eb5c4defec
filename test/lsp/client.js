import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { temporaryFolder } from '../support/folders.js';
import { AMOR } from '../support/paths.js';

export const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 100_000, character: 0 } };

/** An editor that talks to the built `amor lsp --stdio`. It frames its own messages, so it sees any stray byte. */
export class Editor {
  /** Every message that the server has sent. */
  received = [];
  #waiting = [];
  #unread = Buffer.alloc(0);
  #lastId = 0;
  #versions = new Map();

  /** `files` are on disk, in a folder of their own. */
  constructor(files = {}) {
    this.folder = temporaryFolder(files);
    this.server = spawn(process.execPath, [AMOR, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
    this.server.stdout.on('data', (bytes) => this.#read(bytes));
    this.exited = once(this.server, 'exit');
  }

  #read(bytes) {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    for (let end = this.#unread.indexOf('\r\n\r\n'); end >= 0; end = this.#unread.indexOf('\r\n\r\n')) {
      const [, length] = /^Content-Length: (\d+)$/.exec(this.#unread.subarray(0, end));
      const next = end + 4 + Number(length);
      if (this.#unread.length < next) return;
      const message = JSON.parse(this.#unread.subarray(end + 4, next));
      this.#unread = this.#unread.subarray(next);
      this.received.push(message);
      this.#waiting = this.#waiting.filter((take) => !take(message));
    }
  }

  #send(message) {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    this.server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  /** The next message that `wanted` accepts. */
  next(wanted) {
    return new Promise((resolve, reject) => {
      this.#waiting.push((message) => wanted(message) && !resolve(message));
      this.exited.then(() => reject(new Error('the server ended')));
    });
  }

  uri(name) {
    return name.startsWith('untitled:') ? name : pathToFileURL(join(this.folder, name)).href;
  }

  respond({ id }, result) {
    this.#send({ id, result });
  }

  notify(method, params) {
    this.#send({ method, params });
  }

  async request(method, params) {
    const id = ++this.#lastId;
    this.#send({ id, method, params });
    const { result, error } = await this.next((message) => message.id === id && !message.method);
    if (error) throw Object.assign(new Error(error.message), { code: error.code });
    return result;
  }

  /** A request about a document. */
  ask(method, name, params) {
    return this.request(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, ...params });
  }

  /** The next diagnostics for the document's latest version. */
  async diagnostics(name) {
    const { params } = await this.next(
      ({ method, params }) =>
        method === 'textDocument/publishDiagnostics' &&
        params.uri === this.uri(name) &&
        params.version === this.#versions.get(name),
    );
    return params.diagnostics;
  }

  open(name, text) {
    this.#versions.set(name, 1);
    this.notify('textDocument/didOpen', {
      textDocument: { uri: this.uri(name), languageId: 'amor', version: 1, text },
    });
    return this;
  }

  /** Puts `text` in `range`, or without one in place of everything. */
  edit(name, text, range) {
    this.#versions.set(name, this.#versions.get(name) + 1);
    const textDocument = { uri: this.uri(name), version: this.#versions.get(name) };
    this.notify('textDocument/didChange', { textDocument, contentChanges: [{ text, range }] });
    return this;
  }

  close(name) {
    this.#versions.delete(name);
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
    return this;
  }
}

const LITERALS = {
  textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } } },
};

/** Runs `body` with an initialised editor, and gives the server's exit code after an orderly end. */
export async function withEditor({ files, capabilities = LITERALS }, body) {
  const editor = new Editor(files);
  try {
    const result = await editor.request('initialize', { processId: null, rootUri: editor.uri('.'), capabilities });
    editor.notify('initialized', {});
    await body(editor, result);
    await editor.request('shutdown');
    editor.notify('exit');
    return (await editor.exited)[0];
  } finally {
    editor.server.kill();
  }
}

/** Where `word` first stands in `text`, as the protocol counts. */
export function positionOf(text, word) {
  const lines = text.slice(0, text.indexOf(word)).split(/\r\n|\n/);
  return { line: lines.length - 1, character: lines.at(-1).length };
}
