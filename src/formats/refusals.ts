/** Files that are known and not read. Without their entries, the text among them would pass for tables of wrong numbers. */

export const NOT_TEXT = "not a text table. Export the data as CSV or tab-separated text.";

const AS_COLUMNS = "which Residua cannot read. Export it as two columns of text (.xy or CSV).";
const AS_SPECTRUM = "which Residua cannot read. Export it as JCAMP-DX, SPC or CSV.";
const AS_TEXT = "which Residua cannot read. Export the data as CSV or tab-separated text.";
const UNPACK = "not a table. Unpack it, and open the file inside.";

type Signature = string | RegExp;

export interface Refusal {
  readonly noun: string;
  readonly yields: "refusal";
  readonly endings: readonly string[];
  readonly signature: Signature;
  readonly advice: string;
}

const refusal = (noun: string, signature: Signature, advice: string): Refusal => ({
  noun,
  yields: "refusal",
  endings: [],
  signature,
  advice,
});

export const REFUSALS = {
  gzip: refusal("a gzip archive", "\x1f\x8b", NOT_TEXT),
  bzip2: refusal("a bzip2 archive", /^BZh\d1AY&SY/, UNPACK),
  xz: refusal("an xz archive", "\xfd7zXZ", UNPACK),
  "7z": refusal("a 7-Zip archive", "7z\xbc\xaf", UNPACK),
  rar: refusal("a RAR archive", "Rar!\x1a", UNPACK),
  pdf: refusal("a PDF document", "%PDF-", NOT_TEXT),
  rtf: refusal("a rich text document", "{\\rtf", NOT_TEXT),
  png: refusal("a PNG picture", "\x89PNG", NOT_TEXT),
  jpeg: refusal("a JPEG picture", "\xff\xd8\xff", NOT_TEXT),
  tiff: refusal("a TIFF picture", /^(?:II\*\0|MM\0\*)/, NOT_TEXT),
  sqlite: refusal("an SQLite database", "SQLite format 3\0", AS_TEXT),
  origin: refusal("an Origin project", /^CPYU?A \d/, AS_TEXT),
  tdms: refusal("a LabVIEW TDMS file", "TDSm", AS_TEXT),
  netcdf: refusal("a classic netCDF file", /^CDF[^ -~\s]\0/, AS_TEXT),
  fits: refusal("a FITS file", "SIMPLE  =  ", AS_TEXT),
  abf: refusal("an Axon recording", /^ABF[ 2][^\n]{0,8}\0/, AS_TEXT),
  mpr: refusal(
    "a BioLogic raw file",
    "BIO-LOGIC MODULAR FILE",
    "which Residua cannot read. Export it from EC-Lab as text (.mpt).",
  ),
  citi: refusal("a CITIfile", /^CITIFILE A\./m, "which Residua cannot read. Save the network as Touchstone."),
  opus: refusal("a Bruker OPUS spectrum", "\n\n\xfe\xfe", AS_SPECTRUM),
  omnic: refusal("a Thermo OMNIC spectrum", /^Spectral (?:Data|Exte) File/, AS_SPECTRUM),
  perkin: refusal("a PerkinElmer spectrum", "PEPE2D", AS_SPECTRUM),
  wire: refusal("a Renishaw WiRE spectrum", "WDF1", AS_SPECTRUM),
  vamas: refusal("a VAMAS spectrum", /^\s*VAMAS Surface Chemical Analysis/, AS_COLUMNS),
  "bruker-raw": refusal("a Bruker RAW pattern", /^RAW(?:1\.01|4\.00|[2 ][^\n]{0,4}\0)/, AS_COLUMNS),
  uxd: refusal("a Bruker UXD pattern without angles", /^_(?:COUNTS|CPS)[ \t]*\r?$/m, AS_COLUMNS),
  udf: refusal("a Philips UDF pattern", /^SampleIdent,[\s\S]*^RawScan/m, AS_COLUMNS),
  cpi: refusal("a Sietronics CPI pattern", /^SIETRONICS XRD SCAN/, AS_COLUMNS),
  rigaku: refusal("a Rigaku ASC pattern", /^\*TYPE\s+=\s+Raw/, AS_COLUMNS),
  gsas: refusal("a GSAS pattern without angles", /^BANK +\d+ +\d+ +\d+ +[A-Z](?!.*FXY)/m, AS_COLUMNS),
  xml: refusal("an XML or HTML document", /^\s*<(?:\?xml\s|!DOCTYPE\s|html[\s>])/i, AS_TEXT),
} as const;
