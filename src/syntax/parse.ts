import { normalise } from './decode.js';
import { parse as runGrammar } from './generated/parser.js';
import { syntaxError } from './grammar/syntax-error.js';
import { checkSourceLimit, pastLimit } from './limits.js';
import { startOfFile } from './positions.js';
import { checkBracketDepth, withoutAttributes } from './tokens/brackets.js';
import { markDeclarationKeywords } from './tokens/contextual.js';
import { tokenise } from './tokens/lexer.js';
import { TokenText } from './tokens/token-text.js';
import type { Expr, SourceFile } from './tree.js';

/** Reads a `.amor`, `.ml` or `.raml` source. Throws an `InputError`. */
export function parse(text: string, file: string): SourceFile {
  return read(text, file, 'File') as SourceFile;
}

/** Reads one expression, such as that of `amor run -e`. Throws an `InputError`. */
export function parseExpression(text: string, file: string): Expr {
  return read(text, file, 'Phrase') as Expr;
}

/** What Peggy throws when no rule matches. */
interface GrammarError {
  expected: { text?: string }[];
  location: { start: { offset: number } };
}

function read(text: string, file: string, startRule: 'File' | 'Phrase'): unknown {
  checkSourceLimit('bytes in a source file', text.length, startOfFile(file));
  const tokens = withoutAttributes(tokenise(normalise(text), file));
  checkBracketDepth(tokens);
  if (startRule === 'File') markDeclarationKeywords(tokens);
  const source = new TokenText(tokens);
  try {
    return runGrammar(source.text, { startRule, source, hasObjects: file.endsWith('.ml') });
  } catch (error) {
    // Depth is checked on the finished tree; only a source far past the limit fills the stack before that.
    if (error instanceof RangeError) throw pastLimit('levels of nesting', source.latest.at);
    if (!(error instanceof SyntaxError)) throw error;
    const { expected, location } = error as unknown as GrammarError;
    const shapes = expected.flatMap(({ text }) => text?.trim() || []);
    throw syntaxError({ tokens, index: source.indexAt(location.start.offset), expected: new Set(shapes) });
  }
}
