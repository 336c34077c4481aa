import { create, toBinary } from "@bufbuild/protobuf";
import {
  AttributeProto_AttributeType,
  ModelProtoSchema,
  type NodeProto,
  NodeProtoSchema,
  type TensorProto,
  TensorProto_DataType,
  TensorProtoSchema,
} from "onnx-buf";
import type { OnnxWriter } from "../../formula/onnx-forms.ts";
import type { Shape } from "../../formula/shape.ts";

export const INPUT = "X";
const OUTPUT = "Y";
const { FLOAT, INT64 } = TensorProto_DataType;

/** Collects the nodes and initialisers of one graph. Its own names have a slash, which no parameter's has. */
export class GraphWriter {
  private readonly nodes: NodeProto[] = [];
  private readonly initialisers: TensorProto[] = [];
  private readonly written = new Map<string, string>();

  readonly op: OnnxWriter = (type, ...inputs) => this.node(type, inputs);

  node(type: string, inputs: readonly (string | number)[], attributes: Record<string, number> = {}): string {
    const input = inputs.map((item) => (typeof item === "number" ? this.floats([item], []) : item));
    return this.once(JSON.stringify([type, input, attributes]), type, (name) => {
      const attribute = Object.entries(attributes).map(([key, value]) => ({
        name: key,
        type: AttributeProto_AttributeType.INT,
        i: BigInt(value),
      }));
      this.nodes.push(create(NodeProtoSchema, { name, opType: type, input, output: [name], attribute }));
    });
  }

  parameter(name: string, values: readonly number[], shape: Shape): string {
    const free = name === INPUT || name === OUTPUT ? `parameter/${name}` : name;
    this.addFloats(free, values, shape);
    return free;
  }

  floats(values: readonly number[], shape: Shape): string {
    return this.once(`floats ${values} as ${shape}`, "constant", (name) =>
      this.addFloats(name, values, shape),
    );
  }

  integers(values: readonly number[], shape: Shape = [values.length]): string {
    return this.once(`integers ${values} as ${shape}`, "indices", (name) => {
      const fields = { name, dims: shape.map(BigInt), dataType: INT64, int64Data: values.map(BigInt) };
      this.initialisers.push(create(TensorProtoSchema, fields));
    });
  }

  /** The file of a model from `X`, [batch, features], to `result`, [batch]. */
  finish(result: string, featureCount: number, metadata: Readonly<Record<string, string>>): Uint8Array {
    const batch = { value: { case: "dimParam", value: "batch" } } as const;
    const features = { value: { case: "dimValue", value: BigInt(featureCount) } } as const;
    const [input, output] = [[batch, features], [batch]].map((dim, index) => ({
      name: [INPUT, OUTPUT][index],
      type: { value: { case: "tensorType" as const, value: { elemType: FLOAT, shape: { dim } } } },
    }));
    const last = create(NodeProtoSchema, { opType: "Identity", input: [result], output: [OUTPUT] });
    const used = new Set([...this.nodes, last].flatMap((node) => node.input));
    const model = create(ModelProtoSchema, {
      irVersion: 8n,
      opsetImport: [{ domain: "", version: 17n }],
      producerName: "Residua",
      metadataProps: Object.entries(metadata).map(([key, value]) => ({ key, value })),
      graph: {
        name: "model",
        node: [...this.nodes, last],
        initializer: this.initialisers.filter(({ name }) => used.has(name)),
        input: [input],
        output: [output],
      },
    });
    return toBinary(ModelProtoSchema, model);
  }

  private addFloats(name: string, values: readonly number[], shape: Shape): void {
    const fields = { name, dims: shape.map(BigInt), dataType: FLOAT, floatData: values.map(Math.fround) };
    this.initialisers.push(create(TensorProtoSchema, fields));
  }

  private once(key: string, kind: string, write: (name: string) => void): string {
    let name = this.written.get(key);
    if (name === undefined) {
      name = `${kind}/${this.written.size}`;
      this.written.set(key, name);
      write(name);
    }
    return name;
  }
}
