/** The digits that a double is sure to keep. */
const reliableDigits = 15;
/** The largest rounding error that is forgiven, as a share of the step. */
const tolerance = 1e-8;

/**
 * Whether a number is a multiple of another, as both are written in decimal. Dividing doubles would
 * not do: 1234567.89 / 0.01 is 123456788.99999999.
 */
export function isMultipleOf(value: number, step: number): boolean {
  if (!Number.isFinite(value) || !Number.isFinite(step) || step === 0) return false;
  if (dividesExactly(value, step)) return true;
  // A server that adds 0.1 and 0.2 sends 0.30000000000000004.
  const rounded = Number(value.toPrecision(reliableDigits));
  return Math.abs(value - rounded) < step * tolerance && dividesExactly(rounded, step);
}

function dividesExactly(value: number, step: number): boolean {
  const [dividend, divisor] = [decimalOf(value), decimalOf(step)];
  const least = Math.min(dividend.exponent, divisor.exponent);
  const scaled = ({ digits, exponent }: typeof dividend) =>
    digits * 10n ** BigInt(exponent - least);
  return scaled(dividend) % scaled(divisor) === 0n;
}

/** 1.25 is the digits 125 with the exponent -2. */
function decimalOf(value: number): { digits: bigint; exponent: number } {
  const [mantissa = '', exponent] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}
