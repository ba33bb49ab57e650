# Programs that know nothing of Earshot, on its libopenal.so.1. Each script takes that library's folder.

# earshot_program_test(NAME [PROGRAM...]): NAME_test.py, and the programs that it starts.
function(earshot_program_test name)
  earshot_test(programs/${name} NEEDS ${ARGN}
               COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py $<TARGET_FILE_DIR:openal>)
endfunction()

earshot_program_test(c cc)
earshot_program_test(fife)
earshot_program_test(launch cc)
earshot_program_test(love love)
earshot_program_test(presets cc)
earshot_program_test(pulse pulseaudio pactl parec)
earshot_program_test(jack cc jackd)
earshot_program_test(rtaudio cc ffmpeg jackd pulseaudio pactl parec)
earshot_program_test(watch pulseaudio pactl parec)
earshot_program_test(wav cc)

# The same tests on each desktop's sound server.
foreach(server PulseAudio PipeWire)
  string(TOLOWER ${server} program)
  earshot_test(programs/desktop-${program} NEEDS cc ${program} pactl parec
               COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/desktop_test.py $<TARGET_FILE_DIR:openal> ${server})
endforeach()

set_tests_properties(programs/desktop-pipewire programs/jack PROPERTIES LABELS long)
