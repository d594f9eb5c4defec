import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { AMOR, ROOT } from '../support/paths.js';
import { needing } from '../support/tools.js';

const PROBE = `
vim.wait(120000, function() return #vim.diagnostic.get(0) > 0 end)
local function ask(method, parameters)
  parameters.textDocument = { uri = vim.uri_from_bufnr(0) }
  local _, response = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, parameters, 120000))
  return response.result
end
local place = { line = 0, character = 4 }
local seen = { diagnostic = vim.diagnostic.get(0)[1], syntax = vim.b.current_syntax }
seen.hover = ask('hover', { position = place }).contents.value
local actions = ask('codeAction', { range = { start = place, ['end'] = place }, context = { diagnostics = {} } })
vim.lsp.util.apply_workspace_edit(actions[1].edit, 'utf-16')
seen.firstLine = vim.fn.getline(1)
io.stdout:write(vim.json.encode(seen))
`;

needing(test, 'nvim')('the set-up in the manual works in Neovim', () => {
  const folder = temporaryFolder({
    'init.lua': /```lua\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/guide/editors.md'), 'utf8'))[1],
    'probe.lua': PROBE,
    'bin/amor': `#!/bin/sh\nexec '${process.execPath}' '${AMOR}' "$@"\n`,
    'a.amor': 'let pay () = tick 1\nval free : unit -> unit\nlet free () = pay ()\n',
  });
  chmodSync(join(folder, 'bin', 'amor'), 0o755);
  const env = { HOME: folder, PATH: join(folder, 'bin') + delimiter + process.env.PATH };
  const commands = ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', 'a.amor', '+luafile probe.lua', '+qall!'];
  const { stdout, stderr } = execute('nvim', commands, { cwd: folder, env });
  assert.ok(stdout, stderr);
  const { diagnostic, syntax, hover, firstLine } = JSON.parse(stdout);
  assert.equal([diagnostic.source, diagnostic.lnum, syntax], ['amor', 2, 'ocaml']);
  assert.is(firstLine, 'val pay : unit -[1]-> unit');
  assert.match(hover, firstLine);
});

test.run();
