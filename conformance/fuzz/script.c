#include "fuzz/script.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LINE = 512 };

static int compare_name(const void *name, const void *command)
{
    return strcmp(name, ((const struct command *)command)->name);
}

static bool parse_call(struct call *call, char *line)
{
    char *name = strsep(&line, " ");
    *call = (struct call){.command = bsearch(name, commands, command_count, sizeof(*commands), compare_name)};
    for (unsigned i = 0; call->command && line && call->command->kinds[i]; i++)
        call->numbers[i] = strtod(line, &line);
    return call->command;
}

void script_parse(struct script *script, const uint8_t *text, size_t size)
{
    char *copy = strndup((const char *)text, size), *rest = copy;
    script->count = 0;
    while (rest && script->count < MAX_CALLS)
        script->count += parse_call(&script->calls[script->count], strsep(&rest, "\n"));
    free(copy);
}

static size_t print_call(const struct call *call, char line[MAX_LINE])
{
    int length = sprintf(line, "%s", call->command->name);
    for (unsigned i = 0; call->command->kinds[i]; i++) {
        double number = call->numbers[i];
        if (strchr("eb", call->command->kinds[i]) && number >= 0 && number <= UINT32_MAX)
            length += sprintf(line + length, " %#x", (unsigned)number);
        else
            length += sprintf(line + length, " %.17g", number);
    }
    line[length] = '\n';
    return length + 1;
}

size_t script_print(const struct script *script, uint8_t *text, size_t max_size)
{
    size_t size = 0;
    for (unsigned i = 0; i < script->count; i++) {
        char line[MAX_LINE];
        size_t length = print_call(&script->calls[i], line);
        if (length > max_size - size)
            break;
        memcpy(text + size, line, length);
        size += length;
    }
    return size;
}
