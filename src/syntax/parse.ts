import { type Encoding, normalise } from './decode.js';
import { InputError } from './diagnostic.js';
import { parse as runGrammar } from './generated/parser.js';
import { syntaxError } from './grammar/syntax-error.js';
import { checkSourceLimit, pastLimit } from './limits.js';
import { isOcamlFile } from './names.js';
import { isBefore, startOfFile } from './positions.js';
import { resolveAttributes } from './tokens/attributes.js';
import { checkBracketDepth } from './tokens/brackets.js';
import { markDeclarationKeywords } from './tokens/contextual.js';
import { tokenise } from './tokens/lexer.js';
import type { Dialect } from './tokens/literals.js';
import { TokenText } from './tokens/token-text.js';
import type { Expr, SignatureItem, SourceFile } from './tree.js';

/** Reads a `.amor`, `.ml` or `.raml` source. Throws an `InputError`. */
export function parse(text: string, file: string, encoding: Encoding = 'utf-8'): SourceFile {
  const dialect = { isOcaml: isOcamlFile(file), encoding };
  try {
    return read(text, file, 'File', dialect) as SourceFile;
  } catch (error) {
    if (!(error instanceof InputError) || !isOcamlFile(file) || !/\b(measure|lemma|assume)\b/.test(text)) throw error;
    // What looked like one of amor's declarations may be plain OCaml. If it is not, the later fault is the real one.
    try {
      return read(text, file, 'File', dialect, true) as SourceFile;
    } catch (other) {
      throw other instanceof InputError && isBefore(error.diagnostic.at, other.diagnostic.at) ? other : error;
    }
  }
}

/** Reads a `.mli` file. Throws an `InputError`. */
export function parseInterface(text: string, file: string): SourceFile<SignatureItem> {
  return read(text, file, 'Interface', { isOcaml: true, encoding: 'utf-8' }, true) as SourceFile<SignatureItem>;
}

/** Reads one expression, such as that of `amor run -e`. Throws an `InputError`. */
export function parseExpression(text: string, file: string, isOcaml = false): Expr {
  return read(text, file, 'Phrase', { isOcaml, encoding: 'utf-8' }, true) as Expr;
}

/** What Peggy throws when no rule matches. */
interface GrammarError {
  expected: { text?: string }[];
  location: { start: { offset: number } };
}

function read(text: string, file: string, startRule: string, dialect: Dialect, isPlainOcaml = false): unknown {
  checkSourceLimit('bytes in a source file', text.length, startOfFile(file));
  const tokens = resolveAttributes(tokenise(normalise(text), file));
  checkBracketDepth(tokens);
  markDeclarationKeywords(tokens, isPlainOcaml);
  const source = new TokenText(tokens);
  try {
    return runGrammar(source.text, { startRule, source, dialect });
  } catch (error) {
    // Depth is checked on the finished tree; only a source far past the limit fills the stack before that.
    if (error instanceof RangeError) throw pastLimit('levels of nesting', source.latest.at);
    if (!(error instanceof SyntaxError)) throw error;
    const { expected, location } = error as unknown as GrammarError;
    const shapes = expected.flatMap(({ text }) => text?.trim() || []);
    throw syntaxError({ tokens, index: source.indexAt(location.start.offset), expected: new Set(shapes) });
  }
}
