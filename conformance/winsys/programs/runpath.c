/* Opens a library that only this program's RUNPATH leads to. */
#include <dlfcn.h>
#include <stddef.h>

int main(int argc, char **argv)
{
    return argc != 2 || dlopen(argv[1], RTLD_NOW) == NULL;
}
