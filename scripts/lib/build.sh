# Configures and builds in build/. Writes only to standard error, and only when there is work.
# shellcheck shell=bash

# shellcheck source=scripts/lib/packages.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/packages.sh"

build_packages=(g++ cmake ninja-build libxxhash-dev libabsl-dev nlohmann-json3-dev
  libcli11-dev libpugixml-dev)
test_packages=(libgtest-dev libgmock-dev zsh)

ensure_build_packages() { ensure_packages "${build_packages[@]}"; }
ensure_test_packages() { ensure_packages "${build_packages[@]}" "${test_packages[@]}"; }

# One job a core, as far as the memory of the machine and of its cgroup allows.
job_count() {
  local bytes_per_job=$((1536 << 20)) jobs limit group
  jobs=$(getconf _NPROCESSORS_ONLN)
  if have nproc; then jobs=$(nproc); fi
  group=$(sed -n 's/^0:://p' /proc/self/cgroup 2>/dev/null || true)
  for limit in $(
    awk '/^MemAvailable:/ { printf "%.0f\n", $2 * 1024 }' /proc/meminfo 2>/dev/null
    cat /sys/fs/cgroup{"$group",}/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes 2>/dev/null
  ); do
    if [[ $limit =~ ^[0-9]+$ ]] && ((limit / bytes_per_job < jobs)); then
      jobs=$((limit / bytes_per_job))
    fi
  done
  echo $((jobs > 0 ? jobs : 1))
}

# Holds off other scripts that would build here, until the calling shell ends.
lock_build_dir() {
  mkdir -p -- "$build_dir"
  exec 9>>"$build_dir/.lock"
  if have flock; then flock 9; fi
}

cached() { sed -n "s/^$1:[A-Z]*=//p" "$build_dir/CMakeCache.txt" 2>/dev/null || true; }

# False also after a configuration that failed, and after the checkout has moved.
is_configured() {
  [[ -f $build_dir/cmake_install.cmake && $(cached CMAKE_HOME_DIRECTORY) -ef $source_dir &&
    -x $(cached CMAKE_MAKE_PROGRAM) ]]
}

# configure [OPTION...]: keeps the generator and the options of an existing build.
configure() {
  local options=("$@") output
  if ! is_configured; then
    options+=(--fresh -DCMAKE_BUILD_TYPE=Release -DCMAKE_UNITY_BUILD=ON)
    if have ninja; then options+=(-G Ninja); fi
  elif [[ $(cached CMAKE_BUILD_TYPE) != Rel* ]]; then
    options+=(-DCMAKE_BUILD_TYPE=Release)
  fi
  ((${#options[@]} > 0)) || return 0
  output=$(cmake -S "$source_dir" -B "$build_dir" "${options[@]}" 2>&1) || {
    echo "$output" >&2
    return 1
  }
}

# Drops the lines with which a build tool reports that it had nothing to do.
hide_idle_lines() {
  grep --line-buffered -Ev -e '^ninja: (no work to do|Entering directory)' \
    -e '^\[[^]]*\] (Re-checking globbed directories|Built target)' || true
}

# build TARGET
build() {
  cmake --build "$build_dir" --config Release --target "$1" \
    --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(job_count)}" 2>&1 | hide_idle_lines >&2
}
