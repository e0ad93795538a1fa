"""What a call needs that gl.xml does not say. Each rule is C, over the parameters; $ is the pointer's number."""

# The script's own commands (client.h).
OWN_COMMANDS: dict[str, list[str]] = {
    "Context": ["GLuint api", "GLuint samples", "GLuint depth"],
    "Program": ["GLuint vertex", "GLuint fragment"],
    "Record": ["GLenum primitiveMode", "GLuint varyings", "GLuint floats"],
    "DrawRect": [],
    "DrawShapes": ["GLenum mode"],
}

# A texture command, with its direct-state forms.
TEX = "(Tex|Texture|MultiTex)"

# The value of a pointer, by patterns for "command parameter". The first that matches decides.
POINTERS = {
    rf"{TEX}Image1D\w* .*": "$ == 0 ? NULL : client_image(UNPACK, 1, width, 1, 1, format, type, $)",
    rf"{TEX}Image2D\w* .*": "$ == 0 ? NULL : client_image(UNPACK, 2, width, height, 1, format, type, $)",
    rf"{TEX}Image3D\w* .*": "$ == 0 ? NULL : client_image(UNPACK, 3, width, height, depth, format, type, $)",
    rf"{TEX}SubImage1D\w* .*": "client_image(UNPACK, 1, width, 1, 1, format, type, $)",
    rf"({TEX}SubImage2D\w*|DrawPixels) .*": "client_image(UNPACK, 2, width, height, 1, format, type, $)",
    rf"{TEX}SubImage3D\w* .*": "client_image(UNPACK, 3, width, height, depth, format, type, $)",
    r"ReadPixels .*": "client_image(PACK, 2, width, height, 1, format, type, $)",
    r"Bitmap .*": "client_image(UNPACK, 2, width, height, 1, GL_COLOR_INDEX, GL_BITMAP, $)",
    r"PolygonStipple .*": "client_image(UNPACK, 2, 32, 32, 1, GL_COLOR_INDEX, GL_BITMAP, $)",
    r"GetPolygonStipple .*": "client_image(PACK, 2, 32, 32, 1, GL_COLOR_INDEX, GL_BITMAP, $)",
    r"GetTexImage .*": "client_texture_image(target, level, format, type, $)",
    r"GetCompressedTexImage .*": "client_compressed_image(target, level, $)",
    r"(Get\w*Texture(Sub)?Image|Getn(PixelMap|\w*TexImage|Polygon)\w*) .*": "client_transfer(PACK, bufSize, $)",
    r"Getn\w+ .*": "client_bytes(bufSize, 0)",
    r"Get\w+ImageEXT .*": "client_pack_offset($)",
    r"Compressed(Multi)?Tex.*": "client_transfer(UNPACK, imageSize, $)",
    r"Clear(Tex|\w*Buffer\w*Data).*": "$ == 0 ? NULL : client_bytes(client_pixel_bytes(format, type), $)",
    r"PixelMap.*": "client_transfer(UNPACK, (double)mapsize * sizeof(*values), $)",
    r"GetPixelMap.*": "client_transfer(PACK, client_state(map + 0x40) * sizeof(*values), $)",
    r"(Get)?NamedBufferSubData\w* .*": "client_bytes(size, $)",
    r"(Named)?Buffer(Data|Storage)\w* .*": "$ == 0 ? NULL : client_bytes(size, $)",
    r"(\w+Pointer(EXT|OES)?|InterleavedArrays) pointer": "client_vertices(stride, $)",
    r"\w*Draw\w+Indirect\w* indirect": "client_indirect($)",
    r"(Viewport|Scissor|DepthRange)Array\w+ v": "client_reals(sizeof(*v), 4.0 * count, $)",
    r"GetQueryObject\w+ params": "client_query_result(sizeof(*params), $)",
    r"Draw\w+ indices": "client_indices(count, type, $)",
    r"MultiDraw\w+ indices": "client_index_lists(count, type, drawcount, $)",
    r"MultiDraw.*": "client_small_integers(drawcount, $)",
    r"Map1[fd] .*": "client_reals(sizeof(*points), (order - 1.0) * stride + 4, $)",
    r"Map2[fd] .*": "client_reals(sizeof(*points), (uorder - 1.0) * ustride + (vorder - 1.0) * vstride + 4, $)",
    r"GetMap.*": "client_bytes(32 * 32 * 4 * sizeof(*v), 0)",
    r"CallLists .*": "client_bytes(4.0 * n, $)",
    r"(Feedback|Select)Buffer .*": "client_lasting(4.0 * size)",
    r"(ShaderSource string|CreateShaderProgramv strings)":
        "(const char *[]){client_shader_text($), client_shader_text($ + 1)}",
    r"ShaderSource length": "$ == 0 ? NULL : (GLint[]){$ > 1 ? 9 : -1, 0}",
    r"(ProgramStringARB|NamedProgramStringEXT) .*": "client_assembly_text($)",
    r"Get(Named)?ProgramString\w+ .*": "client_bytes(512, 0)",
    r"(\w+Location(Index|Indexed)?|Get\w+Index) name|GetUniformBlockIndex .*": "client_variable_name($)",
    r"TransformFeedbackVaryings varyings": "client_variable_names(count, $)",
    r"GetUniformIndices uniformNames": "client_variable_names(uniformCount, $)",
    r"(GetUniformIndices uniformIndices|GetActiveUniformsiv params)": "client_bytes(4.0 * uniformCount, 0)",
    r"GetVertexAttrib\w+ params": "client_bytes(4 * sizeof(*params), 0)",
    r"(DebugMessageInsert|PushDebugGroup|Object\w*Label) (buf|message|label)": "client_label(length)",
    r"LabelObjectEXT label": "client_label(length ? length : -1)",
    r"Invalidate\w+ attachments": "client_integers(sizeof(GLenum), numAttachments, $)",
    r"NamedFramebufferDrawBuffers bufs": "client_integers(sizeof(GLenum), n, $)",
    r"VertexArrayVertexBuffers buffers": "client_integers(sizeof(*buffers), count, $)",
    r"VertexArrayVertexBuffers offsets": "client_integers(sizeof(*offsets), count, $)",
    r"VertexArrayVertexBuffers strides": "client_integers(sizeof(*strides), count, $)",
    r"SpecializeShader pEntryPoint": "client_variable_name($)",
    r"SpecializeShader .*": "client_integers(sizeof(GLuint), numSpecializationConstants, $)",
    r"\w+ image": "(GLeglImageOES)whole($)",
    r"DebugMessageCallback callback": "$ == 0 ? NULL : client_callback",
    r"\w+ (sync|ptr|userParam)": "$ == 1 ? client_sync : (GLsync)whole($)",
}

