# Makes the library earshot_kemar, which holds the default HRTF's arrays unpacked; see src/inputs/kemar.h.
# If they cannot be unpacked here, the library is empty, and Earshot reads the file as it does any other.

set(EARSHOT_UNPACK_KEMAR "" CACHE FILEPATH "When cross-compiling: tooling/unpack_kemar.c, built for this machine")
set(unpacker ${EARSHOT_UNPACK_KEMAR})
if(NOT unpacker AND NOT CMAKE_CROSSCOMPILING)
  add_executable(unpack_kemar ${CMAKE_CURRENT_LIST_DIR}/unpack_kemar.c)
  target_link_libraries(unpack_kemar PRIVATE PkgConfig::mysofa)
  set(unpacker unpack_kemar)
endif()

set(digest "")
foreach(prefix ${mysofa_PREFIX} ${CMAKE_PREFIX_PATH} ${CMAKE_SYSTEM_PREFIX_PATH})
  set(sofa ${prefix}/share/libmysofa/MIT_KEMAR_normal_pinna.sofa)
  if(EXISTS ${sofa})
    file(SHA256 ${sofa} digest)
    break()
  endif()
endforeach()

if(unpacker AND digest STREQUAL 2768ac841213a7ae11d1ea7fd0f25a69b39216102dc5dd913ea6ba0f0dc57e28)
  set(arrays ${CMAKE_CURRENT_BINARY_DIR}/kemar_arrays.c)
  add_custom_command(OUTPUT ${arrays} COMMAND ${unpacker} ${sofa} ${arrays} DEPENDS ${unpacker} VERBATIM)
else()
  message(STATUS "The default HRTF is not unpacked in this build, so binaural scenes will start more slowly")
  set(arrays ${CMAKE_CURRENT_BINARY_DIR}/no_kemar_arrays.c)
  file(CONFIGURE OUTPUT ${arrays} CONTENT [[
const int earshot_kemar_count = 0;
const float earshot_kemar_positions[1] = {0};
const short earshot_kemar_samples[1] = {0};
]])
endif()
add_library(earshot_kemar STATIC ${arrays})
set_target_properties(earshot_kemar PROPERTIES C_VISIBILITY_PRESET hidden EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF)
