// The similarity model written out plainly, from its equations and with none of the product's code.
const CURVES = {
  A: [-0.096, 0.029],
  B: [-0.037, 0.029],
  C: [-0.002, 0.018],
  D: [0, 0],
  E: [0.004, -0.018],
  F: [0.035, -0.036],
};
const { abs, atan, exp, hypot, log, log10, max, PI, sqrt } = Math;

/** By its series, whose terms are all positive. */
function erf(x) {
  if (x > 6) return 1;
  let sum = 0;
  for (let n = 0, term = x; term > 1e-17 * sum; term *= (2 * x * x) / (2 * ++n + 1)) sum += term;
  return (2 / sqrt(PI)) * exp(-x * x) * sum;
}

function psi(zeta) {
  if (zeta >= 0) return -17 * (1 - exp(-0.29 * zeta));
  const p = (1 - 16 * zeta) ** 0.25;
  return 2 * log((1 + p) / 2) + log((1 + p * p) / 2) - 2 * atan(p) + PI / 2;
}

/** Gives C/Q in s/m³, x metres downwind of a point and y across. The anemometer is at 10 m. */
export function plainPoint({ speed, stability, z0 = 0.1, W = 7, H = 1, z = 1.5, sigmaZ0 = 1.5 }) {
  const classes = stability.replace('G', 'F').split('-');
  const L = classes.length / classes.reduce((all, each) => all + CURVES[each][0] + CURVES[each][1] * log10(z0), 0);
  const profile = (at) => (log(max(at, 2 * z0) / z0) - psi(max(at, 2 * z0) / L) + psi(z0 / L)) / 0.4;
  const ustar = max(speed, 0.5) / profile(10);
  const sigmaV = max(hypot(L < 0 ? 0.6 * ustar * (-1000 / (0.4 * L)) ** (1 / 3) : 0, 1.9 * ustar), 0.2);
  const solved = (x) => {
    for (let U = 1; ;) {
      const r = ustar / U;
      const s = L > 0 ? (0.57 * r * x) / (1 + 3 * r * (x / L) ** (2 / 3)) : 0.57 * r * x * (1 + (1.5 * r * x) / abs(L));
      const sz = hypot(s, sigmaZ0);
      const meanZ = sz * sqrt(2 / PI) * exp((-H * H) / (2 * sz * sz)) + H * erf(H / (sqrt(2) * sz));
      const next = sqrt(2 * sigmaV ** 2 + (ustar * profile(meanZ)) ** 2);
      if (abs(next / U - 1) < 1e-10) {
        const sy = hypot(W / 2, ((1.6 * sigmaV) / ustar) * s * (L > 0 ? 1 + (2.5 * s) / L : (1 + s / abs(L)) ** -0.5));
        const V = exp(-((z - H) ** 2) / (2 * sz * sz)) + exp(-((z + H) ** 2) / (2 * sz * sz));
        return { sy, across: V / (sqrt(2 * PI) * sz * U), f: speed < 0.5 ? 1 : (2 * sigmaV ** 2) / U ** 2 };
      }
      U = sqrt(U * next);
    }
  };
  return (x, y) => {
    const R = max(hypot(x, y), 1);
    const [plume, round] = [solved(max(x, 0)), solved(R)];
    const lateral = x > 0 ? exp((-y * y) / (2 * plume.sy ** 2)) / (sqrt(2 * PI) * plume.sy) : 0;
    return plume.across * (1 - plume.f) * lateral + (round.across * round.f) / (2 * PI * R);
  };
}
