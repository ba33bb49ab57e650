# These test the package in the build folder. tests/deep/packages runs them on installed packages too.
file(GLOB scripts CONFIGURE_DEPENDS *_test.py)
foreach(script ${scripts})
  get_filename_component(file ${script} NAME)
  string(REPLACE _test.py "" name ${file})
  earshot_test(python/${name} COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python
               PYTHONDONTWRITEBYTECODE=1 ${python} -m pytest --quiet -p no:cacheprovider ${script})
endforeach()
