/** English, German, French, Spanish, Portuguese, Italian, Dutch and Swedish, without their accents. */
const LANGUAGES = [
  "january february march april may june july august september october november december",
  "januar februar marz april mai juni juli august september oktober november dezember",
  "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
  "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
  "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
  "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
  "januari februari maart april mei juni juli augustus september oktober november december",
  "januari februari mars april maj juni juli augusti september oktober november december",
].map((names) => names.split(" "));

/** Each name and each of its beginnings, with 0 for one that two months share. */
const NUMBERS = new Map([["mrz", 3], ["mrt", 3], ["maerz", 3], ["janner", 1], ["setiembre", 9]]);

for (const names of LANGUAGES) {
  names.forEach((name, i) => {
    for (let length = 3; length <= name.length; length++) {
      const short = name.slice(0, length);
      NUMBERS.set(short, (NUMBERS.get(short) ?? i + 1) === i + 1 ? i + 1 : 0);
    }
  });
}

export function withoutAccents(text: string): string {
  return text.normalize("NFD").replace(/(?<=[a-z])\p{M}/giu, "");
}

/** From 1 for January, or 0 for no month's name. */
export function monthNumber(name: string): number {
  return NUMBERS.get(name.toLowerCase()) ?? NUMBERS.get(withoutAccents(name).toLowerCase()) ?? 0;
}
