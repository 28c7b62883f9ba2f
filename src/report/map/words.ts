import type { Language } from '../../language.js';
import type { Quantity } from '../../assessment/quantities.js';
import type { Period, Substance } from '../../scenario/model.js';

const JAPANESE_NAMES: Record<Substance, string> = {
  NOx: '窒素酸化物',
  NO2: '二酸化窒素',
  SPM: '浮遊粒子状物質',
  SO2: '二酸化硫黄',
  CO: '一酸化炭素',
  dust: '降下ばいじん',
};

const JAPANESE_PERIODS: Record<Period, string> = {
  year: '年平均値',
  'one-hour': '1時間値',
  spring: '春季',
  summer: '夏季',
  autumn: '秋季',
  winter: '冬季',
};

const en = {
  subject: ({ pollutant, period }: Quantity): string =>
    pollutant === 'dust'
      ? `Dust fall in ${period}, contribution`
      : `${pollutant}, ${period === 'year' ? 'annual mean' : 'one-hour'} contribution`,
  symbol: (pollutant: Substance): string => (pollutant === 'dust' ? 'Dust' : pollutant),
  month: 'month',
  change: (reference: string): string => `Change from ${reference}`,
  orLess: (level: string): string => `${level} or less`,
  largestChange: 'Largest change',
  worst: 'The worst condition at each point',
  wind: (degrees: number, speedMS: number): string => `Wind from ${degrees}° at ${speedMS} m/s`,
  calm: 'Calm',
  stability: (name: string): string => `stability ${name}`,
  lid: (heightM: number): string => `lid at ${heightM} m`,
  caseName: (name: string): string => `Case: ${name}`,
  orMore: (level: string): string => `${level} or more`,
  below: (level: string): string => `below ${level}`,
  between: (lower: string, upper: string): string => `${lower} ${lower.startsWith('-') ? 'to' : '–'} ${upper}`,
  everywhere: (value: string): string => `${value} everywhere`,
  road: 'Road',
  point: 'Point source',
  area: 'Works area',
  route: 'Route',
  haulRoad: 'Haul road',
  receptor: 'Receptor',
  site: 'Site boundary',
  maximum: 'Maximum',
  maximumOutside: 'Maximum outside the site',
  grid: (spacing: string, height: string): string =>
    `Grid of ${spacing} m${height && `, ${height} m above the ground`}.`,
  axes: 'Axes: metres east and north',
};

export type Words = typeof en;

const ja: Words = {
  subject: ({ pollutant, period }) =>
    `${JAPANESE_NAMES[pollutant]}${pollutant === 'dust' ? 'の寄与量' : `（${pollutant}）の寄与濃度`}（${JAPANESE_PERIODS[period]}）`,
  symbol: (pollutant) => (pollutant === 'dust' ? JAPANESE_NAMES.dust : pollutant),
  month: '月',
  change: (reference) => `${reference} との差`,
  orLess: (level) => `${level} 以下`,
  largestChange: '差が最大の地点',
  worst: '各地点で最大となる気象条件',
  wind: (degrees, speedMS) => `風向 ${degrees}°、風速 ${speedMS} m/s`,
  calm: '無風',
  stability: (name) => `大気安定度 ${name}`,
  lid: (heightM) => `逆転層高さ ${heightM} m`,
  caseName: (name) => `ケース：${name}`,
  orMore: (level) => `${level} 以上`,
  below: (level) => `${level} 未満`,
  between: (lower, upper) => `${lower} ～ ${upper}`,
  everywhere: (value) => `全域で ${value}`,
  road: '道路',
  point: '点煙源',
  area: '施工範囲',
  route: '航路・走行経路',
  haulRoad: '運搬路',
  receptor: '予測地点',
  site: '敷地境界',
  maximum: '最大着地濃度地点',
  maximumOutside: '最大着地濃度地点（敷地外）',
  grid: (spacing, height) => `格子間隔 ${spacing} m${height && `、地上 ${height} m`}。`,
  axes: '座標は東向き・北向きの m',
};

export const WORDS: Record<Language, Words> = { en, ja };

export function unitText(unit: string): string {
  return unit.replace('m3', 'm³').replace('m2', 'm²');
}
