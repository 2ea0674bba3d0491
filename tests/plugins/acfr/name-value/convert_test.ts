import assert from "node:assert/strict";
import { output } from "../../../support/tk.ts";
import { convert, refused, toJson } from "./support.ts";

const READINGS = {
  "JSON keeps null and empty containers": ["json", '{"a":null,"b":{},"c":[]}', '{"a":null,"b":{},"c":[]}'],
  "what JSON cannot take bare is a string": [
    "",
    "a=007\nb=+5\nc=.5\nd=nan\ne=-1e3",
    '{"a":"007","b":"+5","c":".5","d":"nan","e":-1e3}',
  ],
  "a quoted number is a string": ["", 'a="6"\nb=6\n', '{"a":"6","b":6}'],
  "a dot is part of a name, and space around = is not": ["", "a.b = 1\n", '{"a.b":1}'],
  "a backslash in path-value is text": ["", 'a="C:\\new\\"\nb="say "hi""', '{"a":"C:\\\\new\\\\","b":"say \\"hi\\""}'],
  "top-level and nested indices": ["", "[0][0]=1\n[0][1]=2\n[1]/a=3\n", '[[1,2],{"a":3}]'],
  "a JSON array is no path": ["", "[0]\n", "[0]"],
  "XML has several roots, CDATA and no comments": ["", "<a>1<!-- c --></a><b><![CDATA[<&>]]></b>", '{"a":1,"b":"<&>"}'],
  "XML elements apart are gathered": ["", "<r><a>1</a><a>2</a><b/><a>3</a></r>", '{"r":{"a":[1,2,3],"b":""}}'],
  "XML text beside attributes": ["", '<a __proto__="x">1</a>', '{"a":{"<xmlattr>":{"__proto__":"x"},"<xmltext>":1}}'],
  "XML after a blank line": ["", '\n<?xml version="1.0"?>\n<a>1</a>', '{"a":1}'],
  "INI comments and empty sections": ["ini", "# a\n; b\nx = 1 ; 2\n[s] ; c\n", '{"x":"1 ; 2","s":{}}'],
  "INFO on one line, and continued": ["info", 'a { b 1 } c "x" \\\n  "y"\nd', '{"a":{"b":1},"c":"xy","d":""}'],
  "YAML scalars": [
    "yaml",
    "a: [007, 0x1F, .5, ~, True, no, '1', 1.50]",
    '{"a":["007",31,0.5,null,true,"no","1",1.50]}',
  ],
  "YAML keys keep their order": ["yaml", "2: a\n1: b\n1.0: c\n", '{"2":"a","1":"b","1.0":"c"}'],
  "YAML with CR line ends": ["yaml", "a: 1\rb: 2\r", '{"a":1,"b":2}'],
  "YAML merges": [
    "yaml",
    "a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}\nc: *a",
    '{"a":{"x":1,"y":2},"b":{"x":1,"y":3},"c":{"x":1,"y":2}}',
  ],
  "YAML documents are an array": ["yaml", "a: 1\n---\na: 2\n---\n", '[{"a":1},{"a":2}]'],
  "TOML scalars": [
    "toml",
    "2 = 1_000\n1 = 1979-05-27T07:32:00.123456789Z",
    '{"2":1000,"1":"1979-05-27T07:32:00.123456789Z"}',
  ],
  "TOML arrays of tables": ["toml", "[[a]]\nx = 1\n[a.b]\ny.z = 2\n[[a]]\n", '{"a":[{"x":1,"b":{"y":{"z":2}}},{}]}'],
};

for (const [name, [from, text, json]] of Object.entries(READINGS)) {
  Deno.test(`reading: ${name}`, async () => assert.equal(await toJson(text, from), json));
}

