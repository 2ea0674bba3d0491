// Interchange with DuckDB and LibreOffice.
import assert from "node:assert/strict";
import { peer } from "../../support/peers.ts";
import { output, withFiles } from "../../support/tk.ts";

const DUCKDB = peer("duckdb"), SOFFICE = peer("soffice");

const duckdb = (statements) => DUCKDB.run(["-csv", "-noheader", "-c", statements]);

Deno.test(
  "DuckDB's Parquet is read exactly, in both versions and every codec",
  DUCKDB,
  () =>
    withFiles({}, async (folder) => {
      const columns = {
        "4294967295::uinteger": "4294967295",
        "18446744073709551615::ubigint": "18446744073709551615",
        "-1.50::decimal(30,2)": "-1.50",
        "date '1969-02-03'": "1969-02-03",
        "timestamp '2024-01-02 03:04:05.678901'": "2024-01-02T03:04:05.678901Z",
        "time '01:02:03.5'": "01:02:03.5",
        "interval '14 months 2 days 3 seconds'": "P14M2DT3S",
        "'550e8400-e29b-41d4-a716-446655440000'::uuid": "550e8400-e29b-41d4-a716-446655440000",
        "{'a': [9007199254740993]}": '"{""a"":[9007199254740993]}"',
        "null::varchar": "",
      };
      const ways = [
        "parquet_version v2",
        ...["snappy", "gzip", "zstd", "brotli", "lz4"].map((codec) => `codec ${codec}`),
      ];
      const query = `select ${Object.keys(columns).map((value, index) => `${value} as c${index}`)} from range(2)`;
      await duckdb(ways.map((way, index) => `copy (${query}) to '${folder}/${index}.parquet' (${way})`).join(";"));
      for (const [index, way] of ways.entries()) {
        const csv = await output(["cat", `${folder}/${index}.parquet`, "--no-out-header"]);
        assert.equal(csv, `${Object.values(columns)}\n`.repeat(2), way);
      }
    }),
);

Deno.test("DuckDB reads our Parquet with its types", DUCKDB, () =>
  withFiles({}, async (folder) => {
    const csv = `a,b,c,d\n${"9007199254740993,255,2024-01-02T03:04:05.678901Z,é\n".repeat(8)},,,x\n`;
    await output(["cat", "--types", "a=int,b=uint8,c=time", "-o", `${folder}/a.parquet`], csv);
    assert.equal(
      await duckdb(`select distinct a, typeof(b), epoch_us(c), d from '${folder}/a.parquet' order by a`),
      '9007199254740993,UTINYINT,1704164645678901,"é"\nNULL,UTINYINT,NULL,x\n',
    );
  }));

function convert(folder, name, to, ...more) {
  const profile = `-env:UserInstallation=file://${folder}/profile`;
  return SOFFICE.run([
    profile,
    "--headless",
    ...more,
    "--convert-to",
    to,
    "--outdir",
    `${folder}/out`,
    `${folder}/${name}`,
  ]);
}

Deno.test(
  "LibreOffice's xlsx is read with its dates, numbers and formulas",
  SOFFICE,
  () =>
    withFiles(
      { "a.csv": "day,at,n,sum,ok,s\n2024-01-02,2024-01-02 03:04:05,0.1,=C2*20,TRUE,東京\n" },
      async (folder) => {
        await convert(folder, "a.csv", "xlsx:Calc MS Excel 2007 XML", "--infilter=CSV:44,34,76,1,,1033,false,true");
        assert.equal(
          await output(["cat", `${folder}/out/a.xlsx`]),
          "day,at,n,sum,ok,s\n2024-01-02,2024-01-02T03:04:05Z,0.1,2,true,東京\n",
        );
      },
    ),
);

Deno.test(
  "LibreOffice reads our xlsx, and runs none of its text",
  SOFFICE,
  () =>
    withFiles({}, async (folder) => {
      const csv = "s,n,t\n=1+1,1.5,2024-01-02T03:04:05Z\n007,9007199254740993,2024-01-02\n";
      await output(["cat", "--types", "n=float,t=time", "-o", `${folder}/a.xlsx`], csv);
      // Every text cell is quoted, which shows that the others are numbers and dates.
      await convert(folder, "a.xlsx", "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,true");
      const shown = '"s","n","t"\n"=1+1",1.5,2024-01-02 03:04:05\n"007","9007199254740993",2024-01-02\n';
      assert.equal(Deno.readTextFileSync(`${folder}/out/a.csv`), shown);
    }),
);
