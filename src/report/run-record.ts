import { dirname, relative, sep } from 'node:path';
import { ROAD } from '../../data/road.js';
import { STANDARDS } from '../../data/standards.js';
import type { Backend } from '../engine/job.js';
import { VERSION } from '../package.js';
import type { Scenario } from '../scenario/load.js';
import type { Case } from '../scenario/model.js';

/** A path from a folder, written the same on every system. */
export function portablePath(from: string, to: string): string {
  return relative(from, to).split(sep).join('/');
}

function pick<K extends string, V>(all: Partial<Record<K, V>>, keys: readonly K[]): Partial<Record<K, V>> {
  return Object.fromEntries(keys.map((key) => [key, all[key]])) as Partial<Record<K, V>>;
}

function caseRecord(each: Case): object {
  const { pollutants, conversion } = each;
  return {
    name: each.name,
    crs: each.crs ? `EPSG:${each.crs.epsg}` : null,
    groups: each.groups,
    background: each.background,
    conversion: { no2: pollutants.includes('NO2') ? conversion.no2 : undefined, daily: conversion.daily },
    perGram: pick(each.perGram, each.emitted),
    standards: pick(STANDARDS, pollutants),
    targets: each.targets,
    roads: each.roads.map(({ name, shape, heightStanding }) => ({ name, ...shape, heightStanding })),
  };
}

/** run.json: what a reviewer needs to know how the numbers were made. Paths start from the scenario's folder. */
export function runRecord({ file, cases, inputs }: Scenario, backend: Backend, folder: string): object {
  const fromScenario = (path: string): string => portablePath(dirname(file), path);
  return {
    format: 1,
    version: VERSION,
    backend,
    scenario: portablePath(folder, file),
    inputs: Object.fromEntries([...inputs.hashes].map(([path, hash]) => [fromScenario(path), hash])),
    methods: { road: { source: '道路環境影響評価の技術手法', standing: 'read', ...ROAD } },
    cases: cases.map(caseRecord),
    warnings: inputs.warnings.list().map((warning) => ({ ...warning, file: fromScenario(warning.file) })),
  };
}
