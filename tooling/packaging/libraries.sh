# Sourced by make-packages: builds the libraries, as static ones, for the target that use_target chose.
#
# A compressed sound must decode to the same bits in every package and on every CPU. So the codecs are built
# from plain C, without their vector code, whose sums are in another order, and they take their elementary
# functions from SLEEF, by way of maths/math.h.
#
# Each recipe runs in the library's unpacked source, with the library's name in $name.

# The target's libraries, each after those that it needs.
all_libraries() {
  echo sleef zlib ogg vorbis flac opus lame mpg123 sndfile mysofa ebur128 fmt highway json cli11
  [ "$system" != Linux ] || echo pulse alsa jack
  echo rtaudio
}

# notice FILE...: keeps the text that a library's licence wants passed on.
notice() { cat "$@" >"$prefix/notices/$name.txt"; }

first_comment() { sed '/\*\//q' "$1"; }

# with_cmake FOLDER OPTION...: builds a library by its own CMake files. Options are NAME=VALUE.
with_cmake() {
  local options=("${@:2}")
  cmake -S "$1" -B cmake-build -G Ninja --toolchain "$toolchain" --install-prefix "$prefix" \
    -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_BUILD_TYPE=Release -DCMAKE_POLICY_VERSION_MINIMUM=3.5 \
    -DCMAKE_C_FLAGS_RELEASE="-O2 -DNDEBUG -I\"$packaging/maths\" -I\"$prefix/include\"" -DCMAKE_C_FLAGS=-O2 \
    -DCMAKE_TRY_COMPILE_CONFIGURATION=None -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DBUILD_SHARED_LIBS=OFF \
    -DBUILD_TESTING=OFF "${options[@]/#/-D}"
  cmake --build cmake-build --parallel "$jobs" --target install
}

# compile_files 'FLAG...' FILE...: for a library whose own build cannot cross-compile, or builds its tools too.
compile_files() {
  local file
  mkdir -p objects
  for file in "${@:2}"; do
    # shellcheck disable=SC2086
    "$tools/cc" -O2 -DNDEBUG -fPIC -w $1 -c "$file" -o "$(mktemp objects/XXXXXX.o)"
  done
}

# As compile_files, with SLEEF in place of the C library's elementary functions.
compile_with_sleef() {
  ln -s "$packaging/maths" sleef-maths
  ln -s "$prefix/include" sleef-include
  compile_files "$1 -Isleef-maths -idirafter sleef-include" "${@:2}"
}

# describe MODULE ['LINK FLAG...']: writes MODULE.pc, by which pkg-config finds the library.
describe() {
  cat >"$prefix/lib/pkgconfig/$1.pc" <<END
Name: $1
Description: $name
Version: $(version_of "$name")
Cflags: -I\${pcfiledir}/../../include
Libs: -L\${pcfiledir}/.. ${2:-}
END
}

