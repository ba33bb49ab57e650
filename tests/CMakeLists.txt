find_package(doctest REQUIRED)
pkg_check_modules(fftw REQUIRED IMPORTED_TARGET fftw3)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC earshot_player doctest::doctest PRIVATE PkgConfig::fftw)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}" BINARY_DIR="${PROJECT_BINARY_DIR}")
target_compile_options(test_support PRIVATE -O1 INTERFACE -O0)  # compiling takes longer than running

# Makes one program of the files in tests/<folder>, and one CTest test of each file.
function(earshot_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
  add_dependencies(${folder}_tests products)
  foreach(source ${sources})
    get_filename_component(file ${source} NAME)
    string(REPLACE _test.cpp "" name ${file})
    add_test(NAME ${folder}/${name} COMMAND ${folder}_tests --source-file=*/${file})
    set_tests_properties(${folder}/${name} PROPERTIES TIMEOUT 600
                         FAIL_REGULAR_EXPRESSION "assertions: +0 \\|")
  endforeach()
endfunction()

earshot_tests(unit)
earshot_tests(render)
earshot_tests(physics PkgConfig::mysofa)
earshot_tests(cli)

add_test(NAME golden COMMAND earshot verify --quiet WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# Debian's own Python, which is the one that sees Debian's Python packages.
find_program(python python3 HINTS /usr/bin REQUIRED)
add_test(NAME browser/pages
         COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/browser/pages_test.py $<TARGET_FILE:earshot>)

file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(bench ${bench_sources})
target_include_directories(bench PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(bench PRIVATE earshot_player al_headers)
target_compile_definitions(bench PRIVATE BINARY_DIR="${PROJECT_BINARY_DIR}")
target_compile_options(bench PRIVATE -O1)
add_dependencies(bench products)