const WRITINGS = {
  "a value beside children": ["", "a=1\na/b=2\n", "path-value", 'a="1"\na/b="2"\n'],
  "a pair is one line": ["", '{"a/b":"x\\ny=1","c":"\\""}', "path-value", `$'a/b'=$'x\\ny\\x3d1'\nc="\\""\n`],
  "XML repeats stay in place": ["", "<a>1</a><b/><a>2</a>", "path-value", 'a="1"\nb=""\na="2"\n'],
  "YAML spellings": ["yaml", "a: [007, 0x1F, .inf, '1']", "yaml", 'a:\n  - 007\n  - 0x1F\n  - .inf\n  - "1"\n'],
  "TOML spellings": ["toml", "a = [1_000, 07:32:00, inf]", "toml", "a = [1_000, 07:32:00, inf]\n"],
  "TOML keeps the order": [
    "",
    "a/b=1\nc=18446744073709551615\nd[0]/e=2",
    "toml",
    'a.b = 1\nc = "18446744073709551615"\n\n[[d]]\ne = 2\n',
  ],
  "empty input": ["", "", "path-value", ""],
};

for (const [name, [from, text, to, written]] of Object.entries(WRITINGS)) {
  Deno.test(`writing: ${name}`, async () => assert.equal(await convert(text, from, to), written));
}

const MALFORMED = [
  ["json", '{\n  "a": 1,\n}', /line 3, column 1: Expected a/],
  ["json", '{"é": 01}', /line 1, column 8: Expected "," or "}"/],
  ["json", '{"a":1} {"a":2}', /column 9.*\nhint: .*--linewise/],
  ["json", '["\\ud800"]', /column 2: .*surrogate/],
  ["json", '{"a": "b', /column 9: .*ends too soon/],
  ["xml", "<a>\n<b></a>", /line 2, column 7: Malformed XML/],
  ["xml", "a=1", /Malformed XML/],
  ["xml", '<!DOCTYPE a [<!ENTITY e "text">]>\n<a>&e;</a>', /line 2.*undefined entity\nhint: .*never expanded/],
  ["path-value", "a=1\r\n\r\n b\r\n", /line 3, column 2: Expected path=value/],
  ["path-value", "a[1]=1", /skips ahead/],
  ["path-value", "a[x]=1", /malformed index/],
  ["ini", "[a]\nb=1\nb=2", /line 3, column 1: "b" is given twice/],
  ["info", "a\n{\n b 1\n", /line 2, column 1: This "{" is never closed/],
  ["info", '#include "other.info"', /not followed/],
  ["yaml", "a: 1\na: 2", /line 2, column 1: "a" is given twice/],
  ["yaml", "a: [1\nb: 2", /line 2, column 1: Malformed YAML/],
  ["yaml", "a: &a [*a]", /column 8: No anchor/],
  ["yaml", "a=1\nb=2", /mapping or sequence/],
  ["toml", "a = 1\nb = ?", /line 2, column 5: Malformed TOML/],
];

for (const [from, text, message] of MALFORMED) {
  Deno.test(`${from} refuses ${JSON.stringify(text)}`, async () => {
    assert.equal(await refused(["name-value-convert", "--from", from], text, message), "");
  });
}

for (
  const [to, text, message] of [
    ["json", "a=1\na/b=2", /"a" as JSON: it has both a value and children/],
    ["yaml", "a[0]=1\na/b=2", /both indices and names/],
    ["xml", '{"a":{"b c":1}}', /"a\/b c" as XML/],
    ["xml", '{"a":[[1]]}', /"a\[0\]" as XML/],
    ["xml", '{"a":"\\u0001"}', /control character/],
    ["ini", '{"a":"1\\nb=2"}', /line break/],
    ["ini", '{"a":[1]}', /array/],
    ["toml", '{"a":[{"b":null}]}', /"a\[0\]\/b" as TOML/],
  ]
) {
  Deno.test(`${to} cannot hold ${JSON.stringify(text)}`, async () => {
    assert.equal(await refused(["name-value-convert", "--to", to], text, message), "");
  });
}

