# shellcheck shell=bash
# Completes misca's commands, options and choices from its --help, and file names otherwise.

_misca() {
  local program=$1 current=$2 previous=$3 words
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]\+\).*/\1/p')"
  else
    local help
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null) || return
    if [[ $current == -* ]]; then
      words="--help $(sed -n 's/^  \(--[a-z0-9-]\+\).*/\1/p' <<<"$help")"
    elif [[ $previous == --* ]]; then
      # An option's entry goes on in lines that are indented further.
      words=$(awk -v option="$previous" '!/^   / { inside = $1 == option } inside' <<<"$help" |
        tr -s '\n ' ' ' | sed -n 's/.* \(One of\|Also takes\) \([^.]*\)\..*/\2/p' | tr -d ,)
    fi
  fi
  mapfile -t COMPREPLY < <(compgen -W "${words:-}" -- "$current")
}

complete -o default -F _misca misca
