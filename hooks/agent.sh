r="$(cd "${CLAUDE_PROJECT_DIR:-.}" && cd "$(git rev-parse --git-common-dir)" && pwd)/heal-hook";
if [ -f "$r" ]; then sh "$r" @EVENT@; elif command -v heal >/dev/null; then heal hook @EVENT@; fi;
exit 0
