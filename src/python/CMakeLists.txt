earshot_folder(JOB "Wraps the C API for Python.")

# The package keeps the command and the libraries in its folder `native`. They lie there as they do in a release's
# archive, because the command finds the OpenAL library, and each of them finds the default HRTF, by a relative path.
# Only pyproject.toml and `./run package wheel` ask for this component.
set(component COMPONENT python EXCLUDE_FROM_ALL)
file(GLOB modules CONFIGURE_DEPENDS earshot/*.py earshot/py.typed)
install(FILES ${modules} DESTINATION earshot ${component})
install(FILES _earshot_command.py DESTINATION . ${component})
if(WIN32)
  install(PROGRAMS $<TARGET_FILE:earshot> $<TARGET_FILE:earshot_library> $<TARGET_FILE:openal>
          DESTINATION earshot/native ${component})
else()
  install(TARGETS earshot DESTINATION earshot/native/bin ${component})
  install(TARGETS earshot_library openal LIBRARY DESTINATION earshot/native/lib ${component} NAMELINK_SKIP)

  # The same package in the build folder, as links: PYTHONPATH=build/python imports it with nothing installed.
  set(package ${PROJECT_BINARY_DIR}/python/earshot)
  file(MAKE_DIRECTORY ${package}/native/bin)
  foreach(module ${modules})
    get_filename_component(name ${module} NAME)
    file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
  endforeach()
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/_earshot_command.py ${package}/../_earshot_command.py SYMBOLIC)
  file(CREATE_LINK ../../../../earshot ${package}/native/bin/earshot SYMBOLIC)
  file(CREATE_LINK ../../../lib ${package}/native/lib SYMBOLIC)
endif()
