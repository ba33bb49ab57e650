earshot_folder(
  JOB "Draws results as pages and tables."
  USES acoustics dsp files golden math output text
  LIBRARIES fmt)
earshot_embed(page.css)
earshot_embed(scene_page.html)
earshot_embed(scene_page.js)
