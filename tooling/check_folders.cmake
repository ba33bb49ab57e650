# Holds the folders of src to what their CMakeLists.txt declare; folders.cmake explains the keys.
# It needs CMake alone, so it runs on every system:
#
#   cmake -DSOURCE=src -DMANIFEST=build/folders.manifest -P tooling/check_folders.cmake
#
# It fails on an #include of a folder or a library that is not declared, on a declared folder that
# is never included, and on a system header or an #if outside the files that may have them. It also
# fails on `path.string()`, which has backslashes on Windows.
cmake_minimum_required(VERSION 3.22)
get_filename_component(SOURCE ${SOURCE} ABSOLUTE)

# The C++ standard's headers, but for <csignal>: what a signal does depends on the system.
set(standard_headers
    algorithm any array atomic barrier bit bitset cassert cctype cerrno cfenv cfloat charconv chrono cinttypes
    climits cmath compare complex concepts condition_variable cstdarg cstddef cstdint cstdio cstdlib cstring
    ctime deque exception filesystem forward_list fstream functional future initializer_list iomanip ios
    iosfwd iostream istream iterator latch limits list map memory memory_resource mutex new numbers numeric
    optional ostream queue ranges ratio regex semaphore set shared_mutex source_location span sstream stack
    stdexcept stop_token streambuf string string_view system_error thread tuple type_traits unordered_map
    unordered_set utility variant vector)

macro(declare folder job uses library_headers system_files)
  list(APPEND folders ${folder})
  set(uses_of_${folder} "${uses}")
  string(REPLACE ";" "|" library_headers_of_${folder} "${library_headers}")
  set(system_files_of_${folder} "${system_files}")
endmacro()
include(${MANIFEST})

# The innermost declared folder that holds a path below src; empty if there is none.
function(folder_of path result)
  get_filename_component(folder ${path} DIRECTORY)
  while(folder AND NOT folder IN_LIST folders)
    get_filename_component(folder ${folder} DIRECTORY)
  endwhile()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

set(faults "")
file(GLOB_RECURSE files RELATIVE ${SOURCE} ${SOURCE}/*.cpp ${SOURCE}/*.h)
foreach(file ${files})
  folder_of(${file} folder)
  if(NOT folder)
    string(APPEND faults "\n src/${file} is in no declared folder")
    continue()
  endif()
  set(may_know_system FALSE)
  if(system_files_of_${folder} AND file MATCHES "${system_files_of_${folder}}")
    set(may_know_system TRUE)
  endif()

  file(READ ${SOURCE}/${file} code)
  string(REGEX REPLACE "(filename|stem|extension)\\(\\)[ \n]*\\.string\\(\\)" "" code "${code}")
  if(NOT folder STREQUAL platform AND code MATCHES "(\\.|->)string\\(\\)")
    string(APPEND faults "\n src/${file} calls a path's string(): use platform::path_text")
  endif()

  file(STRINGS ${SOURCE}/${file} directives REGEX "^[ \t]*#[ \t]*(include|if|elif)")
  foreach(line ${directives})
    if(NOT line MATCHES "include[ \t]*([<\"])([^>\"]+)")
      # Highway compiles a file once for each instruction set, and tells them apart with its macros.
      if(NOT may_know_system AND NOT line MATCHES "^#if !?HWY_")
        string(APPEND faults "\n src/${file} has `${line}`: code that depends on the system belongs in src/platform")
      endif()
      continue()
    endif()
    set(header ${CMAKE_MATCH_2})
    if(header IN_LIST standard_headers OR header MATCHES "^[^/]*\\.inc$" OR
       (library_headers_of_${folder} AND header MATCHES "^(${library_headers_of_${folder}})"))
      continue()
    endif()
    folder_of(${header} used)
    if(header MATCHES "\\.\\./")
      string(APPEND faults "\n src/${file} includes ${header}: write the path from src")
    elseif(NOT used OR NOT EXISTS ${SOURCE}/${header})
      if(NOT may_know_system)
        string(APPEND faults "\n src/${file} includes ${header}, which is of none of its folder's LIBRARIES: "
                             "a system header belongs in src/platform")
      endif()
    elseif(used IN_LIST uses_of_${folder})
      set(${folder}_includes_${used} TRUE)
    elseif(NOT used STREQUAL folder)
      string(APPEND faults "\n src/${file} includes ${header}, but its folder's USES does not name ${used}")
    endif()
  endforeach()
endforeach()

foreach(folder ${folders})
  foreach(used ${uses_of_${folder}})
    if(NOT ${folder}_includes_${used})
      string(APPEND faults "\n src/${folder} names ${used} in USES, but includes nothing of it")
    endif()
  endforeach()
endforeach()

if(faults)
  message(FATAL_ERROR "The folders of src break their declarations:${faults}")
endif()