# install_compiled LIBRARY MODULE ['LINK FLAG...']: installs the compiled files as libLIBRARY.a.
install_compiled() {
  rm -f "$prefix/lib/lib$1.a"
  "$tools/ar" rcs "$prefix/lib/lib$1.a" objects/*.o
  describe "$2" "-l$1 ${3:-}"
}

# Only the scalar functions of doubles. SLEEF's own build takes many minutes, for every instruction set.
recipe_sleef() {
  local flags='-I. -Isrc/common -Isrc/arch -DDORENAME -DENABLE_PUREC_SCALAR -DSLEEF_STATIC_LIBS -fno-math-errno'
  cc -w src/libm/mkrename.c -o mkrename
  ./mkrename cinz_ 1 1 purec >renamepurec_scalar.h
  touch sleef-config.h
  compile_files "$flags" src/libm/{sleefsimddp,rempitab}.c
  compile_files "$flags -DDETERMINISTIC" src/libm/sleefsimddp.c
  install_compiled sleef sleef
  {
    printf '#pragma once\n#ifdef __cplusplus\nextern "C" {\n#endif\n'
    ./mkrename cinz_ 1 1 double float int32_t int32_t __STDC__ purec |
      grep -oE 'double Sleef_cinz_\w+\((double|, )+\);'
    printf '#ifdef __cplusplus\n}\n#endif\n'
  } >"$prefix/include/sleef.h"
  notice LICENSE.txt
}

# Only decompression, for SOFA files and zip archives.
recipe_zlib() {
  compile_files '' {adler32,crc32,inffast,inflate,inftrees,zutil}.c
  install_compiled z zlib
  cp zlib.h zconf.h "$prefix/include"
  notice LICENSE
}

recipe_ogg() {
  with_cmake . INSTALL_DOCS=OFF
  notice COPYING
}

recipe_vorbis() {
  with_cmake .
  notice COPYING
}

recipe_flac() {
  with_cmake . WITH_ASM=OFF ENABLE_MULTITHREADING=OFF INSTALL_MANPAGES=OFF BUILD_{CXXLIBS,PROGRAMS,EXAMPLES,DOCS}=OFF
  notice COPYING.Xiph
}

recipe_opus() {
  with_cmake . OPUS_DISABLE_INTRINSICS=ON
  notice COPYING
}

# Earshot writes no MP3, but libsndfile recognises MPEG inside other files only if it has this encoder too.
recipe_lame() {
  compile_with_sleef '-Iinclude -DSTDC_HEADERS -DHAVE_STDINT_H -Dieee754_float32_t=float -include stdint.h' libmp3lame/*.c
  install_compiled mp3lame lame
  install -D -m 644 -t "$prefix/include/lame" include/lame.h
  notice LICENSE COPYING
}

# A processor that mpg123 does not recognise gets its plain C decoder.
recipe_mpg123() {
  with_cmake ports/cmake BUILD_{LIBOUT123,PROGRAMS}=OFF HAVE_ARCH_IS_{X86,X64,ARM32,ARM64}=OFF
  notice COPYING
}

recipe_sndfile() {
  with_cmake . BUILD_{PROGRAMS,EXAMPLES}=OFF ENABLE_{CPACK,CPU_CLIP}=OFF INSTALL_MANPAGES=OFF
  # libsndfile leaves out, with no error, the codecs whose libraries it did not find.
  grep 'HAVE_EXTERNAL_XIPH_LIBS 1' cmake-build/src/config.h
  grep 'HAVE_MPEG 1' cmake-build/src/config.h
  notice COPYING src/GSM610/COPYRIGHT src/ALAC/LICENSE
}

# Writes the headers that libmysofa's own build would.
configure_mysofa() {
  echo '#define MYSOFA_EXPORT' >mysofa_export.h
  printf '#define CPACK_PACKAGE_VERSION_%s 0\n' MAJOR MINOR PATCH >config.h
}

recipe_mysofa() {
  configure_mysofa
  compile_with_sleef '-I. -DCMAKE_INSTALL_PREFIX=""' src/{hdf,hrtf,resampler}/*.c
  install_compiled mysofa libmysofa '-lz -lsleef'
  cp src/hrtf/mysofa.h mysofa_export.h "$prefix/include"
  install -D -m 644 -t "$prefix/share/libmysofa" share/MIT_KEMAR_normal_pinna.sofa
  notice LICENSE <(first_comment src/hrtf/kdtree.c) <(first_comment src/resampler/speex_resampler.c)
}

recipe_ebur128() {
  compile_with_sleef '-Iebur128/queue' ebur128/ebur128.c
  install_compiled ebur128 libebur128 -lsleef
  cp ebur128/ebur128.h "$prefix/include"
  notice COPYING <(first_comment ebur128/queue/sys/queue.h)
}

recipe_fmt() {
  with_cmake . FMT_{DOC,TEST}=OFF
  notice LICENSE.rst
}

recipe_highway() {
  with_cmake . HWY_ENABLE_{CONTRIB,EXAMPLES,TESTS}=OFF
  notice LICENSE
}

recipe_json() {
  with_cmake . JSON_BuildTests=OFF
  notice LICENSE.MIT
}

recipe_cli11() {
  with_cmake . CLI11_BUILD_{DOCS,EXAMPLES,TESTS}=OFF
  notice LICENSE
}

# Of the three sound systems of Linux, only the headers are needed: src/live loads the machine's own libraries.
recipe_pulse() {
  local version
  version=$(version_of pulse)
  sed -e "s/@PA_MAJOR@/${version%.*}/; s/@PA_MINOR@/${version#*.}/; s/@PA_[A-Z]*_VERSION@/0/" \
    src/pulse/version.h.in >src/pulse/version.h
  install -D -m 644 -t "$prefix/include/pulse" src/pulse/*.h
  describe libpulse
}

recipe_alsa() {
  install -D -m 644 -t "$prefix/include/alsa" include/*.h
  describe alsa
}

recipe_jack() {
  install -D -m 644 -t "$prefix/include/jack" common/jack/*.h
  describe jack
}

recipe_rtaudio() {
  local apis='-D__LINUX_ALSA__ -D__LINUX_PULSE__ -D__UNIX_JACK__' needs=''
  if [ "$system" = Windows ]; then
    apis=-D__WINDOWS_WASAPI__ needs='-lole32 -lwinmm -lksuser'
    cp "$packaging/wasapi_resampler.h" .
    sed -i '/^class WasapiResampler/,/^};/c #include "wasapi_resampler.h"' RtAudio.cpp
    # IAudioClient3 is asked for the shortest period, which leaves little room against gaps. Wine 8 refuses that too.
    sed -i '/QueryInterface( __uuidof( IAudioClient3 )/d' RtAudio.cpp
  fi
  # pthread_exit unwinds the stack with GCC's library, which crashes in a frame that uses LLVM's.
  sed -i 's/pthread_exit( NULL );/return NULL;/' RtAudio.cpp
  mkdir objects
  # shellcheck disable=SC2086
  "$tools/c++" -O2 -DNDEBUG -fPIC -w $apis -I"$prefix/include" -c RtAudio.cpp -o objects/RtAudio.o
  install_compiled rtaudio rtaudio "$needs"
  cp RtAudio.h "$prefix/include"
  notice LICENSE
}

# Builds $work/unpack_kemar for this machine, as Earshot's build has to run it; see tooling/kemar.cmake.
provide_kemar_unpacker() {
  [ "$root/tooling/unpack_kemar.c" -nt "$work/unpack_kemar" ] || return 0
  unpack_source mysofa "$place/source"
  unpack_source zlib "$place/source/zlib"
  (cd "$place/source" && configure_mysofa &&
    quietly cc -w -I. -Isrc/hrtf -Izlib -DCMAKE_INSTALL_PREFIX='""' "$root/tooling/unpack_kemar.c" \
      src/{hdf,hrtf,resampler}/*.c zlib/{adler32,crc32,inffast,inflate,inftrees,zutil}.c -lm -o "$work/unpack_kemar") ||
    fail "cannot build unpack_kemar"
  rm -rf "$place/source"
}

# build_libraries NAME...: a library is built again if its source or recipe has
# changed, or the tools, or a library before it.
build_libraries() {
  local name state
  mkdir -p "$place/built" "$prefix/notices"
  state=$(cat "$tools/cc" "$packaging"/{,maths/}*.h)
  state+=$(declare -f with_cmake compile_files compile_with_sleef describe install_compiled)
  for name in "$@"; do
    state=$({ echo "$state" && pins "$name" && declare -f "recipe_$name"; } | sha256sum)
    [ "$(cat "$place/built/$name" 2>/dev/null)" != "$state" ] || continue
    say "building $name $(version_of "$name") for ${place##*/}"
    rm -f "$place/built/$name"
    unpack_source "$name" "$place/source"
    # A shell ignores `set -e` inside a condition, so the recipe runs as a job whose status is asked for later.
    (cd "$place/source" && "recipe_$name") </dev/null >"$place/library.log" 2>&1 &
    wait $! || { tail -n 40 "$place/library.log" >&2 && fail "cannot build $name; all output is in $place/library.log"; }
    echo "$state" >"$place/built/$name"
  done
  rm -rf "$place/source"
}
