import { dirname } from 'node:path';
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeLensRefreshRequest,
  type Command,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  type InitializeParams,
  type InitializeResult,
  type MessageReader,
  StreamMessageWriter,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  TextDocuments,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Check, type Findings, type LookAround, pathOf } from './check.js';
import { diagnosticsOf } from './diagnostics.js';
import { hoverAt } from './hover.js';
import { lifecycle } from './lifecycle.js';
import { actionsIn, hintsIn, lensesOf } from './signatures.js';
import { Threads, unlessAborted } from './threads.js';

/** A hover that comes later than this is of no use, and some editors wait for it. */
const HOVER_WAIT_MS = 3000;

/** For an editor that takes commands and no edits as code actions. Its argument is the edit. */
const INSERT = 'amor.insert';

const WATCHED = ['**/amor.yaml', '**/*.{amor,ml}'];

/** Serves one editor on standard input and output. */
export function startServer(version: string, lookAround: LookAround): void {
  const writer = new StreamMessageWriter(process.stdout);
  // Given the stream itself, the library ends the process when that closes. Its types want two streams or none.
  const input = process.stdin as unknown as MessageReader;
  new Server(createConnection(input, writer, { messageStrategy: lifecycle(writer) }), version, lookAround).listen();
}

class Server {
  private readonly documents = new TextDocuments(TextDocument);
  /** For each open document, the check of its latest text. */
  private readonly checks = new Map<string, Check>();
  private readonly threads = new Threads();
  private client: InitializeParams['capabilities'] = {};

  constructor(
    private readonly connection: Connection,
    private readonly version: string,
    private readonly lookAround: LookAround,
  ) {}

  listen(): void {
    const { connection, documents } = this;
    connection.onInitialize((parameters) => this.initialize(parameters));
    connection.onInitialized(() => this.watchFiles());
    connection.onDidChangeWatchedFiles(({ changes }) => this.recheckUsersOf(changes.map(({ uri }) => uri)));
    documents.onDidChangeContent(({ document }) => {
      this.recheck(document);
      this.recheckUsersOf([document.uri]);
    });
    documents.onDidSave(({ document }) => this.recheckUsersOf([document.uri]));
    documents.onDidClose(({ document: { uri } }) => {
      this.checks.get(uri)?.cancel();
      this.checks.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      this.recheckUsersOf([uri]);
    });
    connection.onHover(({ textDocument, position }) => {
      const check = this.checks.get(textDocument.uri);
      const [kind = 'markdown'] = this.client.textDocument?.hover?.contentFormat ?? [];
      return check && unlessAborted(AbortSignal.timeout(HOVER_WAIT_MS), hoverAt(check, position, kind));
    });
    connection.languages.inlayHint.on(({ textDocument, range }) =>
      this.answer(textDocument, (check, findings) => hintsIn(check, findings, range)),
    );
    connection.onCodeLens(({ textDocument }) => this.answer(textDocument, lensesOf));
    connection.onCodeAction((request) => this.codeActions(request));
    connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
      if (command === INSERT && edit) await connection.workspace.applyEdit(edit as WorkspaceEdit);
      return null;
    });
    connection.onShutdown(() => {
      for (const check of this.checks.values()) check.cancel();
    });
    documents.listen(connection);
    connection.listen();
  }

  private initialize({ capabilities }: InitializeParams): InitializeResult {
    this.client = capabilities ?? {};
    return {
      serverInfo: { name: 'amor', version: this.version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        hoverProvider: true,
        inlayHintProvider: true,
        codeLensProvider: { resolveProvider: false },
        ...(this.takesLiterals
          ? { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } }
          : { codeActionProvider: true, executeCommandProvider: { commands: [INSERT] } }),
      },
    };
  }

  private get takesLiterals(): boolean {
    return Boolean(this.client.textDocument?.codeAction?.codeActionLiteralSupport);
  }

  private async codeActions({ textDocument, range, context }: CodeActionParams): Promise<(CodeAction | Command)[]> {
    // The empty kind is above all others.
    if (context?.only?.every((kind) => kind !== CodeActionKind.QuickFix && kind !== CodeActionKind.Empty)) return [];
    const actions = await this.answer(textDocument, (check, findings) => actionsIn(check, findings, range));
    if (this.takesLiterals) return actions;
    return this.client.workspace?.applyEdit
      ? actions.map(({ title, edit }) => ({ title, command: INSERT, arguments: [edit] }))
      : [];
  }

  private watchFiles(): void {
    if (!this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = WATCHED.map((globPattern) => ({ globPattern }));
    // If the editor declines, a change on disk is seen at the next edit.
    this.connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
  }

  /** Cancels the check in hand, if there is one, and starts another. */
  private recheck(document: TextDocument): void {
    const { uri, version } = document;
    this.checks.get(uri)?.cancel();
    const check = new Check(uri, document.getText(), this.threads, (lookedAt) =>
      this.lookAround((path) => this.bufferOf(path), lookedAt),
    );
    this.checks.set(uri, check);
    void check.findings.then((findings) => {
      if (!findings || this.checks.get(uri) !== check) return;
      void this.connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsOf(check, findings) });
    });
  }

  /** A document depends on its amor.yaml and on the modules that it opens, or would open if they existed. */
  private recheckUsersOf(uris: string[]): void {
    for (const document of this.documents.all()) {
      const paths = uris.flatMap((uri) => (uri === document.uri ? [] : (pathOf(uri) ?? [])));
      const lookedAt = this.checks.get(document.uri)?.lookedAt;
      if (!paths.some((path) => lookedAt?.has(path) || lookedAt?.has(dirname(path)))) continue;
      this.recheck(document);
      // The editor asks for lenses and hints again only when the document itself changes.
      if (this.client.workspace?.codeLens?.refreshSupport)
        this.connection.sendRequest(CodeLensRefreshRequest.type).catch(() => {});
      if (this.client.workspace?.inlayHint?.refreshSupport)
        this.connection.languages.inlayHint.refresh().catch(() => {});
    }
  }

  private bufferOf(path: string): string | undefined {
    return this.documents
      .all()
      .find(({ uri }) => pathOf(uri) === path)
      ?.getText();
  }

  /** Waits for the check of the text that the request is about. If an edit comes first, there is nothing to say. */
  private async answer<T>(
    textDocument: TextDocumentIdentifier,
    itemsIn: (check: Check, findings: Findings) => T[],
  ): Promise<T[]> {
    const check = this.checks.get(textDocument.uri);
    const findings = await check?.findings;
    return check && findings ? itemsIn(check, findings) : [];
  }
}
