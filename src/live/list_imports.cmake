# Writes OUTPUT, the list of functions for backends/sound_library.cpp: those of the sound libraries that the object
# files and archives of OBJECTS call. NM is the program that lists symbols. RTAUDIO_FILE is the name by which
# RtAudio is loaded, and is empty if RtAudio is a static library, and so among the OBJECTS.

execute_process(COMMAND ${NM} --undefined-only --portability ${OBJECTS} OUTPUT_VARIABLE listing
                COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "[A-Za-z0-9_]+ [Uw]" symbols "${listing}")  # JACK declares some functions as weak
list(TRANSFORM symbols REPLACE " .$" "")
list(REMOVE_DUPLICATES symbols)
set(imports "")

# Takes the symbols that begin with the regex `start` out of the list.
macro(import library file start)
  set(functions ${symbols})
  list(FILTER functions INCLUDE REGEX "^${start}")
  list(FILTER symbols EXCLUDE REGEX "^${start}")
  foreach(function ${functions})
    string(APPEND imports "EARSHOT_IMPORT(${library}, \"${file}\", ${function})\n")
  endforeach()
endmacro()

import(pulse libpulse-simple.so.0 pa_simple_)
import(pulse libpulse.so.0 pa_)
import(alsa libasound.so.2 snd_)
import(jack libjack.so.0 jack_)
if(RTAUDIO_FILE)
  import(rtaudio ${RTAUDIO_FILE} "_ZNK?(2rt5audio)?(7RtAudio|5RtApi)")
endif()
file(WRITE ${OUTPUT} "${imports}")
