/*
 * The honest application behind a script. Each pointer that it passes has just the size that the
 * specification asks for, and is freed when the call returns. A call that would need too much is left out.
 */
#pragma once

#include "fuzz/target.h"

/* Out of range, it saturates; NaN gives 0. */
int64_t whole(double number);

/* Leaves out the call that is being prepared, unless the condition holds. */
void client_needs(bool condition);
bool client_agrees(void);
void client_end_call(void);
void client_end_script(void);

/* The first element is `number`, which also chooses the others. A negative count gives none. */
void *client_integers(size_t element_size, double count, double number);
void *client_reals(size_t element_size, double count, double number);
/* Noise, small integers or floats, as `number` chooses. */
void *client_bytes(double size, double number);
/* It lasts until the end of the script. */
void *client_lasting(double size);
/* With a terminator only if the length is negative. */
char *client_label(GLsizei length);

/* glGet, which fails between glBegin and glEnd: the call is then left out. */
GLint client_state(GLenum name);

/* Where a query buffer is bound, `number` is the offset in it. */
void *client_query_result(size_t size, double number);

/* Images (images.c). Where a pixel buffer is bound, `number` is the offset in it. */
enum direction { UNPACK, PACK };

void *client_transfer(enum direction direction, double size, double number);
void *client_image(enum direction direction, int dimensions, double width, double height, double depth,
                   GLenum format, GLenum type, double number);
void *client_texture_image(GLenum target, GLint level, GLenum format, GLenum type, double number);
void *client_compressed_image(GLenum target, GLint level, double number);
/* For an image of unknown size, which may go only to a pixel buffer. */
void *client_pack_offset(double number);
unsigned client_pixel_bytes(GLenum format, GLenum type);

/* Vertices (vertices.c). Reading beyond a buffer object is fair; reading beyond a client's array is not. */
void *client_vertices(GLsizei stride, double number);
void client_reads_vertices(double first, double count);
void *client_indices(GLsizei count, GLenum type, double number);
GLint *client_small_integers(GLsizei count, double number);
const void *const *client_index_lists(const GLsizei *counts, GLenum type, GLsizei count, double number);
/* Binds a new buffer of short draws or small dispatches, since any other might ask for billions. */
void client_binds_small_commands(GLenum target, double number);
/* Does that for a draw. `number` is also the offset in the buffer. */
void *client_indirect(double number);
void client_forget_vertices(void);

/* Programs (programs.c), chosen from a few. */
const char *client_shader_text(double number);
const char *client_assembly_text(double number);
const char *client_variable_name(double number);
const char *const *client_variable_names(GLsizei count, double number);

/* These are commands of scripts too. */
void Context(GLuint api, GLuint samples, GLuint depth);
void Program(GLuint vertex, GLuint fragment);
void Record(GLenum primitiveMode, GLuint varyings, GLuint floats);
void DrawRect(void);
void DrawShapes(GLenum mode);

/* Lists that call lists twice would take 2^64 steps, so a script may compile only one such call. */
void client_note_list(void);
void client_calls_lists(GLsizei count);

void client_use_mapping(void *mapping, GLsizeiptr length, GLbitfield access);
extern GLsync client_sync;
void client_callback(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                     const GLchar *message, const void *user);
