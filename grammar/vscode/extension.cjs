const { workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

exports.activate = () => {
  const { command, patterns } = workspace.getConfiguration('amor');
  const documentSelector = [{ language: 'amor' }, ...patterns.map((pattern) => ({ scheme: 'file', pattern }))];
  client = new LanguageClient('amor', { command, args: ['lsp', '--stdio'] }, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
