# Debian packages without root: apt-get downloads and verifies them with private state, and dpkg
# unpacks them below build/packages. Part of packages.sh.
# shellcheck shell=bash

private_dir=${build_dir:?}/packages
private_root=$private_dir/root

# The folder holds absolute paths, so it must be unpacked anew when the checkout has moved.
is_private_dir_in_place() { grep -qsF -- "\"$private_dir/state\"" "$private_dir/apt.conf"; }

private_packages() {
  if is_private_dir_in_place && [[ -f $private_dir/unpacked ]]; then cat "$private_dir/unpacked"; fi
}

# private_apt get|cache ARGUMENT...
private_apt() {
  APT_CONFIG=$private_dir/apt.conf "apt-$1" -c "$private_dir/no-hooks.conf" "${@:2}"
}

prepare_private_apt() {
  is_private_dir_in_place || rm -f -- "$private_dir/unpacked"
  mkdir -p -- "$private_dir"/{state/lists,cache/archives}/partial "$private_root" || return
  cat >"$private_dir/apt.conf" <<END
Dir::State "$private_dir/state";
Dir::State::status "/var/lib/dpkg/status";
Dir::Cache "$private_dir/cache";
Debug::NoLocking "true";
END
  # The system's hooks write to folders that belong to root.
  printf '#clear APT::Update::%s;\n' Pre-Invoke Post-Invoke Post-Invoke-Success \
    >"$private_dir/no-hooks.conf"
}

# A -dev package expects its shared libraries beside it, also those that the system already has.
link_installed_libraries() {
  local library
  private_apt cache depends --recurse --important "$@" | sed -n '/^lib/p' |
    { xargs -r dpkg-query --listfiles 2>/dev/null || true; } |
    { grep -E '^(/usr)?/lib/[^/]+/[^/]+\.so\.[0-9.]+$' || true; } |
    while read -r library; do
      [[ -e $private_root$library ]] && continue
      mkdir -p -- "$private_root${library%/*}" && ln -sfn -- "$library" "$private_root$library"
    done
}

# Points absolute links into the private folder, where their target is there.
relocate_links() {
  local link target
  find "$private_root" -type l -lname '/*' -print0 | while IFS= read -r -d '' link; do
    target=$private_root$(readlink -- "$link")
    if [[ -e $target && ! -L $target ]]; then ln -sfn -- "$target" "$link"; fi
  done
}

# GCC finds its own parts wherever it is unpacked, but must be told where the C library's are.
wrap_private_compiler() {
  [[ -e $private_root/usr/bin/g++ ]] || return 0
  local libraries triplet name
  libraries=$(private_library_path)
  triplet=$(LD_LIBRARY_PATH=$libraries "$private_root/usr/bin/g++" -print-multiarch) || return
  for name in libc.so libm.so; do
    local script=$private_root/usr/lib/$triplet/$name
    # These linker scripts name their parts by absolute path.
    if [[ -f $script && ! -L $script ]]; then sed -i -E "s#(/usr)?/lib/$triplet/##g" "$script"; fi
  done
  mkdir -p -- "$private_dir/bin"
  for name in g++ gcc; do
    [[ -e $private_root/usr/bin/$name ]] || continue
    printf '#!/bin/bash\nexec env %q %q %q -idirafter %q -idirafter %q -B %q "$@"\n' \
      "LD_LIBRARY_PATH=$libraries" "PATH=$private_root/usr/bin:/usr/bin:/bin" \
      "$private_root/usr/bin/$name" "$private_root/usr/include/$triplet" \
      "$private_root/usr/include" "$private_root/usr/lib/$triplet/" >"$private_dir/bin/$name"
    chmod +x -- "$private_dir/bin/$name"
  done
  echo "set(CMAKE_LIBRARY_ARCHITECTURE $triplet)" >"$private_dir/toolchain.cmake"
  echo 'int main() {}' | "$private_dir/bin/g++" -x c++ -include string -o /dev/null -
}

install_privately() {
  local archive
  say "no root access: fetching $* into $private_dir"
  prepare_private_apt || return
  private_apt get -qq update || true
  private_apt get -qq install -y --download-only --no-install-recommends "$@" || return
  for archive in "$private_dir"/cache/archives/*.deb; do
    # A newer C library would not fit the system's loader.
    [[ ${archive##*/} == libc6_* ]] || dpkg-deb --extract "$archive" "$private_root" || return
  done
  link_installed_libraries "$@"
  relocate_links
  wrap_private_compiler || return
  printf '%s\n' "$@" >>"$private_dir/unpacked"
}

private_library_path() {
  local folder path=$private_root/usr/lib
  for folder in "$private_root"{/usr,}/lib/*-linux-*; do
    if [[ -d $folder ]]; then path+=:$folder; fi
  done
  echo "$path"
}

use_private_packages() {
  [[ -n $(private_packages) ]] || return 0
  export PATH=$private_dir/bin:$private_root/usr/bin:$PATH
  LD_LIBRARY_PATH=$(private_library_path)${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
  export LD_LIBRARY_PATH
  export CMAKE_PREFIX_PATH=$private_root/usr${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
  # Unlike RUNPATH, RPATH also serves the libraries' own needs, so build/plateau runs by itself.
  export LDFLAGS="-Wl,--disable-new-dtags ${LDFLAGS:-}"
  if [[ -x $private_dir/bin/g++ && -z ${CXX:-} ]]; then
    export CXX=g++ CMAKE_TOOLCHAIN_FILE=$private_dir/toolchain.cmake
  fi
}
