import type { Declared, Definition, Program } from '../elaborate/core.js';
import { type ElaborateOptions, elaborate } from '../elaborate/elaborate.js';
import { listingOf } from '../elaborate/stdlib/interfaces.js';
import { type Certificate, type Definition as Proved, signaturesOf } from '../kernel/certificate.js';
import { showSignature } from '../kernel/print/statement.js';
import { show } from '../kernel/print/terms.js';
import type { Measure } from '../kernel/terms/node.js';
import { verifyCertificate } from '../kernel/verify.js';
import { type ProveOptions, proveProgram } from '../prove/prove.js';
import type { Claim } from '../prove/result.js';
import { Describer, parameterNames } from '../report/signatures/describe.js';
import { type Order, orderOf } from '../report/signatures/order.js';
import { plainType } from '../report/signatures/plain.js';
import { BRIEF } from '../report/signatures/print.js';
import { definitionsIn, Machine } from '../run/machine/machine.js';
import { type Diagnostic, InputError, type Span } from '../syntax/diagnostic.js';
import { startOfFile } from '../syntax/positions.js';
import type { Standing } from './result.js';

/** A signature in a certificate. */
export interface Signature extends Proved {
  sense?: Claim['sense'];
  /** The line and column where its proof starts, if it is in the main source. */
  start?: readonly number[];
}

/** One claim of a version. */
export interface Entry {
  displayName: string;
  sense?: Claim['sense'];
  /** Its name in the program, if it is in that. */
  name?: string;
  standing: Standing;
  /** If it has a bound. */
  signature?: Signature;
  /** If it has none. */
  diagnostic?: Diagnostic;
}

/** One of the two sides of a comparison: a source once it is proved, or a certificate once it is verified. */
export class Version {
  readonly entries: Entry[] = [];
  private readonly measures: Measure[];
  /** For each name, the signature of each sense that stands for it: a written one, or else the first. */
  private readonly signatures = new Map<string, Map<string | undefined, Signature>>();
  private readonly definitions: Map<string, Definition>;
  private readonly describer: Describer;

  private constructor(
    private readonly certificate: Certificate,
    /** For a certificate, what its own copy of the source reads as. It is only for pointing at code. */
    readonly program: Program | undefined,
    private readonly isSource: boolean,
  ) {
    this.measures = certificate.declarations.flatMap((each) => (each.kind === 'measures' ? each.measures : []));
    this.definitions = new Map(program ? definitionsIn(program.plain ?? program).map((each) => [each.name, each]) : []);
    this.describer = new Describer({ recordLabels: new Map(), mutableFields: new Map() }, this.measures);
    for (const declaration of certificate.declarations) {
      const sense = declaration.sense === 'upper' ? undefined : declaration.sense;
      const start = declaration.source === 0 && 'proof' in declaration ? declaration.proof.at : undefined;
      for (const proved of signaturesOf(declaration)) {
        const senses = this.signatures.get(proved.name) ?? new Map();
        if (!senses.has(sense) || !proved.inferred) senses.set(sense, { ...proved, sense, start });
        this.signatures.set(proved.name, senses);
      }
    }
  }

  static async ofSource(program: Program, options: ProveOptions): Promise<[Version, Diagnostic[]]> {
    const { result, certificate } = await proveProgram(program, options);
    const version = new Version(certificate, program, true);
    const declared = program.declarations
      .flatMap((each): Declared | Declared[] =>
        each.kind === 'definitions' ? each.definitions : each.kind === 'unsupported' ? each.definition : [],
      )
      .filter(({ origin }) => origin === 'file');
    const byPlace = new Map(declared.map((each) => [`${each.displayName} ${each.at.line}`, each]));
    for (const claim of result.claims) {
      const own = claim.kind === 'definition' ? byPlace.get(`${claim.name} ${claim.line}`) : undefined;
      if (own) version.addClaim(claim, own);
    }
    return [version, result.diagnostics];
  }

