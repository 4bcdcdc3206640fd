# Sourced by the scripts that need programs of the system.

# `need_packages NAME...` installs these packages of Debian under CI=true. Otherwise it names them, and ends the script.
need_packages() {
  [ $# -gt 0 ] || return 0
  if [ "${CI:-}" != true ]; then
    echo "Some programs are missing. On Debian: apt-get install $*" >&2
    echo "With CI=true, this script installs them itself." >&2
    exit 1
  fi
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -q
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "$@"
}
