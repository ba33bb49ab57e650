# Programs that know nothing of Earshot, on its libopenal.so.1. Each script takes that library's folder.
find_program(python python3 HINTS /usr/bin REQUIRED)

# earshot_program_test(NAME [PROGRAM...]): NAME_test.py, and the programs that it starts.
function(earshot_program_test name)
  earshot_test(programs/${name} NEEDS ${ARGN}
               COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py $<TARGET_FILE_DIR:openal>)
endfunction()

earshot_program_test(c cc)
earshot_program_test(fife)
earshot_program_test(love love)
earshot_program_test(pulse pulseaudio pactl parec)
