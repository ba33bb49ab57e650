earshot_folder(
  JOB "Draws results as pages and tables."
  USES acoustics audiofile dsp files fitting golden inventory math measuring mixer output platform player preflight response scene text
  LIBRARIES fmt)
earshot_embed(page.css)
earshot_embed(scene_page.html)
earshot_embed(scene_page.js)
