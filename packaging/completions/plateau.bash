# Completion for plateau(1). The options come from the program, so they are always its own.
# shellcheck shell=bash

# Offers those of the lines on standard input that start with the word.
_plateau_offer() {
  local line
  while IFS= read -r line; do
    if [[ $line == "$1"* ]]; then COMPREPLY+=("$line"); fi
  done
}

_plateau_files() {
  compopt -o filenames 2>/dev/null
  mapfile -t COMPREPLY < <(compgen "$1" -- "$2")
}

# The tests of the paths on the command line so far. Uses the variables of _plateau.
_plateau_tests() {
  local i word paths=()
  for ((i = 2; i < COMP_CWORD; i++)); do
    word=${COMP_WORDS[i]}
    if [[ $word == -* ]]; then
      if [[ ${COMP_WORDS[i + 1]-} == = ]]; then ((i++)); fi
      if [[ ${values[$word]-} ]]; then ((i++)); fi
    elif [[ -e ${word/#\~/$HOME} ]]; then
      paths+=("${word/#\~/$HOME}")
    fi
  done
  "$program" check --list-tests --timeout 2 -- "${paths[@]}" 2>/dev/null
}

_plateau() {
  local program=${1/#\~/$HOME} command=${COMP_WORDS[1]-}
  local current=${COMP_WORDS[COMP_CWORD]-} previous=${COMP_WORDS[COMP_CWORD - 1]}
  COMPREPLY=()
  if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
    _plateau_offer "$current" < <("$program" --options-for-completion 2>/dev/null | cut -d'|' -f1)
    return
  fi

  local name value words
  local -A values=() choices=()
  while IFS='|' read -r name value words _; do
    values[$name]=$value
    choices[$name]=$words
  done < <("$program" "$command" --options-for-completion 2>/dev/null)

  # Bash splits --name=value into three words.
  if [[ $current == = ]]; then
    current=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  [[ $previous == -* ]] || previous=-

  if [[ ${choices[$previous]-} ]]; then
    _plateau_offer "$current" <<<"${choices[$previous]// /$'\n'}"
    return
  fi
  case ${values[$previous]-} in
    FILE*) _plateau_files -f "$current" ;;
    DIR) _plateau_files -d "$current" ;;
    PREFIX) _plateau_offer "$current" < <(_plateau_tests) ;;
    '')
      if [[ $current == -* ]]; then
        _plateau_offer "$current" < <(printf '%s\n' "${!values[@]}")
      else
        _plateau_files -f "$current"
      fi
      ;;
  esac
}

complete -F _plateau plateau
