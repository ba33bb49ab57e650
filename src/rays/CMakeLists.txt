earshot_folder(
  JOB "Traces rays of sound energy through a room."
  USES acoustics containers math simd)
