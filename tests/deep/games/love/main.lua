-- A small game without a window. A car drives past while each file in effects/ plays once, and each file in music/
-- is streamed in turn. No two runs are alike. Its argument is the rolloff of the car's engine.

function love.errorhandler(message) print(message) os.exit(1) end

local function shuffled_sources(folder, kind)
  local sources = {}
  for _, name in ipairs(love.filesystem.getDirectoryItems(folder)) do
    table.insert(sources, love.math.random(#sources + 1), love.audio.newSource(folder .. "/" .. name, kind))
  end
  return sources
end

function love.load(arguments)
  local engine = love.audio.newSource("engine.ogg", "static")
  engine:setRolloff(tonumber(arguments[1]))
  engine:setLooping(true)
  engine:play()
  local effects, tunes = shuffled_sources("effects", "static"), shuffled_sources("music", "stream")
  love.audio.setVolume(0.2)
  for step, effect in ipairs(effects) do
    engine:setPosition(80 * step / #effects - 40, 0, -3 - love.math.random())
    if effect:getChannelCount() == 1 then effect:setPosition(love.math.random(-9, 9), 0, -2) end
    effect:play()
    local tune = (step - 1) / 8 + 1
    if tunes[tune] then
      if tune > 1 then tunes[tune - 1]:stop() end
      tunes[tune]:setLooping(true)
      tunes[tune]:play()
      tunes[tune]:seek(love.math.random() * tunes[tune]:getDuration())
    end
    love.timer.sleep(0.1)
  end
  love.event.quit()
end
