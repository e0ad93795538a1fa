/* The names in a shared library's dynamic section, read without loading it. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

struct elf_file {
    int fd;
    off_t dynamic, strings; /* where the entries and their string table start */
};

/* Enough to tell the libraries apart. A longer name is cut short. */
enum { ELF_NAME_SIZE = 64 };

/* False unless the file is a shared library for this kind of process. */
bool elf_file_open(struct elf_file *file, const char *path);
void elf_file_close(const struct elf_file *file);

/* Reads the name in the `index`th entry with this tag, such as DT_NEEDED. False if there are fewer. */
bool elf_file_read_name(const struct elf_file *file, int tag, unsigned index, char name[ELF_NAME_SIZE]);
