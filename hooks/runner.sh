#!/bin/sh
# Starts heal for git's hooks and the agents' hooks: heal-hook <event> [arguments]. `heal init` rewrites this file.
# Git's hooks source it in a subshell, so it must suit any POSIX shell and `set -u`. It sticks to built-in commands,
# because every process started here delays every commit.
node=@NODE@
heal=@HEAL@

rebasing() {
  dir=${GIT_DIR:-.git}
  [ -d "$dir" ] || dir=$(git rev-parse --git-dir)
  [ -d "$dir/rebase-merge" ] || [ -d "$dir/rebase-apply" ]
}

# Another hook, such as post-checkout, may be a link to the file that holds heal's block.
case ${0##*/} in
  post-"$1"*) ;;
  pre-* | post-* | *-msg | reference-transaction) exit 0 ;;
esac

if [ -n "${HEAL_PROBE-}" ]; then
  printf 'heal-probe %s ' "$1"
  set -- --version
else
  case $1 in
    # A rebase is measured once, by the post-rewrite at its end.
    commit | merge) if rebasing; then exit 0; fi ;;
    # An amend has been measured by its post-commit.
    rewrite) if [ "${2-}" = amend ]; then exit 0; fi ;;
  esac
  # pre-commit keeps the hook that it replaces under this name, and runs it as well as its own config.
  case $0 in *.legacy) if grep -qs "heal-$1" .pre-commit-config.yaml; then exit 0; fi ;; esac
  set -- hook "$@"
fi

# Node would read the whole certificate bundle before starting, and heal never uses the network.
unset NODE_EXTRA_CA_CERTS

if [ ! -x "$node" ] && ! node=$(command -v node); then
  echo "heal: Node was not found, so nothing was measured; run heal init to record where it is now" >&2
  exit 0
fi
if [ ! -f "$heal" ]; then
  printf 'heal: %s is gone, so nothing was measured; run heal init to record where heal is now\n' "$heal" >&2
  exit 0
fi
exec "$node" "$heal" "$@"
