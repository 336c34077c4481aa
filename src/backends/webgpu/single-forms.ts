import type { OnnxForm, OnnxWriter } from "../../formula/onnx-forms.ts";

const OPERATORS: Readonly<Record<string, (a: string, b: string, c: string) => string>> = {
  Add: (a, b) => `${a} + ${b}`,
  Sub: (a, b) => `${a} - ${b}`,
  Mul: (a, b) => `times(${a}, ${b})`,
  Div: (a, b) => `over(${a}, ${b})`,
  Neg: (a) => `-${a}`,
  Abs: (a) => `abs(${a})`,
  Less: (a, b) => `(${a}) < ${b}`,
  Equal: (a, b) => `${a} == ${b}`,
  Where: (test, a, b) => `select(${b}, ${a}, ${test})`,
  Sqrt: (a) => `op_sqrt(${a})`,
  Exp: (a) => `op_exp(${a})`,
  Log: (a) => `op_log(${a})`,
  Sin: (a) => `op_sin(${a})`,
  Cos: (a) => `op_cos(${a})`,
};

/** The WGSL function `op_<name>` of one argument, from its form in ONNX operators. */
export function wgslOfForm(name: string, form: OnnxForm): string {
  const lines: string[] = [];
  const op: OnnxWriter = (type, ...inputs) => {
    const [a, b, c] = inputs.map((input) =>
      typeof input === "number" ? `${input.toExponential()}f` : input,
    );
    return `t${lines.push(`  let t${lines.length + 1} = ${OPERATORS[type](a, b, c)};`)}`;
  };
  const result = form(op, "x", "x", "x");
  return `fn op_${name}(x: f32) -> f32 {\n${lines.join("\n")}\n  return ${result};\n}`;
}
