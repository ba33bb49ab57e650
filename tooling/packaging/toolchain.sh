# Sourced by make-packages: provides the compiler. Zig is Clang, LLD and libc++ with the headers and link stubs
# of Windows and of each glibc, so one download compiles for every target.

zig_version=0.15.2
zig_wheel_sha256=806316453d1ede7174ed3fefb8e5348154629089c3bb5fe812dfd0e172fac130 # for x86-64 Linux
zig_folder=$work/zig-$zig_version

provide_zig() {
  [ ! -d "$zig_folder" ] || return 0
  say "installing Zig $zig_version in $zig_folder"
  local venv=$work/venv
  echo "ziglang==$zig_version --hash=sha256:$zig_wheel_sha256" >"$work/requirements.txt"
  quietly /usr/bin/python3 -m venv --clear "$venv" &&
    quietly "$venv/bin/pip" install --no-compile --require-hashes -r "$work/requirements.txt" ||
    fail "cannot install Zig from the Python package index"
  mv "$venv"/lib/python*/site-packages/ziglang "$zig_folder"
  rm -r "$venv" "$work/requirements.txt"
}

# write_if_changed FILE: from standard input. A file that keeps its date causes no new build.
write_if_changed() {
  cat >"$1.new"
  if cmp -s "$1.new" "$1"; then rm "$1.new"; else mv "$1.new" "$1"; fi
}

# zig_tool NAME ARGUMENT...: CMake wants each tool as one program.
zig_tool() {
  write_if_changed "$tools/$1" <<END
#!/bin/sh
export ZIG_GLOBAL_CACHE_DIR="$work/zig-cache" ZIG_LOCAL_CACHE_DIR="$work/zig-cache"
exec "$zig_folder/zig" ${*:2} "\$@"
END
  chmod +x "$tools/$1"
}

# use_target TRIPLE: makes the tools for one of Zig's targets, and sets these variables:
#   system     CMake's name for the operating system
#   place      the folder that holds all that is built for the target
#   tools      the folder of cc, c++ and ar
#   toolchain  the toolchain file for CMake
#   prefix     where the libraries are installed
use_target() {
  local processor=${1%%-*} flags="-target $1 -g0 -ffp-contract=off -D_FILE_OFFSET_BITS=64"
  case $1 in
    *-linux-*) system=Linux ;;
    *-windows-*) system=Windows ;;
    *-macos*) system=Darwin ;;
  esac
  # Zig turns off 512-bit registers even in the functions that ask for AVX-512.
  [ "$processor" != x86_64 ] || flags+=" -mcpu=baseline+evex512"
  # shellcheck disable=SC2034  # not every caller uses `place`
  place=$work/$1 tools=$work/$1/tools toolchain=$work/$1/toolchain.cmake prefix=$work/$1/prefix
  mkdir -p "$tools" "$prefix"/{include,lib/pkgconfig}
  provide_zig
  zig_tool cc cc "$flags"
  zig_tool c++ c++ "$flags"
  zig_tool ar ar
  zig_tool ranlib ranlib
  zig_tool rc rc
  write_if_changed "$toolchain" <<END
set(CMAKE_SYSTEM_NAME $system)
set(CMAKE_SYSTEM_PROCESSOR $processor)
set(CMAKE_C_COMPILER "$tools/cc")
set(CMAKE_CXX_COMPILER "$tools/c++")
set(CMAKE_RC_COMPILER "$tools/rc")
set(CMAKE_AR "$tools/ar" CACHE FILEPATH "")
set(CMAKE_RANLIB "$tools/ranlib" CACHE FILEPATH "")

# Libraries come from the prefix alone, never from the machine that builds.
set(CMAKE_PREFIX_PATH "$prefix")
set(CMAKE_FIND_ROOT_PATH "$prefix")
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(ENV{PKG_CONFIG_LIBDIR} "$prefix/lib/pkgconfig")
set(ENV{PKG_CONFIG_PATH} "")
set(PKG_CONFIG_ARGN --static CACHE STRING "")
END
}
