/** A tree as one line of text, with brackets around each node, so that a test shows how the source was grouped. */
export function outline(node) {
  if (Array.isArray(node)) return node.map(outline).join(' ');
  if (typeof node !== 'object') return String(node);
  if (node.kind === 'variable') return node.name ?? outline(node.path);
  if (node.kind === 'integer' || node.kind === 'boolean') return String(node.value);
  if (node.kind === 'decimal') return `${node.numerator}/${node.denominator}`;
  if (node.kind === 'unsupported') return `<${node.reason}>`;
  if (node.kind === 'expression') return outline(node.expression);
  if (node.kind === 'infix') {
    const parts = node.operands.flatMap((operand, index) => [operand, ...node.operators.slice(index, index + 1)]);
    return `(${outline(parts)})`;
  }
  if (!node.kind && 'text' in node) return [...(node.modules ?? []), node.text].join('.');
  const parts = Object.entries(node).flatMap(([key, value]) => {
    if (key === 'at' || value === undefined || value === false || value.length === 0) return [];
    if (key === 'tail') return ['::', value];
    return [value === true ? key : value];
  });
  return `(${outline(parts)})`;
}

/** The diagnostic that `action` throws. */
export function diagnosticOf(action) {
  try {
    action();
  } catch (error) {
    if (error.diagnostic) return error.diagnostic;
    throw error;
  }
  throw new Error('the input was accepted');
}
