declare module 'jstat' {
  const jStat: {
    erfc(x: number): number;
    centralF: { inv(probability: number, numeratorDegrees: number, denominatorDegrees: number): number };
  };
  export default jStat;
}
