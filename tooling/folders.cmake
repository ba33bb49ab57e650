# Each folder of src is a static library, which its CMakeLists.txt declares with earshot_folder.
# check_folders.cmake holds each folder's #include lines to that declaration.

# earshot_folder(JOB <sentence> [USES <folder>...] [LIBRARIES <library>...] [SYSTEM_FILES <regex>])
#
#   JOB           what the folder is for, as docs/architecture.md says it
#   USES          the other folders whose headers it includes. They must have been declared before,
#                 so folders cannot form a circle
#   LIBRARIES     the outside libraries whose headers it includes, by their names in dependencies.cmake
#   SYSTEM_FILES  the files that may include the operating system's headers and use #if
#   SUBFOLDERS    the subfolders whose source files are compiled into the library too
#   EXCLUDE       a regex for source files that are not compiled into the library
#
# The target of src/scene/read is earshot_scene_read, and the variable `folder_target` names it.
function(earshot_folder)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "JOB;SYSTEM_FILES;EXCLUDE" "SUBFOLDERS;USES;LIBRARIES")
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR}/src ${CMAKE_CURRENT_SOURCE_DIR})
  string(REPLACE / _ target earshot_${folder})
  set(folder_target ${target} PARENT_SCOPE)

  list(TRANSFORM arg_SUBFOLDERS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp ${arg_SUBFOLDERS})
  if(arg_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX ${arg_EXCLUDE})
  endif()
  if(sources)
    add_library(${target} STATIC ${sources})
    set(scope PUBLIC)
  else()
    add_library(${target} INTERFACE)
    set(scope INTERFACE)
  endif()
  target_include_directories(${target} ${scope} $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)

  foreach(used ${arg_USES})
    string(REPLACE / _ used_target earshot_${used})
    if(NOT TARGET ${used_target})
      message(FATAL_ERROR "src/${folder} uses ${used}, which does not come before it in src/CMakeLists.txt")
    endif()
    target_link_libraries(${target} ${scope} ${used_target})
  endforeach()

  set(header_patterns "")
  foreach(library ${arg_LIBRARIES})
    if(NOT DEFINED ${library}_headers)
      message(FATAL_ERROR "src/${folder} uses ${library}, which tooling/dependencies.cmake does not declare")
    endif()
    target_link_libraries(${target} ${scope} ${${library}_target})
    list(APPEND header_patterns ${${library}_headers})
  endforeach()

  file(APPEND ${folder_manifest}
       "declare(${folder} [[${arg_JOB}]] [[${arg_USES}]] [[${header_patterns}]] [[${arg_SYSTEM_FILES}]])\n")
endfunction()

# The declarations, in the form that check_folders.cmake reads.
set(folder_manifest ${PROJECT_BINARY_DIR}/folders.manifest)
file(WRITE ${folder_manifest} "")

# Makes a file of the current folder a string literal, for #include "<file>.inc".
function(earshot_embed file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  file(CONFIGURE OUTPUT ${file}.inc CONTENT "R\"embed(@text@)embed\"\n" @ONLY)
  target_include_directories(${folder_target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

# Makes a shared library export only the global names in the current folder's exports.map.
function(earshot_limit_exports target)
  set(map ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  if(NOT APPLE)
    target_link_options(${target} PRIVATE -Wl,--version-script=${map})
    return()
  endif()
  # Apple's linker takes the same patterns, one to a line, and its symbols begin with an underscore.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${map})
  file(READ ${map} text)
  string(REGEX MATCH "global:([^\n]*)" _ "${text}")
  string(REGEX REPLACE " ([^;]+);" "_\\1\n" patterns "${CMAKE_MATCH_1}")
  file(CONFIGURE OUTPUT exports.txt CONTENT "${patterns}")
  target_link_options(${target} PRIVATE -Wl,-exported_symbols_list,${CMAKE_CURRENT_BINARY_DIR}/exports.txt)
endfunction()
