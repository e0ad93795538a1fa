/* The steps that all code generators share. ir/passes.c runs them, and each fails when memory runs out. */
#pragma once

#include "ir/native/target.h"

/* Sets the `source` of OP_blocks: a bit for each block mask that lets lanes matter, or 0 if all lanes do. */
bool native_find_guarding_masks(struct ir_code *code);
/* Joins loads, and stores, of neighbouring words. */
bool native_join_accesses(struct ir_code *code);
/* Lets instructions use a variable directly, and turns the reads that nothing then needs into nops. */
bool native_read_variables_in_place(struct ir_code *code);
/* Joins gathers of neighbouring words, and drops all nops. */
bool native_merge_gathers(struct ir_code *code);

/* The caller frees a zeroed `allocation`, also after a failure. */
bool native_allocate(const struct target *target, const struct ir_code *code, struct allocation *allocation);
void allocation_free(struct allocation *allocation);

/* A copy of the code in executable pages, for munmap(). NULL if the system refuses them. */
void *native_install(const struct machine_code *code, const char *name);
