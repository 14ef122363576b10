# >>> heal >>> Does nothing in a clone where `heal init` was not run. `heal uninstall` removes it.
(
  dir=.git
  [ -d .git ] && [ -z "${GIT_DIR-}" ] || dir=$(git rev-parse --git-common-dir)
  [ -f "$dir/heal-hook" ] && set -- @EVENT@ "$@" && . "$dir/heal-hook"
) </dev/null || true
[ -z "${HEAL_PROBE-}" ] || exit 0
# <<< heal <<<
