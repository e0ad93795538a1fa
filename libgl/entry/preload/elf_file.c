#include "entry/preload/elf_file.h"

#include <fcntl.h>
#include <link.h>
#include <unistd.h>

#include "base/util.h"

/* The linker's name for this library's own header. */
extern const ElfW(Ehdr) own_header __asm__("__ehdr_start") __attribute__((visibility("hidden")));

static bool read_item(const struct elf_file *file, uint64_t start, size_t index, void *item, size_t size)
{
    return pread(file->fd, item, size, (off_t)(start + index * size)) == (ssize_t)size;
}

static bool find_entry(const struct elf_file *file, int tag, unsigned index, ElfW(Dyn) * entry)
{
    for (size_t i = 0; read_item(file, file->dynamic, i, entry, sizeof(*entry)) && entry->d_tag != DT_NULL;
         i++) {
        if (entry->d_tag == tag && index-- == 0)
            return true;
    }
    return false;
}

/* The first segment of this type that holds `*address`, or any address if that is NULL. */
static bool find_segment(const struct elf_file *file, const ElfW(Ehdr) * header, unsigned type,
                         const ElfW(Addr) * address, ElfW(Phdr) * segment)
{
    for (size_t i = 0; i < header->e_phnum && read_item(file, header->e_phoff, i, segment, sizeof(*segment));
         i++) {
        if (segment->p_type == type && (!address || *address - segment->p_vaddr < segment->p_filesz))
            return true;
    }
    return false;
}

static bool find_tables(struct elf_file *file)
{
    ElfW(Ehdr) header;
    ElfW(Phdr) segment;
    /* The identification starts with the magic number, the word size and the byte order. */
    if (!read_item(file, 0, 0, &header, sizeof(header)) ||
        memcmp(header.e_ident, own_header.e_ident, EI_VERSION) != 0 ||
        header.e_machine != own_header.e_machine || !find_segment(file, &header, PT_DYNAMIC, NULL, &segment))
        return false;
    file->dynamic = (off_t)segment.p_offset;

    ElfW(Dyn) strings;
    if (!find_entry(file, DT_STRTAB, 0, &strings) ||
        !find_segment(file, &header, PT_LOAD, &strings.d_un.d_ptr, &segment))
        return false;
    file->strings = (off_t)(strings.d_un.d_ptr - segment.p_vaddr + segment.p_offset);
    return true;
}

bool elf_file_open(struct elf_file *file, const char *path)
{
    file->fd = open(path, O_RDONLY | O_CLOEXEC);
    if (file->fd < 0)
        return false;
    if (find_tables(file))
        return true;
    elf_file_close(file);
    return false;
}

void elf_file_close(const struct elf_file *file)
{
    close(file->fd);
}

bool elf_file_read_name(const struct elf_file *file, int tag, unsigned index, char name[ELF_NAME_SIZE])
{
    ElfW(Dyn) entry;
    memset(name, 0, ELF_NAME_SIZE);
    return find_entry(file, tag, index, &entry) &&
           pread(file->fd, name, ELF_NAME_SIZE - 1, (off_t)(file->strings + entry.d_un.d_val)) > 0;
}
