import type { Pollutant } from '../../../data/pollutants.js';
import type { Language } from '../../scenario/model.js';

const JAPANESE_NAMES: Record<Pollutant, string> = {
  NOx: '窒素酸化物',
  NO2: '二酸化窒素',
  SPM: '浮遊粒子状物質',
  SO2: '二酸化硫黄',
  CO: '一酸化炭素',
};

const en = {
  subject: (pollutant: Pollutant): string => `${pollutant}, annual mean contribution`,
  caseName: (name: string): string => `Case: ${name}`,
  orMore: (level: string): string => `${level} or more`,
  below: (level: string): string => `below ${level}`,
  between: (lower: string, upper: string): string => `${lower} – ${upper}`,
  everywhere: (value: string): string => `${value} everywhere`,
  road: 'Road',
  receptor: 'Receptor',
  site: 'Site boundary',
  maximum: 'Maximum',
  maximumOutside: 'Maximum outside the site',
  grid: (spacing: string, height: string): string => `Grid of ${spacing} m, ${height} m above the ground.`,
  axes: 'Axes: metres east and north',
};

export type Words = typeof en;

const ja: Words = {
  subject: (pollutant) => `${JAPANESE_NAMES[pollutant]}（${pollutant}）の寄与濃度（年平均値）`,
  caseName: (name) => `ケース：${name}`,
  orMore: (level) => `${level} 以上`,
  below: (level) => `${level} 未満`,
  between: (lower, upper) => `${lower} ～ ${upper}`,
  everywhere: (value) => `全域で ${value}`,
  road: '道路',
  receptor: '予測地点',
  site: '敷地境界',
  maximum: '最大着地濃度地点',
  maximumOutside: '最大着地濃度地点（敷地外）',
  grid: (spacing, height) => `格子間隔 ${spacing} m、地上 ${height} m。`,
  axes: '座標は東向き・北向きの m',
};

export const WORDS: Record<Language, Words> = { en, ja };

export function unitText(unit: string): string {
  return unit.replace('m3', 'm³').replace('m2', 'm²');
}