  /** Throws an `InputError` unless the kernel accepts it. Places are in its copy of the source, named `file`. */
  static ofCertificate(text: string, file: string): Version {
    const open = new Set<string>();
    const verdict = verifyCertificate(text, {
      condition: ({ witness }, { name }) => void (witness.open && open.add(name)),
    });
    if (!('certificate' in verdict))
      throw new InputError({
        code: 'file',
        at: startOfFile(file),
        message: `the certificate is ${verdict.status}: ${verdict.message}`,
      });
    const source = `${file} (its source)`;
    const version = new Version(verdict.certificate, reread(verdict.certificate, source), false);
    for (const senses of version.signatures.values())
      for (const signature of senses.values()) version.addSignature(signature, source, open.has(signature.name));
    return version;
  }

  get metric(): string {
    return this.certificate.metric;
  }

  /** The code as the user wrote it. */
  definitionOf(name: string | undefined): Definition | undefined {
    return this.definitions.get(name ?? '');
  }

  /** The upper bound of any definition, also one of another file or of the standard library. */
  signatureOf(name: string): Signature | undefined {
    return this.signatures.get(name)?.get(undefined);
  }

  /** In terms of the certificate's parameters, which for a source and its certificate are the same. */
  orderOf({ type, cost, sense }: Signature): Order | undefined {
    const isFromBelow = sense === 'lower' || sense === 'exact';
    return orderOf(plainType(type, true), cost, isFromBelow, this.measures);
  }

  describe(signature: Signature): Omit<Standing, 'at' | 'status'> {
    const { name, type, body, inferred } = signature;
    const whole = inferred ? undefined : showSignature(signature, BRIEF);
    return this.describer.describe({ name, displayName: name, sort: type, body }, signature, whole).description;
  }

  /** What to run for `entry`, and the names of its parameters. A certificate runs its own code. */
  runnable({
    name,
    signature,
  }: Entry): { machine: Machine; name: string; sort: Proved['type']; names: (string | undefined)[] } | undefined {
    const definition = this.isSource ? this.definitionOf(name) : signature && { ...signature, sort: signature.type };
    if (!definition) return undefined;
    const program = this.isSource ? (this.program?.plain ?? this.program) : undefined;
    const machine = program ? Machine.of(program) : Machine.ofCertificate(this.certificate);
    return { machine, name: definition.name, sort: definition.sort, names: parameterNames(definition) };
  }

  private addClaim(claim: Claim, { name, at }: Pick<Definition, 'name' | 'at'>): void {
    const { status, plain, order, amortized, sizes, precondition, message, sense, diagnostic, cost } = claim;
    const signature =
      status === 'proved' || status === 'conditional' ? this.signatures.get(name)?.get(sense) : undefined;
    const standing = signature
      ? { at, status, plain, order, amortized, sizes, precondition, cost }
      : { at, status, message };
    // Foreign code has a type, and no bound of its own.
    if (signature || plain === undefined)
      this.entries.push({ displayName: claim.name, sense, name, standing, signature, diagnostic });
  }

  private addSignature(signature: Signature, file: string, isOpen: boolean): void {
    const { name, sense, inferred, start } = signature;
    const written = this.definitionOf(name);
    const isMadeUp = written ? written.synthetic : /(^|\.)(_\d|%)/.test(name);
    if (!start || isMadeUp || (sense && inferred)) return;
    const [line, column] = start;
    const at: Span = written?.at ?? { file, line, column, endLine: line, endColumn: column };
    const cost = signature.body.kind === 'fun' ? undefined : show(signature.cost);
    const standing: Standing = { at, status: isOpen ? 'conditional' : 'proved', cost, ...this.describe(signature) };
    this.entries.push({
      displayName: written?.displayName ?? name.replace(/'\d+(?=\.|$)/g, ''),
      sense,
      name,
      standing,
      signature,
    });
  }
}

/** A certificate keeps its sources, but not how they were read, so this may fail. */
function reread({ sources, metric }: Certificate, file: string): Program | undefined {
  const resolve: ElaborateOptions['resolve'] = (name) => {
    const found = sources.find(({ module }) => module === name && !listingOf(name));
    return found && { file: `${name}.amor`, text: found.text };
  };
  try {
    return elaborate(sources[0].text, { file, resolve, metric: metric === 'custom' ? undefined : metric });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
