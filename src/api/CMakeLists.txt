earshot_folder(
  JOB "Exports the public C and C++ interface for rendering scenes."
  USES files output scene text
  LIBRARIES public_headers
  EXCLUDE .  # the sources go into the shared library below
)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(earshot_library SHARED ${sources})
target_link_libraries(earshot_library PRIVATE earshot_api)
target_include_directories(earshot_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(earshot_library PUBLIC cxx_std_20)
set_target_properties(earshot_library PROPERTIES OUTPUT_NAME earshot EXPORT_NAME earshot SOVERSION 0
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
add_library(earshot::earshot ALIAS earshot_library)
