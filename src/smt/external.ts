import { type ChildProcess, spawn } from 'node:child_process';

export const SOLVER_NAMES = ['z3', 'cvc5'] as const;

export type SolverName = (typeof SOLVER_NAMES)[number];

export interface Solver {
  name: SolverName;
  /** The program and any arguments of the user's; by default the name alone. */
  command?: readonly string[];
  /** How long it may take on one condition. */
  seconds?: number;
}

/** Only `unsat` proves anything. `message` says in a sentence what happened. */
export interface SolverAnswer {
  answer: 'unsat' | 'sat' | 'unknown' | 'timeout' | 'error' | 'missing';
  message: string;
}

const DEFAULT_SECONDS = 10;
const LONGEST_OUTPUT = 1 << 16;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Each reads the script from standard input. Its own time limit ends it even if this process is killed outright. */
const ARGUMENTS: Record<SolverName, (seconds: number) => string[]> = {
  z3: (seconds) => ['-smt2', '-in', `-T:${seconds}`],
  cvc5: (seconds) => ['--lang=smt2', '--strict-parsing', `--tlimit=${seconds * 1000}`],
};

const running = new Set<ChildProcess>();

/** Runs an installed solver on one script. It never rejects, and leaves no process behind. */
export function runSolver(solver: Solver, script: string): Promise<SolverAnswer> {
  const { name, command: [program, ...options] = [name], seconds = DEFAULT_SECONDS } = solver;
  return new Promise((resolve) => {
    const child = start(program, [...options, ...ARGUMENTS[name](Math.ceil(seconds) + 5)]);
    if (child instanceof Error) return resolve(failureToStart(program, child));
    const finish = (answer: SolverAnswer): void => {
      clearTimeout(deadline);
      stop(child);
      resolve(answer);
    };
    const deadline = setTimeout(
      () => finish({ answer: 'timeout', message: `${name} gave no answer within ${seconds} s` }),
      seconds * 1000,
    );
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => {
        output += text;
        if (output.length > LONGEST_OUTPUT) finish({ answer: 'error', message: `${name} prints without end` });
      });
    }
    child.on('error', (error) => finish(failureToStart(program, error)));
    child.on('close', (code, signal) => finish(judge(name, output.trim(), code, signal)));
    // A solver that stops reading is judged by its exit and its output.
    child.stdin?.on('error', () => {}).end(script);
  });
}

/** z3 goes on after an error and may then print `unsat`, so the answer must be all that a solver says. */
function judge(name: string, output: string, code: number | null, signal: string | null): SolverAnswer {
  if (code === 0 && (output === 'unsat' || output === 'sat' || output === 'unknown')) {
    return { answer: output, message: `${name} answers ${output}` };
  }
  const ending = signal ? `was ended by ${signal}` : `exited with code ${code}`;
  const excerpt = JSON.stringify(output.slice(0, 200).replace(/[^\n -~]/gu, '?'));
  const printed = output ? `printed ${excerpt}` : 'printed nothing';
  return { answer: 'error', message: `${name} gave no clean answer: it ${printed} and ${ending}` };
}

function failureToStart(program: string, error: NodeJS.ErrnoException): SolverAnswer {
  const cause = error.code === 'ENOENT' ? 'it is not installed, or not on the PATH' : (error.code ?? error.message);
  return { answer: 'missing', message: `cannot run the solver ${JSON.stringify(program)}: ${cause}` };
}

/** Starts a process in a group of its own, so that ending it also ends what a wrapper script started. */
function start(program: string, options: string[]): ChildProcess | Error {
  if (running.size === 0) watchForEnd('on');
  try {
    const child = spawn(program, options, { detached: process.platform !== 'win32' });
    running.add(child);
    return child;
  } catch (error) {
    if (running.size === 0) watchForEnd('off');
    return error as Error;
  }
}

function stop(child: ChildProcess): void {
  if (!running.delete(child)) return;
  try {
    if (child.pid) process.kill(-child.pid, 'SIGKILL');
  } catch {
    child.kill('SIGKILL');
  }
  for (const stream of child.stdio) stream?.destroy();
  if (running.size === 0) watchForEnd('off');
}

function stopAll(): void {
  for (const child of running) stop(child);
}

/** Stops the solvers, then lets the signal do what it would have done. */
function onSignal(signal: NodeJS.Signals): void {
  stopAll();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function watchForEnd(change: 'on' | 'off'): void {
  process[change]('exit', stopAll);
  for (const signal of SIGNALS) process[change](signal, onSignal);
}
