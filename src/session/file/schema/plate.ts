import * as z from "zod/mini";
import {
  PLATE_SIZES,
  type Plate,
  type PlateLayout,
  type PlateMap,
  type PlateRead,
  RUN_SUMMARIES,
  WELL_ROLES,
  type WellMark,
} from "../../../formats/plate/plate.ts";
import * as s from "./pieces.ts";

const part = { role: z.enum(WELL_ROLES), name: s.someText };
const wells = s.byName(s.objectOf<WellMark>()({ ...part, amount: s.someNumber }));

const axis = s.objectOf<NonNullable<PlateRead["axis"]>>()({
  name: s.text,
  unit: s.someText,
  values: s.doubles,
});

const read = s.where(
  s.objectOf<PlateRead>()({
    name: s.text,
    rows: s.index,
    columns: s.index,
    values: s.doubles,
    axis: s.optional(axis),
  }),
  ({ rows, columns, values, axis }) =>
    PLATE_SIZES.some((size) => size.rows === rows && size.columns === columns) &&
    values.length === rows * columns * (axis?.values.length ?? 1),
  "its readings do not fill a plate",
);

export const plate = s.where(
  s.objectOf<Plate>()({
    name: s.text,
    reads: s.listOf(read),
    layouts: s.listOf(s.objectOf<PlateLayout>()({ name: s.text, wells, unit: s.someText })),
    map: s.objectOf<PlateMap>()({
      wells,
      unit: s.someText,
      read: s.index,
      reference: s.optional(s.index),
      summary: s.optional(z.enum(RUN_SUMMARIES)),
    }),
    part: s.optional(s.objectOf<NonNullable<Plate["part"]>>()(part)),
  }),
  ({ reads, map }) => Math.max(map.read, map.reference ?? 0) < reads.length,
  "its map uses a read that is not there",
);
