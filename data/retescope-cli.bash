# Bash completion for retescope-cli. It reads the commands, options and their choices from the
# program's own help, so it needs no change when they change.

_retescope_cli() {
    local program=$1 current=$2 previous=$3 commands command word help value
    # Bash splits --option=value into three words.
    [[ $current == = ]] && current=
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

    commands=$(LC_ALL=C "$program" --help 2> /dev/null | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p')
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ -z $command ]] && grep -qxF -e "$word" <<< "$commands" && command=$word
    done
    help=$(LC_ALL=C "$program" "${command:-run}" --help 2> /dev/null)

    [[ $previous =~ ^--[a-z-]+$ ]] && value=$(sed -n "s/.* $previous=\([^ ]*\).*/\1/p" <<< "$help")
    if [[ $value =~ ^[a-z0-9.]+(\|[a-z0-9.]+)+$ ]]; then
        mapfile -t COMPREPLY < <(compgen -W "${value//|/ }" -- "$current")
    elif [[ $current == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W "$(grep -oE -e '--[a-z-]+' <<< "$help")" -- "$current")
    elif [[ -z $command && -z $value ]]; then
        mapfile -t COMPREPLY < <(compgen -W "$commands" -- "$current")
    fi
}

# With no reply, file names are offered.
complete -o default -F _retescope_cli retescope-cli
