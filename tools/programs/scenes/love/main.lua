-- Half a second of a platform game: batched tiles, falling crates, a stencilled lamp, text and a screen shader.

local graphics = love.graphics
local TILE, FRAMES = 32, 30
local frame, crates = 0, {}
local world, tiles, sprite, canvas, vignette

function love.load()
    print("renderer: " .. select(4, graphics.getRendererInfo()))
    local brick = love.image.newImageData(TILE, TILE)
    brick:mapPixel(function(x, y)
        local shade = (y % 16 < 2 or (x + 16 * math.floor(y / 16)) % 32 < 2) and 0.4 or 0.8 + y % 16 / 80
        return shade, shade, shade, 1
    end)
    sprite = graphics.newImage(brick, {mipmaps = true})
    tiles = graphics.newSpriteBatch(sprite)
    for column = 0, 14 do
        for row = (column < 3 or column > 11) and 6 or 8, 9 do
            tiles:setColor(0.8, 0.3 + row / 40, 0.2)
            tiles:add(column * TILE, row * TILE)
        end
    end

    world = love.physics.newWorld(0, 900)
    love.physics.newFixture(love.physics.newBody(world), love.physics.newEdgeShape(0, 8 * TILE, 480, 8 * TILE))
    for i = 1, 6 do
        crates[i] = love.physics.newBody(world, 100 + 40 * i, 200 - 30 * i, "dynamic")
        crates[i]:setAngle(0.3 * i)
        love.physics.newFixture(crates[i], love.physics.newRectangleShape(TILE, TILE))
    end

    canvas = graphics.newCanvas(480, 320, {msaa = 4})
    vignette = graphics.newShader([[
        #pragma language glsl3
        vec4 effect(vec4 colour, Image screen, vec2 place, vec2 pixel) {
            float line = (int(pixel.y) & 2) == 0 ? 1.0 : 0.9;
            return vec4(Texel(screen, place).rgb * line * (1.0 - dot(place - 0.5, place - 0.5)), 1.0);
        }]])
end

local function draw_level()
    graphics.clear(0.15, 0.2, 0.4)
    graphics.draw(tiles)
    graphics.setColor(0.9, 0.8, 0.4)
    for _, crate in ipairs(crates) do
        graphics.draw(sprite, crate:getX(), crate:getY(), crate:getAngle(), 1, 1, TILE / 2, TILE / 2)
    end
    graphics.stencil(function() graphics.polygon("fill", 400, 30, 150, 256, 384, 256) end)
    graphics.setStencilTest("equal", 1)
    graphics.setBlendMode("add")
    graphics.setColor(1, 1, 0.6, 0.3)
    graphics.circle("fill", 400, 30, 300)
    graphics.setBlendMode("alpha")
    graphics.setStencilTest()
    graphics.setColor(1, 1, 1)
    graphics.circle("line", 400, 30, 12)
    graphics.print("Level 1   Time " .. frame, 12, 10, 0, 1.5)
end

function love.draw()
    frame = frame + 1
    world:update(1 / 60)
    graphics.setCanvas({canvas, stencil = true})
    draw_level()
    graphics.setCanvas()
    graphics.setShader(vignette)
    graphics.draw(canvas)
    graphics.setShader()
    if frame == FRAMES then
        graphics.captureScreenshot(function(picture)
            local file = assert(io.open("level.png", "wb"))
            file:write(picture:encode("png"):getString())
            file:close()
            love.event.quit()
        end)
    end
end

-- The default handler shows the error in the window, and waits.
function love.errorhandler(message)
    io.stderr:write(message, "\n")
    os.exit(1)
end
