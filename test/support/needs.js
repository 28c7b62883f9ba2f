import { spawnSync } from 'node:child_process';

/** Whether to skip tests that need something missing. In CI nothing is skipped, so they fail. */
export const skipWithout = (isPresent) => !isPresent && !process.env.CI;

export const hasCommand = (name) => spawnSync(name, ['--version']).status === 0;
