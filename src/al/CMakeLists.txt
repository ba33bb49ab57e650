earshot_folder(
  JOB "Keeps the state of OpenAL, and logs each change as a command."
  USES acoustics containers dsp effects math sound)
