earshot_folder(
  JOB "Exports the public interface for rendering scenes."
  USES dsp errors files golden inputs math output preflight report response scene scene/read simd text
  LIBRARIES fmt public_headers
  EXCLUDE .  # the sources go into the shared library below
)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(earshot_library SHARED ${sources})
target_link_libraries(earshot_library PRIVATE earshot_api)
target_include_directories(earshot_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_definitions(earshot_library PRIVATE EARSHOT_BUILDING_LIBRARY EARSHOT_VERSION="${PROJECT_VERSION}")
if(WIN32)
  set_target_properties(earshot_library PROPERTIES PREFIX "" RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                        ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
else()
  earshot_limit_exports(earshot_library)
endif()
target_compile_features(earshot_library PUBLIC cxx_std_20)
set_target_properties(earshot_library PROPERTIES OUTPUT_NAME earshot EXPORT_NAME earshot SOVERSION 0
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
add_library(earshot::earshot ALIAS earshot_library)
