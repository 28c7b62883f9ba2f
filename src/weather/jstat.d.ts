declare module 'jstat' {
  const jStat: { centralF: { inv(probability: number, numeratorDegrees: number, denominatorDegrees: number): number } };
  export default jStat;
}
