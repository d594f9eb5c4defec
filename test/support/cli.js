import { spawnSync } from 'node:child_process';
import { AMOR, AMOR_VERIFY } from './paths.js';

/** Runs a program to its end. `options` are `spawnSync`'s, such as `cwd` and `input`; `env` adds to the environment. */
export function execute(command, args, { env, ...options } = {}) {
  const { status, signal, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    timeout: 300_000,
    env: { ...process.env, ...env },
    ...options,
  });
  if (error) throw error;
  return { status, signal, stdout, stderr };
}

/** Runs the built `amor`. */
export const amor = (args, options) => execute(process.execPath, [AMOR, ...args], options);

/** Runs the built `amor-verify`. */
export const amorVerify = (args, options) => execute(process.execPath, [AMOR_VERIFY, ...args], options);
