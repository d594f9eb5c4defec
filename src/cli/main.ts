import { didYouMean } from '../syntax/spelling.js';
import { type Command, HELP_OPTION, parseArguments } from './arguments.js';
import { COMMANDS } from './commands/table.js';
import { EXIT, type ExitCode, UsageError } from './exit.js';
import { CERTIFICATE_SUFFIX, isSourceName } from './files/paths.js';
import { print, printError, reportError } from './files/print.js';
import { VERSION } from './generated/version.js';
import { commandHelp, generalHelp } from './output/help.js';

/** Runs `amor` as this process. All output is written synchronously, so it need not wait for Z3's threads to end. */
export async function runProcess(): Promise<void> {
  // Work that is lost without an error must not pass for success.
  process.exitCode = EXIT.internal;
  process.on('uncaughtException', (error) => process.exit(reportError(error, 'amor')));
  process.exit(await main(process.argv.slice(2)));
}

/** Runs one command. */
export async function main(words: readonly string[]): Promise<ExitCode> {
  try {
    return await dispatch(words);
  } catch (error) {
    return reportError(error, 'amor');
  }
}

async function dispatch([first, ...rest]: readonly string[]): Promise<ExitCode> {
  if (first === undefined) {
    printError(generalHelp(COMMANDS));
    return EXIT.badInput;
  }
  if (['--version', '-V', '-v', 'version'].includes(first)) return answer(`${VERSION}\n`);
  if (['--help', '-h', 'help'].includes(first)) {
    return answer(rest.length > 0 ? commandHelp(commandNamed(rest[0])) : generalHelp(COMMANDS));
  }
  const command = commandNamed(first);
  const given = parseArguments(command, rest);
  if (given.options.has(HELP_OPTION.name)) return answer(commandHelp(command));
  return (await command.load())(given);
}

function answer(text: string): ExitCode {
  print(text);
  return EXIT.ok;
}

function commandNamed(word: string): Command {
  const command = COMMANDS.find(({ name }) => name === word);
  if (command) return command;
  let hint = didYouMean(word, [...COMMANDS.map(({ name }) => name), 'help', '--help', '--version']);
  if (isSourceName(word)) hint = `did you mean \`amor prove ${word}\`?`;
  if (word.endsWith(CERTIFICATE_SUFFIX)) hint = `did you mean \`amor verify ${word}\`?`;
  const message = word.startsWith('-') ? `a command must come before ${word}` : `there is no command \`${word}\``;
  throw new UsageError(message, { hint: hint ?? 'see `amor --help`' });
}
