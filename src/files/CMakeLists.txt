earshot_folder(
  JOB "Reads and writes files so that nothing is lost or half written."
  USES errors platform text
  LIBRARIES fmt)
