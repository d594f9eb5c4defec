import { type Command, HELP_OPTION, type Option, spelling } from '../arguments.js';

function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join('');
}

function optionRow({ name, short, value, choices, help }: Option): [string, string] {
  const left = `${short ? `-${short}, ` : '    '}--${name}${value ? ` ${value}` : ''}`;
  return [left, choices ? `${help}: ${choices.join(', ')}` : help];
}

export function commandHelp({ name, operands, details, options, exits, examples }: Command): string {
  const required = options.filter((option) => option.required).map((option) => `${spelling(option)} ${option.value}`);
  return `Usage: ${['amor', name, operands, ...required, '[options]'].filter(Boolean).join(' ')}

${details}

Options:
${table([...options, HELP_OPTION].map(optionRow))}
Exit code: ${exits}

Examples:
${examples.map((example) => `  ${example}\n`).join('')}`;
}

export function generalHelp(commands: readonly Command[]): string {
  return `Usage: amor COMMAND [arguments]

Proves what functional programs cost, with certificates that a small verifier replays.

Commands:
${table(commands.map(({ name, operands, summary }) => [`${name} ${operands}`, summary]))}
Options:
${table([HELP_OPTION, { name: 'version', short: 'V', help: 'print the version' }].map(optionRow))}
Examples:
${commands.map(({ examples }) => `  ${examples[0]}\n`).join('')}
\`amor COMMAND --help\` says more. A file may be - for standard input.
`;
}
