# Completion for sharkfin. The commands, options and examples are asked of the program itself.

_sharkfin() {
  local program=$1 word=$2 last=$3 commands command=view words= i
  commands=$("$program" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
  for ((i = COMP_CWORD - 1; i > 0; i--)); do
    [[ $'\n'$commands$'\n' != *$'\n'"${COMP_WORDS[i]}"$'\n'* ]] || command=${COMP_WORDS[i]}
  done

  case $last in
  --theme) words='dark light' ;;
  --series) words='E3 E6 E12 E24 E48 E96' ;;
  --decimal) words='point comma' ;;
  -o | --export) ;;
  *)
    if [[ $word == -* ]]; then
      words=$("$program" "$command" --help 2>/dev/null | sed -n '/^Options:/,/^$/s/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p')
    else
      words=$("$program" examples 2>/dev/null | cut -d ' ' -f 1)
      ((COMP_CWORD > 1)) || words+=" $commands"
    fi
    ;;
  esac
  mapfile -t COMPREPLY < <(compgen -f -W "$words" -- "$word")
}

complete -o filenames -F _sharkfin sharkfin
