import { parseArgs } from 'node:util';

const OPTIONS = {
  cpu: { type: 'boolean' },
  write: { type: 'boolean' },
  raml: { type: 'string' },
  baseline: { type: 'string' },
  ocaml: { type: 'string', multiple: true },
};

function parsed() {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (error) {
    console.error(error.message);
    process.exit(2);
  }
}

export const { values: GIVEN, positionals: FILTERS } = parsed();
