find_package(doctest REQUIRED)
pkg_check_modules(fftw REQUIRED IMPORTED_TARGET fftw3)
# Debian's own Python, which is the one that sees Debian's Python packages.
find_program(python python3 HINTS /usr/bin REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
# Our folders are private here so that their AL headers do not hide the system's from the conformance suite.
target_link_libraries(test_support PUBLIC doctest::doctest fmt::fmt PRIVATE earshot_output earshot_scene_read PkgConfig::fftw)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}" BINARY_DIR="${PROJECT_BINARY_DIR}")
target_compile_options(test_support PRIVATE -O1 INTERFACE -O0)  # compiling takes longer than running

# earshot_test(NAME [NEEDS PROGRAM...] COMMAND ...): a test that is skipped, except in CI, without the
# programs. It also finds them in build/servers, where ./run unpacks the sound servers.
set(servers ${PROJECT_SOURCE_DIR}/build/servers)
function(earshot_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "NEEDS;COMMAND")
  set(environment PATH=path_list_prepend:${servers}/bin)
  if(jackd IN_LIST arg_NEEDS)
    list(APPEND environment LD_LIBRARY_PATH=path_list_prepend:${servers}/lib)
  endif()
  add_test(NAME ${name} COMMAND ${PROJECT_SOURCE_DIR}/tests/support/needs ${arg_NEEDS} -- ${arg_COMMAND})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 ENVIRONMENT_MODIFICATION "${environment}")
  if(jackd IN_LIST arg_NEEDS)
    # JACK names a client's socket without its server, so two tests' clients of one name would clash.
    set_tests_properties(${name} PROPERTIES RESOURCE_LOCK jack)
  endif()
endfunction()

# The sound servers that the scripts of a test file start.
function(earshot_servers_of source result)
  file(READ ${source} text)
  set(programs "")
  if(text MATCHES "with_pulse|pulseaudio -")
    list(APPEND programs pulseaudio)
  endif()
  if(text MATCHES "with_jack|jackd -")
    list(APPEND programs jackd)
  endif()
  set(${result} ${programs} PARENT_SCOPE)
endfunction()

# Makes one program of the files in tests/<folder>, and one CTest test of each file.
function(earshot_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
  add_dependencies(${folder}_tests products)
  foreach(source ${sources})
    get_filename_component(file ${source} NAME)
    string(REPLACE _test.cpp "" name ${file})
    earshot_servers_of(${source} programs)
    earshot_test(${folder}/${name} NEEDS ${programs} COMMAND $<TARGET_FILE:${folder}_tests> --source-file=*/${file})
    set_tests_properties(${folder}/${name} PROPERTIES FAIL_REGULAR_EXPRESSION "assertions: +0 \\|")
  endforeach()
endfunction()

# It replaces operator new in the programs that link it.
add_library(allocation_counter OBJECT allocations/counter.cpp)
target_include_directories(allocation_counter PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})

