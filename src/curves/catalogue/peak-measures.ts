/**
 * The widths and heights that have no closed form. Each is a formula that takes enough Newton steps to reach the
 * root from its start, whatever the shape, so it is differentiated and used in other formulas like any other.
 */

const steps = (count: number, step: (k: number) => string[]): string[] =>
  Array.from({ length: count }, (_, k) => step(k)).flat();

/**
 * The half width h solves V(h) = V(0)/2. The start (Olivero and Longbothum 1977) is within 0.03%, so the slope there
 * serves for every step, and each gains more than three digits.
 */
export const VOIGT_FWHM: string = [
  "h0 = 0.5346*abs(gamma) + sqrt(0.2166*gamma^2 + 2*log(2)*sigma^2)",
  "half = voigt(0, sigma, gamma)/2",
  "slope = (voigt(1.001*h0, sigma, gamma) - voigt(0.999*h0, sigma, gamma))/(0.002*h0)",
  ...steps(3, (k) => [`h${k + 1} = h${k} - (voigt(h${k}, sigma, gamma) - half)/slope`]),
  "2*h3",
].join("\n");

/** Below this tau/sigma the steps lose digits, and the peak is a Gaussian of the same variance to ten of them. */
const NEARLY_GAUSSIAN = 0.003;

/**
 * With r = tau/sigma, u = (x − center)/sigma and z = (1/r − u)/√2, the peak is area/(2 tau) times
 * f = exp(−u²/2) erfcx(z). This defines `name` as ln f, which is concave, so Newton's steps on it cannot go astray.
 */
const logEmg = (name: string, u: string): string[] => [
  `z_${name} = (1/r - ${u})/sqrt(2)`,
  `${name} = where(z_${name} > 0, log(erfcx(max(z_${name}, 0))) - ${u}^2/2, (0.5/r - ${u})/r + log(erfc(min(z_${name}, 0))))`,
];

/** The top lies on the Gaussian, where erfcx(z) = r√(2/π). `top` is ln f there. */
const EMG_TOP = [
  `r = max(abs(tau/sigma), ${NEARLY_GAUSSIAN})`,
  "z0 = (1/r - sqrt(log1p(r^2)))/sqrt(2)",
  ...steps(4, (k) => [
    `z${k + 1} = z${k} - log(erfcx(z${k})/(r*sqrt(2/pi)))/(2*z${k} - 2/(sqrt(pi)*erfcx(z${k})))`,
  ]),
  "mode = 1/r - sqrt(2)*z4",
  ...logEmg("top", "mode"),
];

/** Defines `${side}4` as the u of half height, from d(ln f)/du = √(2/π) exp(−u²/2)/f − 1/r. */
const emgFlank = (side: string, start: string): string[] => [
  `${side}0 = ${start}`,
  ...steps(4, (k) => {
    const [u, logF] = [`${side}${k}`, `f_${side}${k}`];
    const slope = `sqrt(2/pi)*exp(-${u}^2/2 - ${logF}) - 1/r`;
    return [...logEmg(logF, u), `${side}${k + 1} = ${u} - (${logF} - top + log(2))/(${slope})`];
  }),
];

export const EMG_HEIGHT: string = [
  ...EMG_TOP,
  `area*where(abs(tau/sigma) < ${NEARLY_GAUSSIAN}, 1/sqrt(2*pi*(sigma^2 + tau^2)), exp(top)/(2*tau))`,
].join("\n");

export const EMG_FWHM: string = [
  ...EMG_TOP,
  ...emgFlank("left", "-1.18/(1 + r)"),
  ...emgFlank("right", "mode + 1.18/(1 + r/2) + log(2)*r"),
  `where(abs(tau/sigma) < ${NEARLY_GAUSSIAN}, sqrt(8*log(2)*(sigma^2 + tau^2)), abs(sigma)*(right4 - left4))`,
].join("\n");
