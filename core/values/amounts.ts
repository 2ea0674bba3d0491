/** Amounts as statements write them: with a currency or a percent sign, and a minus in any of its places. */

export interface Amount {
  /** The digits, with their marks. */
  readonly digits: string;
  readonly isNegative: boolean;
  /** A currency or `%`, in one spelling. */
  readonly unit?: string;
}

/** ISO 4217's codes that are much used and are no words. */
const CODES = "AED ARS AUD BGN BRL BTC CAD CHF CLP CNY CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK JPY KES KRW MXN " +
  "MYR NGN NOK NZD PKR PLN RMB RON RUB SAR SEK SGD THB TWD UAH USD VND ZAR";
const UNIT = String.raw`[A-Z]{0,3}\p{Sc}|${CODES.replaceAll(" ", "|")}|(?:kr|Fr|Rs)\.?|zł|Kč|Ft|lei|円|元`;
const SAME_UNITS: Record<string, string> = { EUR: "€", GBP: "£", USD: "$", US$: "$", INR: "₹", JPY: "¥", 円: "¥" };
const LONGEST_AMOUNT = 80;

let amount: RegExp | undefined;

/** Undefined for text that is no amount. The digits may yet be no number. */
export function splitAmount(text: string): Amount | undefined {
  if (text.length > LONGEST_AMOUNT) return undefined;
  amount ??= new RegExp(
    String.raw`^([-+(]?) ?(${UNIT})? ?([-+(]?) ?([.,]?\d[\d.,'’ ]*?) ?([-)]?) ?(${UNIT}|%)? ?([-)]?)$`,
    "u",
  );
  const match = amount.exec(text.trim().replace(/\s+/g, " ").replace("−", "-"));
  if (!match) return undefined;
  const [, outer, before, inner, digits, closing, after, last] = match, sign = outer + inner + closing + last;
  if (before && after || !["", "+", "-", "()"].includes(sign)) return undefined;
  const unit = before ?? after;
  // Such as the dialling code (030).
  if (!unit && /^0\d/.test(digits)) return undefined;
  return { digits, isNegative: sign === "-" || sign === "()", unit: unit && (SAME_UNITS[unit] ?? unit) };
}

/** Whether those who use a currency write a decimal point. */
export function impliesPoint(unit?: string): boolean {
  return unit !== undefined && "$£¥₹".includes(unit);
}
