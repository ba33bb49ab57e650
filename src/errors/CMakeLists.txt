earshot_folder(
  JOB "Names the ways in which a job can fail.")
