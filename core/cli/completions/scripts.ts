import { quoted, UsageError } from "../../base/errors.ts";
import type { Registry } from "../registry.ts";
import { type Outline, outlineOf } from "./outline.ts";

const SCRIPTS = new Map([["bash", bash], ["zsh", zsh], ["fish", fish]]);

/** What `tk completions SHELL` prints. */
export async function completionsFor(args: readonly string[], registry: Registry): Promise<string> {
  const script = SCRIPTS.get(args.join(" "));
  if (script) return script(await outlineOf(registry, [...SCRIPTS.keys()]));
  throw new UsageError(args.length === 0 ? "SHELL is missing" : `No completions for ${quoted(args.join(" "))}`, {
    hint: "Name bash, zsh or fish",
  });
}

/** The part that bash and zsh share: it sets `name` to the command at the cursor, which `then` begins anew. */
function findCommand(words: string, first: number, current: string): string {
  return `  for ((i = ${first}; i < ${current}; i++)); do
    case \${${words}[i]} in
      then) name= ;;
      --plugin | --plugin-timeout | =) [[ \${${words}[i + 1]} == = ]] || ((i++)) ;;
      -*) ;;
      *) [[ -n $name ]] || name=\${${words}[i]} ;;
    esac
  done`;
}

/** Likewise shared: it adds to `flags`, and sets `choices` if the word before the cursor has any, or `-` for a file. */
function findChoices({ commands, groups }: Outline, flagWords: (format: string, help: string) => string): string {
  const operands = commands.filter(({ operands }) => operands.length > 0)
    .map(({ name, operands }) => `    '${name} ${name}') choices='${operands.join(" ")}' ;;\n`);
  const cases = groups.map(({ commands, flags }) => {
    const words = flags.flatMap(({ formats, help }) => formats.map((format) => flagWords(format, help)));
    const values = flags.filter(({ choices }) => choices.length > 0).map(({ formats, choices }) =>
      `    case $previous in ${formats.join(" | ")}) choices='${choices.join(" ")}' ;; esac\n`
    );
    const patterns = commands.map((name) => `'${name}'`).join(" | ");
    return `  case $name in ${patterns})\n    flags+=(${words.join(" ")})\n${values.join("")}  esac\n`;
  });
  return `  case "$name $previous" in\n${operands.join("")}  esac\n${cases.join("")}`;
}

function bash(outline: Outline): string {
  return `# bash completions for tk
_tk() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD - 1]} name= choices= flags=() i
  [[ $previous == = ]] && previous=\${COMP_WORDS[COMP_CWORD - 2]}
  [[ $current == = ]] && current=
${findCommand("COMP_WORDS", 1, "COMP_CWORD")}
${findChoices(outline, (format) => format)}\
  if [[ -z $name && $previous != --plugin ]]; then
    choices='${outline.commands.map(({ name }) => name).join(" ")} --help --version'
  elif [[ -z $choices && $current == -* ]]; then
    choices=\${flags[*]}
  fi
  COMPREPLY=($(compgen -W "$choices" -- "$current"))
}
complete -o default -F _tk tk
`;
}

function zsh(outline: Outline): string {
  const described = (word: string, help: string): string => `'${word}:${help.replaceAll("'", `'\\''`)}'`;
  return `#compdef tk
_tk() {
  local previous=\${words[CURRENT - 1]} name= choices= i
  local -a flags names
  compset -P '--*=' && previous=\${IPREFIX%=}
${findCommand("words", 2, "CURRENT")}
${findChoices(outline, described)}\
  if [[ -z $name && $previous != --plugin ]]; then
    names=(
${outline.commands.map(({ name, summary }) => `      ${described(name, summary)}\n`).join("")}\
    )
    _describe command names
  elif [[ -n $choices ]]; then
    compadd -- \${=choices}
  elif [[ $PREFIX == -* ]]; then
    _describe option flags
  else
    _files
  fi
}
if [[ \${funcstack[1]} == _tk ]]; then _tk "$@"; else compdef _tk tk; fi
`;
}

function fish({ commands, groups }: Outline): string {
  const quote = (text: string): string => `'${text.replace(/[\\']/g, "\\$&")}'`;
  const lines = [
    ...commands.map(({ name, summary }) => `-n __tk_in -f -a ${name} -d ${quote(summary)}`),
    ...commands.filter(({ operands }) => operands.length > 0).map(({ name, operands }) =>
      `-n '__tk_in ${name}; and contains -- (commandline -opc)[-1] ${name}' -f -a '${operands.join(" ")}'`
    ),
    ...groups.flatMap(({ commands, flags }) =>
      flags.map(({ formats, help, takesValue, choices }) => {
        const names = formats.map((format) => format.replace(/^--?/, (dashes) => dashes === "-" ? "-s " : "-l "));
        const value = choices.length > 0 ? ` -x -a '${choices.join(" ")}'` : takesValue ? " -r" : "";
        return `-n '__tk_in ${commands.join(" ")}' ${names.join(" ")}${value} -d ${quote(help)}`;
      })
    ),
  ];
  return `# fish completions for tk
# True if the command at the cursor is one of the arguments; with none, if there is no command yet.
function __tk_in
    set -l name
    set -l previous
    for word in (commandline -opc)[2..-1]
        if contains -- $word then
            set name
        else if not set -q name[1]; and not string match -q -- '-*' $word; and not contains -- "$previous" --plugin --plugin-timeout
            set name $word
        end
        set previous $word
    end
    if set -q argv[1]
        contains -- "$name" $argv
    else
        not set -q name[1]
    end
end
complete -c tk -e
${lines.map((line) => `complete -c tk ${line}\n`).join("")}`;
}
