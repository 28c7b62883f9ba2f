import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Whether to skip tests that need something missing. In CI nothing is skipped, so they fail. */
export const skipWithout = (isPresent) => !isPresent && !process.env.CI;

export const hasCommand = (name) => spawnSync(name, ['--version']).status === 0;

/** Real downloads, which may not be redistributed. They lie beside the checkout. */
export const REAL_FILES = fileURLToPath(new URL('../../../shared/real-files', import.meta.url));
