-- Plays a few frames of 10-bit HDR video through mpv's three compute passes: the polar scaler, the search for the
-- brightest part of the scene, which steers the tone mapping, and dithering by error diffusion.

for name, value in pairs({
    geometry = "480x270", scale = "ewa_lanczos", cscale = "ewa_lanczos", ["hdr-compute-peak"] = "yes",
    dither = "error-diffusion", ["dither-depth"] = "8", ["keep-open"] = "yes", framedrop = "no", osc = "no",
    vf = "format=gamma=pq:primaries=bt.2020:colormatrix=bt.2020-ncl", ["screenshot-high-bit-depth"] = "no",
}) do
    mp.set_property(name, value)
end

mp.observe_property("eof-reached", "bool", function(_, reached)
    if reached then
        mp.commandv("screenshot-to-file", "window.png", "window")
        mp.command("quit")
    end
end)

mp.commandv("loadfile", "av://lavfi:mandelbrot=size=320x180:rate=25,trim=end_frame=3,format=yuv420p10le")
