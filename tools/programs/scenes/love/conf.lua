function love.conf(settings)
    settings.window.width, settings.window.height = 480, 320
    settings.window.msaa = 4
    settings.modules.audio, settings.modules.sound, settings.modules.joystick = false, false, false
end
