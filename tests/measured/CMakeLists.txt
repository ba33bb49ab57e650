# These drive the command line, and measure what it writes with NumPy.
find_program(python python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS *_test.py)
foreach(script ${scripts})
  get_filename_component(file ${script} NAME)
  string(REPLACE _test.py "" name ${file})
  earshot_test(measured/${name} COMMAND ${python} -B ${script} ${PROJECT_BINARY_DIR})
endforeach()
