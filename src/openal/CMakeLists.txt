earshot_folder(
  JOB "Exports the C functions of OpenAL."
  USES al dsp engine errors files inputs live math platform saving scene simd sound spatial text tracks
  LIBRARIES fmt threads public_headers
  EXCLUDE .  # the sources go into the shared library below
)

# The lists of functions and tokens for lookup.cpp, from the headers.
file(GLOB headers ${PROJECT_SOURCE_DIR}/include/AL/*.h)
list(APPEND headers ${CMAKE_CURRENT_SOURCE_DIR}/peer_functions.h ${CMAKE_CURRENT_SOURCE_DIR}/peer_tokens.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
set(declarations "")
foreach(header ${headers})
  file(READ ${header} text)
  string(APPEND declarations "${text}")
endforeach()

function(earshot_list_names file pattern)
  string(REGEX MATCHALL "${pattern}" matches "${declarations}")
  list(TRANSFORM matches REPLACE "${pattern}" "EARSHOT_ENTRY(\\1)\n")
  string(JOIN "" entries ${matches})
  file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/${file} CONTENT "${entries}")
endfunction()

earshot_list_names(functions.inc "[ \n](alc?[A-Z][A-Za-z0-9]*),")
earshot_list_names(tokens.inc "#define (ALC?_[A-Za-z0-9_]+) [0-9]")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(openal SHARED ${sources})
target_include_directories(openal PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(openal PRIVATE AL_ALEXT_PROTOTYPES EARSHOT_VERSION="${PROJECT_VERSION}")
target_link_libraries(openal PUBLIC al_headers PRIVATE earshot_openal)
if(WIN32)
  file(READ ${CMAKE_CURRENT_BINARY_DIR}/functions.inc exports)
  string(REGEX REPLACE "EARSHOT_ENTRY|[()]" "" exports "${exports}")
  file(CONFIGURE OUTPUT exports.def CONTENT "EXPORTS\n${exports}alsoft_get_version\n")
  target_sources(openal PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/exports.def ../platform/windows/openal/dll_main.cpp)
  set_source_files_properties(../platform/windows/openal/dll_main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  set_target_properties(openal PROPERTIES PREFIX "" OUTPUT_NAME OpenAL32 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                        ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
else()
  earshot_limit_exports(openal)
  if(NOT APPLE)
    # -Bsymbolic keeps our calls our own when a process has loaded another OpenAL as well.
    target_link_options(openal PRIVATE -Wl,-Bsymbolic -Wl,-z,nodelete)
  endif()
endif()
set_target_properties(openal PROPERTIES SOVERSION 1 CXX_VISIBILITY_PRESET default
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
add_library(earshot::openal ALIAS openal)
