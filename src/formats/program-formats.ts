/** The registry's entries for other programs' files. A pattern sees a byte that is no UTF-8 as U+FFFD. */

export const PROGRAM_FORMATS = {
  // Zip archives are told apart by their first entry, so these two come before .xlsx.
  ods: {
    noun: "an OpenDocument spreadsheet",
    yields: "table",
    endings: [".ods"],
    signature: /^PK\p{Cc}{2}.{0,80}application\/vnd\.oasis\.opendocument\.spreadsheet/su,
  },
  "npz-arrays": {
    noun: "an archive of NumPy arrays",
    yields: "table",
    endings: [".npz"],
    signature: /^PK\p{Cc}{2}.{0,26}[^\p{Cc}]{1,255}\.npy/su,
  },
  xls: { noun: "an old Excel workbook", yields: "table", endings: [".xls"], signature: "\xd0\xcf\x11\xe0" },
  biff: {
    noun: "a sheet of Excel 2 to 4",
    yields: "table",
    endings: [],
    // biome-ignore lint/suspicious/noControlCharactersInRegex: the type and length of the first record
    signature: /^\t(?:\0\x04|[\x02\x04]\x06|\x08[\x06\x08\x10])\0/,
  },
  prism: {
    noun: "a GraphPad Prism project",
    yields: "table",
    endings: [".pzfx"],
    signature: /<GraphPadPrismFile[\s>]/,
  },
  matlab: {
    noun: "a MATLAB file",
    yields: "table",
    endings: [".mat"],
    signature: /^MATLAB [57]\.\d MAT-file/,
  },
  hdf5: {
    noun: "an HDF5 file",
    yields: "table",
    endings: [".h5", ".hdf5", ".nxs"],
    signature: /\uFFFDHDF\r\n\p{Cc}\n/u,
  },
  parquet: { noun: "a Parquet table", yields: "table", endings: [".parquet"], signature: "PAR1\x15" },
  json: {
    noun: "a JSON file",
    yields: "table",
    endings: [".json", ".jsonl", ".ndjson"],
    signature:
      /^\s*(?:\{\s*"[^"]*"\s*:|\[\s*(?:\{\s*["}]|(?:\[\s*)*(?:-?\d[\d.eE+-]*|null|NaN|"[^"]*")\s*,|\[\s*[-\d][^\s,]*\s*\]\s*,))/,
  },
} as const;
