# Makes an include directory that links to src/<folder> alone.
function(earshot_view folder)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/views/${folder})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/${folder} ${PROJECT_BINARY_DIR}/views/${folder}/${folder} SYMBOLIC)
endfunction()

# Makes the library earshot_<folder> from the sources in src/<folder>. It sees its own view and
# those of USES, so a header of any other folder is not found.
function(earshot_folder folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;LIBRARIES")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  earshot_view(${folder})
  list(TRANSFORM arg_USES PREPEND earshot_)
  add_library(earshot_${folder} STATIC ${sources})
  target_include_directories(earshot_${folder} PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/views/${folder}>)
  target_link_libraries(earshot_${folder} PUBLIC ${arg_USES} PRIVATE ${arg_LIBRARIES})
endfunction()

# Makes src/<folder>/<file> a string literal, for #include "<file>.inc".
function(earshot_embed folder file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${file})
  file(READ ${folder}/${file} text)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/${file}.inc CONTENT "R\"embed(@text@)embed\"\n" @ONLY)
  target_include_directories(earshot_${folder} PRIVATE ${PROJECT_BINARY_DIR}/embedded)
endfunction()

add_library(al_headers INTERFACE)
target_include_directories(al_headers INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

earshot_folder(math LIBRARIES PkgConfig::sleef)
earshot_folder(acoustics USES math)
earshot_folder(dsp USES math LIBRARIES PkgConfig::highway)
set_source_files_properties(dsp/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # includes itself
earshot_folder(text)
target_link_libraries(earshot_text PUBLIC fmt::fmt)
earshot_folder(files USES text LIBRARIES PkgConfig::md)
earshot_folder(sound USES dsp)
earshot_folder(spatial USES files sound LIBRARIES PkgConfig::mysofa)
target_compile_definitions(earshot_spatial PRIVATE MYSOFA_PREFIX="${mysofa_PREFIX}")
earshot_folder(mixer USES spatial LIBRARIES Threads::Threads)
earshot_folder(al USES acoustics mixer)
earshot_folder(audiofile USES files sound LIBRARIES PkgConfig::sndfile PkgConfig::mpg123 PkgConfig::ogg)
earshot_folder(live USES audiofile spatial LIBRARIES $<$<BOOL:${EARSHOT_LIVE}>:PkgConfig::rtaudio>
               $<$<BOOL:${EARSHOT_LIVE}>:PkgConfig::speakers>)
target_compile_definitions(earshot_live PRIVATE EARSHOT_LIVE=$<BOOL:${EARSHOT_LIVE}>)
add_subdirectory(openal)
earshot_folder(tracks USES al text)
earshot_folder(scene USES audiofile spatial tracks LIBRARIES nlohmann_json::nlohmann_json)
earshot_embed(scene schema_base.json)
earshot_folder(player USES scene LIBRARIES al_headers ${CMAKE_DL_LIBS})
earshot_folder(golden USES player)
target_compile_definitions(earshot_golden PRIVATE EARSHOT_VERSION="${PROJECT_VERSION}")
earshot_folder(report USES golden)
foreach(file page.css scene_page.html scene_page.js)
  earshot_embed(report ${file})
endforeach()
earshot_folder(cli USES live report LIBRARIES CLI11::CLI11)
target_compile_definitions(earshot_cli PRIVATE EARSHOT_VERSION="${PROJECT_VERSION}")

add_executable(earshot cli/main.cpp)
target_link_libraries(earshot PRIVATE earshot_cli)
set_target_properties(earshot PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_library(earshot_library SHARED api/renderer.cpp)
target_link_libraries(earshot_library PRIVATE earshot_player)
target_include_directories(earshot_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(earshot_library PUBLIC cxx_std_20)
set_target_properties(earshot_library PROPERTIES OUTPUT_NAME earshot EXPORT_NAME earshot SOVERSION 0
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
add_library(earshot::earshot ALIAS earshot_library)
add_library(earshot::openal ALIAS openal)

add_custom_target(products DEPENDS earshot openal)
