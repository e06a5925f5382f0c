# Gets Debian packages: system-wide where that is allowed, otherwise into a private folder.
# shellcheck shell=bash

source_dir=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")/../.." && pwd -P)
build_dir=$source_dir/build

# shellcheck source=scripts/lib/private_packages.sh
source "$source_dir/scripts/lib/private_packages.sh"

say() { printf 'plateau: %s\n' "$*" >&2; }
have() { command -v -- "$1" >/dev/null; }

# Prints those of the packages that are neither installed nor in the private folder.
missing_packages() {
  local present package
  present=$(
    dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null |
      sed -n 's/^installed //p' || true
    private_packages
  )
  for package; do
    [[ $'\n'$present$'\n' == *$'\n'$package$'\n'* ]] || echo "$package"
  done
}

# Asks for a password only where someone can type it.
may_sudo() {
  have sudo || return 1
  sudo -n true 2>/dev/null && return
  [[ -t 2 ]] || return 1
  say "sudo is needed to install: $*"
  sudo -v
}

# install_system_wide RUNNER PACKAGE...: RUNNER is sudo, or env for root.
install_system_wide() {
  local apt=("$1" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  shift
  say "installing $*"
  # One unreachable source fails the update, though the others may have all that is needed.
  "${apt[@]}" update || true
  "${apt[@]}" install -y --no-install-recommends "$@"
}

# ensure_packages PACKAGE...: afterwards their programs are on PATH and CMake finds their libraries.
ensure_packages() {
  # On other systems the user provides the dependencies, and CMake names any that is absent.
  if ! have dpkg-query || ! have apt-get; then return; fi
  local missing
  mapfile -t missing < <(missing_packages "$@")
  if ((${#missing[@]} > 0)); then
    if ((EUID == 0)); then
      install_system_wide env "${missing[@]}"
    elif may_sudo "${missing[@]}"; then
      install_system_wide sudo "${missing[@]}"
    else
      install_privately "${missing[@]}"
    fi </dev/null >&2 || {
      say "could not get the packages. Ask an administrator to run:"
      echo "  apt-get update && apt-get install --no-install-recommends ${missing[*]}" >&2
      return 1
    }
  fi
  use_private_packages
}
