earshot_folder(
  JOB "Carries frames to and from sound devices."
  USES audiofile dsp errors math platform sound spatial text
  LIBRARIES fmt threads
  SYSTEM_FILES "^live/backends/")

# tooling/dependencies.cmake lists the back ends that are wanted, and has found the library of each. They are a
# target of their own so that the functions that they call can be listed before sound_library.cpp is compiled.
add_library(earshot_live_backends OBJECT backends/built_in.cpp backends/pump.cpp)
get_target_property(used earshot_live LINK_LIBRARIES)
target_link_libraries(earshot_live_backends PRIVATE ${used})
target_sources(earshot_live PRIVATE $<TARGET_OBJECTS:earshot_live_backends> backends/sound_library.cpp)
foreach(backend ${live_backends})
  string(TOUPPER EARSHOT_BACKEND_${backend} macro)
  target_sources(earshot_live_backends PRIVATE backends/${backend}.cpp)
  target_compile_definitions(earshot_live_backends PRIVATE ${macro})
  target_link_libraries(earshot_live_backends PRIVATE PkgConfig::${backend})
endforeach()

# The libraries are loaded at run time only on 64-bit Linux, for x86-64 and ARM, and are otherwise
# linked. On other operating systems they are always present, and for other CPUs sound_library.cpp
# has no assembly code.
if(NOT live_backends OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux OR NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|aarch64)$"
   OR NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
  list(TRANSFORM live_backends PREPEND PkgConfig:: OUTPUT_VARIABLE libraries)
  target_link_libraries(earshot_live PRIVATE ${libraries})
  return()
endif()

set(callers $<TARGET_OBJECTS:earshot_live_backends>)
list(GET rtaudio_LINK_LIBRARIES 0 rtaudio_library)
if(rtaudio_library MATCHES "\\.a$")
  target_link_libraries(earshot_live PRIVATE ${rtaudio_library})
  list(APPEND callers ${rtaudio_library})
else()
  file(REAL_PATH ${rtaudio_library} rtaudio_library)
  string(REGEX MATCH "librtaudio\\.so(\\.[0-9]+)?" rtaudio_file ${rtaudio_library})
endif()
set_property(GLOBAL PROPERTY rtaudio_file "${rtaudio_file}")
add_custom_command(OUTPUT imports.inc DEPENDS list_imports.cmake earshot_live_backends ${callers} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} "-DOBJECTS=${callers}" -DRTAUDIO_FILE=${rtaudio_file} -DOUTPUT=imports.inc
          -P ${CMAKE_CURRENT_SOURCE_DIR}/list_imports.cmake)
target_sources(earshot_live PRIVATE imports.inc)
target_include_directories(earshot_live PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(earshot_live PRIVATE ${CMAKE_DL_LIBS})
set_source_files_properties(backends/sound_library.cpp PROPERTIES COMPILE_DEFINITIONS EARSHOT_IMPORTS)
