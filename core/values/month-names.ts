/** In English, German, French, Spanish, Italian, Portuguese, Dutch, the Scandinavian languages and Polish. */
const NAMES = [
  "january januar janner janvier enero gennaio janeiro januari styczen stycznia",
  "february februar feber fevrier febrero febbraio fevereiro februari luty lutego",
  "march marz maerz mrz mars marzo marco maart mrt marts marzec marca",
  "april avril abril aprile kwiecien kwietnia",
  "may mai mayo maggio maio mei maj maja",
  "june juni juin junio giugno junho czerwiec czerwca",
  "july juli juillet julio luglio julho lipiec lipca",
  "august aout agosto augustus augusti sierpien sierpnia",
  "september septembre septiembre setiembre settembre setembro wrzesien wrzesnia",
  "october oktober octobre octubre ottobre outubro pazdziernik pazdziernika",
  "november novembre noviembre novembro listopad listopada",
  "december dezember decembre diciembre dicembre dezembro desember grudzien grudnia",
];
const SHORTEST_NAME = 3;

let months: Map<string, number> | undefined;

/** From 1, by a name or its first letters, with or without accents. NaN if that names no month, or two. */
export function monthNamed(text: string): number {
  if (!months) {
    months = new Map();
    for (const [index, names] of NAMES.entries()) {
      for (const name of names.split(" ")) {
        for (let length = SHORTEST_NAME; length <= name.length; length++) {
          const start = name.slice(0, length);
          months.set(start, (months.get(start) ?? index + 1) === index + 1 ? index + 1 : NaN);
        }
      }
    }
  }
  return months.get(text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "")) ?? NaN;
}
