/* The little that C++ needs at run time without exceptions, RTTI or its standard library. */
#include <stdio.h>
#include <stdlib.h>

#define PROVIDES(symbol) __asm__(symbol) __attribute__((weak))

void *new_object(size_t bytes) PROVIDES("_Znwj");
void *new_array(size_t bytes) PROVIDES("_Znaj");
void delete_object(void *memory) PROVIDES("_ZdlPv");
void delete_array(void *memory) PROVIDES("_ZdaPv");
void delete_sized_object(void *memory, size_t bytes) PROVIDES("_ZdlPvj");
void delete_sized_array(void *memory, size_t bytes) PROVIDES("_ZdaPvj");
void call_pure_virtual(void) PROVIDES("__cxa_pure_virtual");
int register_destructor(void *object, void (*destroy)(void *), void *handle)
    PROVIDES("__aeabi_atexit");
int register_exit_call(void (*call)(void *), void *argument, void *handle) __asm__("__cxa_atexit");

void *new_object(size_t bytes)
{
    void *memory = malloc(bytes > 0 ? bytes : 1);

    if (memory == NULL) {
        (void)fputs("new: the heap is full\n", stderr);
        abort();
    }
    return memory;
}

void *new_array(size_t bytes)
{
    return new_object(bytes);
}

void delete_object(void *memory)
{
    free(memory);
}

void delete_array(void *memory)
{
    delete_object(memory);
}

void delete_sized_object(void *memory, size_t bytes)
{
    (void)bytes;
    delete_object(memory);
}

void delete_sized_array(void *memory, size_t bytes)
{
    (void)bytes;
    delete_array(memory);
}

void call_pure_virtual(void)
{
    (void)fputs("a pure virtual function was called\n", stderr);
    abort();
}

int register_destructor(void *object, void (*destroy)(void *), void *handle)
{
    return register_exit_call(destroy, object, handle);
}
