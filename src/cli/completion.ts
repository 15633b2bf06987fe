import { Argument, type Command } from 'commander';

export function addCompletion(program: Command): void {
  program
    .command('completion')
    .description('Print a script that completes commands and flags in your shell')
    .addArgument(new Argument('<shell>').choices(['bash', 'zsh']))
    .addHelpText(
      'after',
      '\nExample, in ~/.bashrc or ~/.zshrc:\n  source <(camelts completion bash)',
    )
    .action((shell: string) => {
      // zsh runs bash's completion functions through this adapter, so one script serves both.
      const adapter =
        shell === 'zsh'
          ? '(( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }\nautoload -Uz bashcompinit && bashcompinit\n'
          : '';
      process.stdout.write(adapter + bashScript(program));
    });
}

function bashScript(program: Command): string {
  const branch = (pattern: string, words: readonly string[]): string =>
    `    ${pattern}) words="${words.join(' ')}" ;;`;
  const branches = program.commands.flatMap((command) => {
    const name = command.name();
    const options = command.options.filter(({ hidden }) => !hidden);
    const choices = command.registeredArguments.flatMap(({ argChoices }) => argChoices ?? []);
    return [
      ...options.flatMap(({ long, argChoices }) =>
        argChoices ? [branch(`"${name} ${long} "*`, argChoices)] : [],
      ),
      branch(`"${name} "*" -"*`, [...options.flatMap(({ long }) => long ?? []), '--help']),
      ...(choices.length > 0 ? [branch(`"${name} "*`, choices)] : []),
    ];
  });
  return `_camelts() {
  local words="" current="\${COMP_WORDS[COMP_CWORD]}"
  case "\${COMP_WORDS[1]} \${COMP_WORDS[COMP_CWORD-1]} $current" in
${branches.join('\n')}
  esac
  [ "$COMP_CWORD" -eq 1 ] && words="${program.commands.map((command) => command.name()).join(' ')}"
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _camelts camelts
`;
}
