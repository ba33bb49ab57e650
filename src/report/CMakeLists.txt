earshot_folder(
  JOB "Draws results as pages and tables."
  USES audiofile dsp files fitting golden math measuring output platform text
  LIBRARIES fmt)
earshot_embed(page.css)
earshot_embed(scene_page.html)
earshot_embed(scene_page.js)
