# A yard under a sky, with the shadows of a sun and of a lamp, instanced posts, glow and a label.
extends SceneTree

var frames = 0


func material(colour, metallic):
	var result = SpatialMaterial.new()
	result.albedo_color = colour
	result.metallic = metallic
	result.roughness = 0.4
	return result


func add(node, place):
	node.translation = place
	get_root().add_child(node)
	return node


func add_shape(mesh, place, size, colour, metallic):
	var shape = add(MeshInstance.new(), place)
	shape.mesh = mesh
	shape.scale = size
	shape.material_override = material(colour, metallic)


func add_posts():
	var posts = MultiMesh.new()
	posts.transform_format = MultiMesh.TRANSFORM_3D
	posts.mesh = CubeMesh.new()
	posts.instance_count = 9
	for i in posts.instance_count:
		posts.set_instance_transform(i, Transform(Basis().scaled(Vector3(0.1, 0.8, 0.1)), Vector3(i - 4, 0, 0)))
	var fence = add(MultiMeshInstance.new(), Vector3(0, 0.8, -2.5))
	fence.multimesh = posts
	fence.material_override = material(Color.burlywood, 0)


func _initialize():
	get_root().shadow_atlas_size = 1024
	add_shape(PlaneMesh.new(), Vector3.ZERO, Vector3(6, 1, 6), Color.darkolivegreen, 0)
	add_shape(SphereMesh.new(), Vector3(-1.5, 0.8, 0), Vector3.ONE * 0.8, Color.gold, 0.9)
	add_shape(PrismMesh.new(), Vector3(1.4, 0.8, 0), Vector3.ONE * 0.8, Color.firebrick, 0)
	add_posts()

	var sun = add(DirectionalLight.new(), Vector3.ZERO)
	sun.rotation_degrees = Vector3(-40, 120, 0)
	sun.shadow_enabled = true
	var lamp = add(OmniLight.new(), Vector3(0, 2, 1.5))
	lamp.omni_range = 7
	lamp.shadow_enabled = true

	var camera = add(Camera.new(), Vector3(0, 2.5, 4.5))
	camera.rotation_degrees = Vector3(-22, 0, 0)
	camera.far = 20
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_SKY
	camera.environment.background_sky = ProceduralSky.new()
	camera.environment.background_sky.texture_size = ProceduralSky.TEXTURE_SIZE_256
	camera.environment.background_sky.radiance_size = Sky.RADIANCE_SIZE_32
	camera.environment.ambient_light_energy = 0.4
	camera.environment.glow_enabled = true

	var label = Label.new()
	label.text = "Score: 1200"
	label.rect_position = Vector2(12, 10)
	get_root().add_child(label)


func _idle(_delta):
	frames += 1
	if frames != 4:
		return
	var picture = get_root().get_texture().get_data()
	picture.flip_y()
	picture.convert(Image.FORMAT_RGB8)
	picture.save_png("yard.png")
	quit()
