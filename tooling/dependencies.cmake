# Finds the libraries, and names at once all that are missing or too old. Each minimum is the
# oldest release series with which tests/deep/other-systems checks the goldens.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
set(unmet "")

macro(earshot_unmet name minimum found)
  if("${found}" STREQUAL "")
    string(APPEND unmet "\n  ${name} ${minimum} or later is needed, and none was found")
  else()
    string(APPEND unmet "\n  ${name} ${minimum} or later is needed, and ${found} was found")
  endif()
endmacro()

# A library with a CMake package.
macro(earshot_package name minimum)
  find_package(${name} ${minimum} QUIET)
  if(NOT ${name}_FOUND)
    list(REMOVE_DUPLICATES ${name}_CONSIDERED_VERSIONS)
    earshot_unmet(${name} ${minimum} "${${name}_CONSIDERED_VERSIONS}")
  endif()
endmacro()

# Makes PkgConfig::<target> of pkg-config modules, each given as MODULE>=MINIMUM.
macro(earshot_modules target)
  pkg_check_modules(${target} QUIET IMPORTED_TARGET ${ARGN})
  if(NOT ${target}_FOUND)
    foreach(wanted ${ARGN})
      string(REGEX MATCH "(.*)>=(.*)" _ ${wanted})
      execute_process(COMMAND ${PKG_CONFIG_EXECUTABLE} --modversion ${CMAKE_MATCH_1}
                      OUTPUT_VARIABLE version OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
      if(NOT version OR version VERSION_LESS CMAKE_MATCH_2)
        earshot_unmet(${CMAKE_MATCH_1} ${CMAKE_MATCH_2} "${version}")
      endif()
    endforeach()
    if(NOT unmet)  # the cause is another, which pkg-config gives
      pkg_check_modules(${target} REQUIRED IMPORTED_TARGET ${ARGN})
    endif()
  endif()
endmacro()

earshot_package(CLI11 2.1)
earshot_package(fmt 8.1)
earshot_package(nlohmann_json 3.10)
earshot_modules(ebur128 libebur128>=1.2.6)
earshot_modules(mpg123 libmpg123>=1.26)
earshot_modules(mysofa libmysofa>=1.1)  # release 1.2 gives pkg-config this version
earshot_modules(ogg ogg>=1.3)
earshot_modules(sleef sleef>=3.5)
earshot_modules(sndfile sndfile>=1.0.31)
earshot_modules(zlib zlib>=1.2)

option(EARSHOT_FETCH_HIGHWAY "Download and build Highway, in place of the system's" OFF)
if(EARSHOT_FETCH_HIGHWAY)
  include(${CMAKE_CURRENT_LIST_DIR}/fetch_highway.cmake)
  set(highway fetched_highway)
else()
  earshot_modules(highway libhwy>=1.0)
  set(highway PkgConfig::highway)
  if(NOT highway_FOUND)
    string(APPEND unmet "; -DEARSHOT_FETCH_HIGHWAY=ON downloads and builds it")
  endif()
endif()

string(COMPARE EQUAL ${CMAKE_SYSTEM_NAME} Linux is_linux)
option(EARSHOT_PULSE "Reach PulseAudio and PipeWire directly, not only through RtAudio" ${is_linux})
option(EARSHOT_ALSA "Reach ALSA directly, not only through RtAudio" ${is_linux})
set(live_backends "")

# Asks for the file src/live/backends/<name>.cpp, and finds its library as PkgConfig::<name>.
macro(earshot_live_backend name module)
  earshot_modules(${name} ${module})
  list(APPEND live_backends ${name})
endmacro()

if(EARSHOT_LIVE)
  earshot_live_backend(rtaudio rtaudio>=5.2)
  if(EARSHOT_PULSE)
    earshot_live_backend(pulse libpulse>=14)
  endif()
  if(EARSHOT_ALSA)
    earshot_live_backend(alsa alsa>=1.2)
  endif()
  # An RtAudio that was built for JACK brings JACK's library with it.
  pkg_check_modules(any_jack QUIET jack)
  if(any_jack_FOUND)
    earshot_live_backend(jack jack>=0.121)
  endif()
endif()

include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_QUIET ON)
check_cxx_source_compiles("#include <charconv>
  int main(int, char** words) { double value; std::from_chars(*words, *words + 1, value); }" EARSHOT_FROM_CHARS)
if(NOT EARSHOT_FROM_CHARS AND NOT APPLE)  # src/platform/macos does without
  unset(EARSHOT_FROM_CHARS CACHE)
  string(APPEND unmet "\n  libstdc++ 11 or libc++ 20 or later is needed, for std::from_chars of a double")
endif()

if(unmet)
  message(FATAL_ERROR "Earshot cannot be built here:${unmet}")
endif()

# Gives a library the name by which a folder's LIBRARIES asks for it. `headers` is a regex for how
# the paths of its headers begin.
macro(earshot_library name target headers)
  set(${name}_target ${target})
  set(${name}_headers ${headers})
endmacro()

earshot_library(cli11 CLI11::CLI11 CLI/)
earshot_library(ebur128 PkgConfig::ebur128 ebur128.h)
earshot_library(fmt fmt::fmt "fmt/(compile|format|ranges)")  # not core.h, which has no `format` from fmt 12 on
earshot_library(highway ${highway} hwy/)
earshot_library(json nlohmann_json::nlohmann_json nlohmann/)
earshot_library(mpg123 PkgConfig::mpg123 mpg123.h)
earshot_library(mysofa PkgConfig::mysofa mysofa.h)
earshot_library(ogg PkgConfig::ogg ogg/)
earshot_library(sleef PkgConfig::sleef sleef.h)
earshot_library(sndfile PkgConfig::sndfile sndfile.h)
earshot_library(threads Threads::Threads thread$)
earshot_library(zlib PkgConfig::zlib zlib.h)

# Our own public headers, in include/.
add_library(al_headers INTERFACE)
target_include_directories(al_headers INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
earshot_library(public_headers al_headers AL/|earshot/)
