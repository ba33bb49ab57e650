# What each release gave, which every later one must give too. The folders 0.1 and 0.2 come from those
# releases' own builds, and are never made again. The head of each script says how to use it.
function(earshot_release_test name)
  earshot_test(release/${name} COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py ${ARGN})
endfunction()

set(here ${CMAKE_CURRENT_SOURCE_DIR})
earshot_release_test(calls $<TARGET_FILE:openal> --check ${here}/0.1/calls.txt)
earshot_release_test(scenes $<TARGET_FILE:earshot> --check ${here}/0.1/scenes.txt)
earshot_release_test(efx_calls $<TARGET_FILE:openal> --check ${here}/0.2/efx_calls.txt)
earshot_release_test(spaces $<TARGET_FILE:earshot> --check ${here}/0.2/spaces.txt)
earshot_release_test(interface ${PROJECT_BINARY_DIR})
earshot_test(release/takes COMMAND $<TARGET_FILE:earshot> verify ${here}/0.2/takes)

# Each release's list of tokens holds all of the one before.
file(READ ${here}/0.2/tokens.txt tokens)
string(REGEX REPLACE "([^ \n]+) ([^\n]+)" "static_assert(\\1 == \\2);  // NOLINT" tokens "${tokens}")
file(CONFIGURE OUTPUT released_tokens.inc CONTENT "${tokens}")
add_executable(release_declarations declarations.cpp)
target_include_directories(release_declarations PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(release_declarations PRIVATE earshot::earshot)
earshot_test(release/declarations COMMAND $<TARGET_FILE:release_declarations>)