const NESTED = {
  json: (depth) => "[".repeat(depth) + "]".repeat(depth),
  yaml: (depth) => "[".repeat(depth) + "]".repeat(depth),
  toml: (depth) => `a=${"[".repeat(depth)}${"]".repeat(depth)}`,
  xml: (depth) => "<a>".repeat(depth) + "</a>".repeat(depth),
  info: (depth) => `${"a { ".repeat(depth - 1)}a 1 ${"} ".repeat(depth - 1)}`,
  "path-value": (depth) => `${"a/".repeat(depth)}=1`,
};

for (const [from, nested] of Object.entries(NESTED)) {
  Deno.test(`${from} nests as deep as --max-nesting and no deeper`, async () => {
    await convert(nested(200), from);
    await refused(["name-value-convert", "--from", from], nested(201), /deeper than 200\nhint: --max-nesting/);
    await refused(["name-value-convert", "--from", from], nested(20_000), /stdin.*nests deeper/);
    await convert(nested(201), from, "json", "--max-nesting", "201");
  });
}

Deno.test("brackets and dots in TOML's strings and comments are not nesting", async () => {
  const text = "[.".repeat(300), spellings = [`"\\"${text}"`, `'${text}'`, `"""\n""${text}""""`, `'''\n'${text}'''`];
  const toml = spellings.map((value, index) => `k${index} = ${value} # ${text}\n`).join("");
  const values = Object.values(JSON.parse(await convert(toml, "toml", "json")));
  assert.deepEqual(values, [`"${text}`, text, `""${text}"`, `'${text}`]);
});

Deno.test("YAML aliases cannot grow without bound", async () => {
  const levels = Array.from(
    { length: 9 },
    (_, level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`,
  );
  await refused(["name-value-convert", "--from", "yaml"], ["a0: &a0 x", ...levels].join("\n"), /Aliases make/);
});

Deno.test("a document past the limit is refused", async () => {
  await refused(["name-value-convert", "--max-record-bytes", "4"], "a=123", /more than 4 bytes/);
  await refused(["name-value-convert", "--max-record-bytes", "32", "--from", "yaml"], "a: 12", /4 characters of yaml/);
});

Deno.test("a repeated path: the last wins, unless it must be unique", async () => {
  const repeats = {
    json: '{"a":1,"a":2}',
    yaml: "a: 1\na: 2",
    ini: "a=1\na=2",
    info: "a 1\na 2",
    "path-value": "a=1\na=2",
  };
  for (const [from, text] of Object.entries(repeats)) {
    assert.equal(await toJson(text, from, "--take-last"), '{"a":2}');
    await refused(["name-value-convert", "--from", from, "--verify-unique", "--take-last"], text, /given twice/);
  }
  await refused(["name-value-convert"], repeats.json, /the last is kept/, 0);
});

Deno.test("--unquote-numbers frees quoted numbers, where the format can take them", async () => {
  assert.equal(await toJson('a="6"\nb="007"', "", "--unquote"), '{"a":6,"b":"007"}');
  assert.equal(await convert('a="6"\nb=007\nc=6m', "", "path-value", "--unquote"), 'a=6\nb=007\nc="6m"\n');
});

Deno.test("--linewise answers each line, up to a bad one", async () => {
  const args = ["name-value-convert", "-l", "--from", "path-value"];
  assert.equal(await output(args, 'a="1,2",b=3\n\nc=4'), 'a="1,2",b="3"\nc="4"\n');
  assert.equal(await refused(args, "a=1\n\nb=2,c\n", /line 3, column 5/), 'a="1"\n');
  await refused(["name-value-convert", "-l"], "a=1\n", /needs --from/, 2);
});

Deno.test("YAML quotes every word that version 1.1 takes for a boolean", async () => {
  assert.equal(await output(["name-value-convert", "--to", "yaml"], '{"a":"y","b":"N"}'), 'a: "y"\nb: "N"\n');
});
