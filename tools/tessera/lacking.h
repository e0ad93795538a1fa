/* The extensions that llvmpipe has and Tessera lacks: those of Mesa 22.3, and for OpenGL and EGL also
 * of 26.2. */
#pragma once

static const struct {
    const char *api, *names;
} lacking_extensions[] = {
    {"OpenGL",
     "GL_3DFX_texture_compression_FXT1 GL_AMD_gpu_shader_int64 GL_AMD_pinned_memory "
     "GL_AMD_shader_stencil_export GL_AMD_shader_trinary_minmax GL_AMD_texture_texture4 "
     "GL_ARB_post_depth_coverage GL_ARB_sample_locations GL_ARB_shader_clock "
     "GL_ARB_shading_language_include GL_ARM_shader_framebuffer_fetch_depth_stencil "
     "GL_ATI_blend_equation_separate GL_ATI_draw_buffers GL_ATI_fragment_shader GL_ATI_meminfo "
     "GL_ATI_separate_stencil GL_ATI_texture_compression_3dc GL_ATI_texture_env_combine3 "
     "GL_ATI_texture_mirror_once GL_EXT_EGL_image_storage_compression GL_EXT_depth_bounds_test "
     "GL_EXT_memory_object GL_EXT_memory_object_fd GL_EXT_mesh_shader GL_EXT_shader_clock "
     "GL_EXT_shader_image_load_formatted GL_EXT_texture_compression_latc GL_EXT_texture_mirror_clamp "
     "GL_EXT_texture_storage GL_EXT_vertex_attrib_64bit GL_IBM_multimode_draw_arrays GL_IBM_rasterpos_clip "
     "GL_INTEL_shader_atomic_float_minmax GL_MESA_shader_integer_functions GL_MESA_texture_signed_rgba "
     "GL_MESA_window_pos GL_MESA_ycbcr_texture GL_NVX_gpu_memory_info GL_NV_ES1_1_compatibility "
     "GL_NV_alpha_to_coverage_dither_control GL_NV_copy_depth_to_color GL_NV_copy_image GL_NV_fog_distance "
     "GL_NV_half_float GL_NV_light_max_exponent GL_NV_sample_locations GL_NV_texture_env_combine4 "
     "GL_OVR_multiview GL_OVR_multiview2 GL_S3_s3tc GL_SUN_multi_draw_arrays "},
    {"OpenGL ES",
     "GL_ANGLE_pack_reverse_row_order GL_ARM_shader_framebuffer_fetch_depth_stencil "
     "GL_EXT_compressed_ETC1_RGB8_sub_texture GL_EXT_memory_object GL_EXT_memory_object_fd GL_MESA_bgra "
     "GL_MESA_shader_integer_functions "},
    {"OpenGL ES 1",
     "GL_ANGLE_texture_compression_dxt3 GL_ANGLE_texture_compression_dxt5 GL_APPLE_texture_max_level "
     "GL_EXT_blend_minmax GL_EXT_compressed_ETC1_RGB8_sub_texture GL_EXT_debug_label "
     "GL_EXT_discard_framebuffer GL_EXT_map_buffer_range GL_EXT_polygon_offset_clamp "
     "GL_EXT_texture_compression_dxt1 GL_EXT_texture_filter_anisotropic GL_EXT_texture_lod_bias "
     "GL_KHR_no_error GL_OES_EGL_image_external GL_OES_blend_equation_separate GL_OES_blend_func_separate "
     "GL_OES_blend_subtract GL_OES_depth24 GL_OES_draw_texture "
     "GL_OES_fbo_render_mipmap GL_OES_framebuffer_object GL_OES_mapbuffer GL_OES_query_matrix "
     "GL_OES_required_internalformat GL_OES_rgb8_rgba8 GL_OES_stencil8 GL_OES_stencil_wrap "
     "GL_OES_texture_cube_map GL_OES_texture_env_crossbar GL_OES_vertex_array_object "},
    {"EGL",
     "EGL_ANDROID_blob_cache EGL_EXT_config_select_group EGL_EXT_explicit_device EGL_EXT_platform_wayland "
     "EGL_EXT_query_reset_notification_strategy EGL_EXT_surface_compression EGL_KHR_cl_event2 "
     "EGL_KHR_debug EGL_KHR_platform_gbm EGL_KHR_platform_wayland EGL_MESA_drm_image EGL_MESA_gl_interop "
     "EGL_MESA_platform_gbm EGL_MESA_query_driver EGL_MESA_x11_native_visual_id "},
    {"GLX", "GLX_EXT_fbconfig_packed_float GLX_EXT_texture_from_pixmap GLX_MESA_copy_sub_buffer "
            "GLX_OML_swap_method GLX_SGIX_visual_select_group "},
};
