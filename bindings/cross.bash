# Sourced by the build scripts. `cross_toolchain TARGET STD_CRATES` sets `cargo` to a command that builds for TARGET, and
# `target_flags` to its flags. It prefers rustup's standard library, and else builds the one in Debian's sources.
# BUILD_STD=1 asks for the latter.

install_packages() {
  local missing=() as_root=() package
  for package in "$@"; do
    dpkg -s "$package" >/dev/null 2>&1 || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -q
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "${missing[@]}"
}

cross_toolchain() {
  cargo=cargo
  target_flags=(--locked --profile dist --target "$1")
  builds_std=false
  if [ -z "${BUILD_STD:-}" ]; then
    [ -d "$(rustc --print sysroot)/lib/rustlib/$1" ] && return
    timeout 120 rustup target add "$1" 2>/dev/null && return
  fi
  install_packages rustc-web cargo-web rust-web-src
  export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
  cargo=/usr/bin/cargo
  target_flags+=("-Zbuild-std=$2")
  builds_std=true
}
