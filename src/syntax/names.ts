export const INFIX_WORDS = new Set(['mod', 'land', 'lor', 'lxor', 'lsl', 'lsr', 'asr', 'or']);

/** A definition's name as an expression: an operator goes in brackets, after its module. */
export function showPath(name: string): string {
  const [, modules, last] = /^((?:\p{Lu}[^.]*\.)*)(.*)$/su.exec(name) as RegExpExecArray;
  return /^[\p{Ll}_][\p{L}\w']*$/u.test(last) && !INFIX_WORDS.has(last) ? name : `${modules}( ${last} )`;
}

export const isOcamlFile = (file: string): boolean => /\.(mli?|raml)$/i.test(file);

export const isInterfaceFile = (file: string): boolean => /\.mli$/i.test(file);
