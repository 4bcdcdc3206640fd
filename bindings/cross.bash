# Sourced by the build scripts. `cross_toolchain TARGET STD_CRATES` sets `cargo` to a command that builds for TARGET, and
# `target_flags` to its flags. It prefers rustup's standard library, and else builds the one in Debian's sources.
# BUILD_STD=1 asks for the latter, and PROFILE for another `profile` than dist.

# shellcheck source=.ci/needs.bash
source "$(dirname "${BASH_SOURCE[0]}")/../.ci/needs.bash"

cross_toolchain() {
  cargo=cargo
  profile=${PROFILE:-dist}
  target_flags=(--locked --profile "$profile" --target "$1")
  builds_std=false
  if [ -z "${BUILD_STD:-}" ]; then
    [ -d "$(rustc --print sysroot)/lib/rustlib/$1" ] && return
    timeout 120 rustup target add "$1" 2>/dev/null && return
  fi
  [ -x /usr/bin/cargo ] && [ -d /usr/lib/rustlib/src/rust/library ] || need_packages rustc-web cargo-web rust-web-src
  export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
  cargo=/usr/bin/cargo
  target_flags+=("-Zbuild-std=$2")
  builds_std=true
}
