# What each release gave, which every later one must give too. The folder 0.1 comes from that
# release's own build, and is never made again. The head of each script says how to use it.
find_program(python python3 HINTS /usr/bin REQUIRED)
set(released ${CMAKE_CURRENT_SOURCE_DIR}/0.1)

function(earshot_release_test name)
  add_test(NAME release/${name} COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py ${ARGN})
  set_tests_properties(release/${name} PROPERTIES TIMEOUT 600)
endfunction()

earshot_release_test(calls $<TARGET_FILE:openal> --check ${released}/calls.txt)
earshot_release_test(scenes $<TARGET_FILE:earshot> --check ${released}/scenes.txt)
earshot_release_test(interface ${PROJECT_BINARY_DIR} 0.1)

file(READ ${released}/tokens.txt tokens)
string(REGEX REPLACE "([^ \n]+) ([^\n]+)" "static_assert(\\1 == \\2);  // NOLINT" tokens "${tokens}")
file(CONFIGURE OUTPUT released_tokens.inc CONTENT "${tokens}")
add_executable(release_declarations declarations.cpp)
target_include_directories(release_declarations PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(release_declarations PRIVATE earshot::earshot)
add_test(NAME release/declarations COMMAND release_declarations)
