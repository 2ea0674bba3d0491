// Generated from ../assembly/pick-field.ts by `deno task kernels`.
export default "AGFzbQEAAAABCgFgBn9/f39/fwACDwEDZW52Bm1lbW9yeQIAAQMCAQAHFgIJcGlja0ZpZWxkAAAGbWVtb3J5AgAKQQE/AQF/A0AgBCAGSwRAIAUgAiAGbGogACADBH8gAyAGQQJ0aigCAAUgBgsgAWxqKQMANwMAIAZBAWohBgwBCwsL";
