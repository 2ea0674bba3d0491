// XML as a table and as a document.
import type { Random } from "./shared/random.ts";
import { tryTableFormat } from "./shared/tables.ts";
import { tryTreeFormat } from "./shared/trees.ts";

const WORDS = [..."<>/&;=\"' \n", ..."<a> </a> <a/> <line> </line> <value> </value> <value/> <line/>".split(" ")]
  .concat("<!-- --> <![CDATA[ ]]> &#13; &#x110000; &amp; &e; <?p?> x:".split(" "), '<!DOCTYPE a [<!ENTITY e "e">]>');
const TABLE = `<?xml version="1.0" encoding="UTF-8"?>
<csvFile><line><value>site</value><value>note</value></line>
<line><value>weir</value><value>1 &lt; 2<![CDATA[ & ]]></value></line><!-- dry -->
<line><value/><value> é </value></line></csvFile>`;
const DOCUMENT = '<pump id="4" on="true"><pin>4</pin><pin>17</pin>spare<flow unit="l/s">1.50</flow><seal/></pump>';

export default function (random: Random): Promise<void> {
  return random.oneIn(2) ? tryTableFormat(random, "xml", TABLE, WORDS) : tryTreeFormat(random, "xml", DOCUMENT, WORDS);
}
