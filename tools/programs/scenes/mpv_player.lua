-- Plays a few frames of 4:2:0 video through a sharp scaler, and saves the window with a caption over the last.

-- With the six taps of spline36, mpv 0.35 sometimes shows black on llvmpipe.
for name, value in pairs({
    geometry = "480x270", scale = "spline64", cscale = "catmull_rom", ["sigmoid-upscaling"] = "yes",
    ["dither-depth"] = "8", ["keep-open"] = "yes", framedrop = "no", osc = "no",
    ["osd-msg1"] = "Chapter 1: the test card", ["osd-align-y"] = "bottom", ["screenshot-high-bit-depth"] = "no",
}) do
    mp.set_property(name, value)
end

mp.observe_property("eof-reached", "bool", function(_, reached)
    if reached then
        mp.commandv("screenshot-to-file", "window.png", "window")
        mp.command("quit")
    end
end)

mp.commandv("loadfile", "av://lavfi:testsrc2=size=320x180:rate=25:duration=0.4,format=yuv420p")
