import { withTemporaryNodes } from '../kernel/terms/node.js';
import { verifyCertificate } from '../kernel/verify.js';
import { EXIT, type ExitCode, gravest, UsageError } from './exit.js';
import { STANDARD_STREAM } from './files/descriptors.js';
import { print, reportError } from './files/print.js';
import { VERSION } from './generated/version.js';
import { readCertificateFile, reportVerdict } from './output/verdicts.js';

const HELP = `Usage: amor-verify [--quiet] CERT...

Replays each certificate through amor's kernel, and prints what it proves. CERT may be - for standard input.

Options:
  -q, --quiet   print each verdict without the statement
  -h, --help    print this help
  --version     print the version

Exit code: 0 valid, 1 invalid, 2 unreadable, 3 valid only if its open side conditions and assumptions hold

Example:
  amor-verify append.cert.json
`;

function guarded(work: () => ExitCode): ExitCode {
  try {
    return work();
  } catch (error) {
    return reportError(error, 'amor-verify');
  }
}

function main(words: string[]): ExitCode {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  const isOption = (word: string, index: number): boolean =>
    index <= end && word.startsWith('-') && word !== STANDARD_STREAM;
  const hint = 'see `amor-verify --help`';
  let quiet = false;
  for (const option of words.filter(isOption)) {
    if (option === '--help' || option === '-h' || option === '--version') {
      print(option === '--version' ? `${VERSION}\n` : HELP);
      return EXIT.ok;
    }
    if (option === '--quiet' || option === '-q') quiet = true;
    else if (option !== '--') throw new UsageError(`there is no option ${option}`, { hint });
  }
  const paths = words.filter((word, index) => !isOption(word, index));
  if (paths.length === 0) throw new UsageError('name a certificate to verify', { hint });
  const verify = (path: string): ExitCode =>
    withTemporaryNodes(() => {
      const verdict = verifyCertificate(readCertificateFile(path));
      return reportVerdict(
        path,
        'certificate' in verdict ? { ...verdict, metric: verdict.certificate.metric } : verdict,
        quiet,
      );
    });
  return gravest(paths.map((path) => guarded(() => verify(path))));
}

// All output is written synchronously, so there is nothing to wait for.
process.exit(guarded(() => main(process.argv.slice(2))));