# What comes before a call.
PREPARATIONS = {
    r"DrawArrays(Instanced\w*)?": "client_reads_vertices(first, count)",
    r"Draw\w+BaseVertex\w*": "client_reads_vertices(basevertex, 0)",
    r"DrawRangeElements\w*": "if (start <= end) start = 0, end = UINT32_MAX",
    r"Draw\w+Instanced\w*": "client_needs(instancecount <= 4)",
    r"Draw\w+BaseInstance": "client_needs(baseinstance <= 4)",
    r"DrawTransformFeedback\w*": "client_reads_vertices(-1, 0)",  # any number, so never from the client's arrays
    # With these modes, blocks may lie anywhere beyond the size that the call gives.
    r"Compressed\w+": "client_needs(!client_state(GL_UNPACK_COMPRESSED_BLOCK_SIZE))",
    r"GetCompressedTexImage": "client_needs(!client_state(GL_PACK_COMPRESSED_BLOCK_SIZE))",
    r"ArrayElement": "client_reads_vertices(i, 1)",
    r"DispatchCompute": "client_needs((num_groups_x | num_groups_y | num_groups_z) < 8)",
    r"DispatchComputeIndirect": "client_binds_small_commands(GL_DISPATCH_INDIRECT_BUFFER, numbers[0])",
    r"EvalMesh[12]": "client_needs((int64_t)i2 - i1 < 16)",
    r"EvalMesh2": "client_needs((int64_t)j2 - j1 < 16)",
    r"CallList": "client_calls_lists(1)",
    r"CallLists": "client_calls_lists(n), client_needs(n < 32)",
    r"(Gen|Create)(Textures|\w*[Bb]uffers|Queries|VertexArrays|\w+Feedbacks|\w+Pipelines|ProgramsARB)|CreateSamplers":
        "client_needs(n < 300)",
    r"GenSamplers": "client_needs(count < 300)",
    r"GenLists": "client_needs(range < 300)",
    r"ShaderSource|CreateShaderProgramv": "client_needs(count <= 2)",
    r"ProgramStringARB|NamedProgramStringEXT": "len = len < 0 ? len : (GLsizei)strlen(string)",
}

# What is done with the call, which stands for $.
USES = {
    r"FenceSync": "client_sync = $",
    r"Map(Named)?BufferRange\w*": "client_use_mapping($, length, access)",
    r"(New|End)List": "$, client_note_list()",
}

# Elements of an array whose length depends on other arguments, and that no rule covers.
INPUT_ELEMENTS = 4
OUTPUT_ELEMENTS = 64

# gl.xml's groups lack many enums of extensions, so these parameters also take the enums that a file mentions.
# After a colon stand the only tables of translations that count.
ENUM_SOURCES = {
    r"\w+ internal[fF]ormat": "api/formats/internal_format.c",
    r"\w*(Tex|Pixels)\w* (format|type)": "api/commands/pixel/client_format.c",
    rf"({TEX}|Sampler)Parameter\w+ (pname|params?)": "api/commands/texture/parameters.c",
    r"TexEnv\w+ \w+": "api/commands/texture/environment.c",
    r"TexEnv\w+ params?": "api/base/translations.def:texenv_mode|rgb_function|combine_source|rgb_operand",
    r"TexGen\w+ params?": "api/base/translations.def:texgen_mode",
    r"Fog[fi]v? params?": "api/base/translations.def:fog_mode",
    r"Fog[fi]v? \w+": "api/commands/fixed_function/fog.c",
    r"LightModel\w+ \w+": "api/commands/fixed_function/lighting.c",
    r"Record \w+Mode": "api/commands/transform_feedback/transform_feedback.c",
    r"BeginConditionalRender mode": "api/commands/query/condition.c",
    r"\w*Query\w* target": "api/commands/query/query.c",
    r"\w+(Pointer|Format) type": "api/base/translations.def:element_type",
    r"(Enable|Disable|IsEnabled) cap": "api/commands/get/*.def",
}