earshot_tests(unit allocation_counter nlohmann_json::nlohmann_json)
earshot_tests(render)
earshot_tests(physics PkgConfig::mysofa)
earshot_tests(cli)
earshot_tests(effects al_headers allocation_counter PkgConfig::fftw PkgConfig::sndfile)
earshot_tests(live allocation_counter earshot_live)
earshot_tests(api earshot::earshot)
add_executable(render_example ${PROJECT_SOURCE_DIR}/docs/examples/render.c)
target_link_libraries(render_example PRIVATE earshot::earshot m)
set_target_properties(render_example PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
add_dependencies(api_tests render_example)
earshot_tests(install)
earshot_tests(openal al_headers)
target_compile_definitions(openal_tests PRIVATE AL_ALEXT_PROTOTYPES)
earshot_tests(device allocation_counter openal)

add_subdirectory(measured)
add_subdirectory(programs)
add_subdirectory(python)
add_subdirectory(release)

# The conformance suite is built with the system's headers, and runs on our library and on the system's.
file(GLOB conformance_sources CONFIGURE_DEPENDS conformance/*.cpp)
add_executable(conformance ${conformance_sources})
target_link_libraries(conformance PRIVATE test_support $<TARGET_LINKER_FILE:openal>)
set_target_properties(conformance PROPERTIES SKIP_BUILD_RPATH ON)
add_dependencies(conformance openal)
add_test(NAME conformance/earshot COMMAND ${CMAKE_COMMAND} -E env EARSHOT_DEVICE=null
         LD_LIBRARY_PATH=${PROJECT_BINARY_DIR}/lib $<TARGET_FILE:conformance>)
add_test(NAME conformance/openal-soft COMMAND ${CMAKE_COMMAND} -E env EARSHOT_TEST_PEER=1
         ALSOFT_DRIVERS=null $<TARGET_FILE:conformance>)

# Ordinary programs, which know nothing of Earshot.
pkg_check_modules(alut REQUIRED IMPORTED_TARGET freealut)
pkg_check_modules(sfml REQUIRED IMPORTED_TARGET sfml-audio)
add_executable(alut_tone openal/programs/alut_tone.c)
target_link_libraries(alut_tone PRIVATE PkgConfig::alut)
add_executable(sfml_player openal/programs/sfml_player.cpp)
target_link_libraries(sfml_player PRIVATE PkgConfig::sfml)
add_dependencies(openal_tests alut_tone sfml_player)

add_test(NAME golden COMMAND earshot verify --quiet WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

earshot_test(browser/pages NEEDS chromium chromedriver
             COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/browser/pages_test.py $<TARGET_FILE:earshot>)
earshot_test(browser/web_audio NEEDS chromium chromedriver
             COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/deep/engines/engines_test.py ${PROJECT_BINARY_DIR}
                     WebAudio.test_the_curves_are_within_a_hundredth_of_a_decibel)
set_tests_properties(browser/web_audio PROPERTIES LABELS long)
set(install_tests ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/install)
earshot_test(install/docs NEEDS cc parallel pulseaudio pactl parec
             COMMAND ${install_tests}/docs_test.py $<TARGET_FILE_DIR:openal>)
earshot_test(install/folders COMMAND ${install_tests}/folders_test.py ${PROJECT_BINARY_DIR}/folders.manifest)
earshot_test(install/run COMMAND ${install_tests}/run_test.py)
earshot_test(install/tree COMMAND ${install_tests}/tree_test.py)

# `./run test` has three minutes on two cores, so it leaves these to `./run test -L long`.
set_tests_properties(browser/pages cli/render cli/saved_files cli/whole_files install/package install/run live/play
                     live/speakers live/terminal openal/programs PROPERTIES LABELS long)
set_tests_properties(install/package PROPERTIES TIMEOUT 1500)  # it builds the project

# Without EARSHOT_FUZZ these are only compiled, as is the outside program, so that they are checked.
add_library(unlinked OBJECT deep/fuzz_scene.cpp deep/fuzz_csv.cpp install/consumer/main.cpp)
set_target_properties(unlinked PROPERTIES UNITY_BUILD OFF)
target_compile_options(unlinked PRIVATE -O0)
target_link_libraries(unlinked PRIVATE earshot_output earshot_scene_read earshot::earshot)
if(EARSHOT_FUZZ)
  foreach(reader scene csv)
    add_executable(fuzz_${reader} deep/fuzz_${reader}.cpp)
    target_link_libraries(fuzz_${reader} PRIVATE earshot_output earshot_scene_read -fsanitize=fuzzer)
  endforeach()
endif()

file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(bench ${bench_sources})
target_include_directories(bench PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(bench PRIVATE earshot_output earshot_scene_read al_headers)
target_compile_definitions(bench PRIVATE BINARY_DIR="${PROJECT_BINARY_DIR}"
                           BENCH_DIR="${CMAKE_CURRENT_SOURCE_DIR}/bench" PYTHON="${python}")
target_compile_options(bench PRIVATE -O1)
add_dependencies(bench products)
