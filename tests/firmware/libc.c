/* What start-up and the C library's glue promise, up to a failed assertion. */
#undef NDEBUG
#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include <tconsim/board.h>

#define TOO_MUCH_BYTES 0x1000000U

static volatile int initialised = 42;
static volatile int constructed;

__attribute__((constructor)) static void construct(void)
{
    constructed++;
}

static const char *heap_state(void)
{
    char *volatile small = malloc(1000);
    char *volatile large = malloc(TOO_MUCH_BYTES);
    const char *state = small != NULL && large == NULL ? "bounded" : "broken";

    free(small);
    free(large);
    return state;
}

int main(void)
{
    errno = 0;
    (void)strtol("99999999999999999999", NULL, 10);
    const char *range = errno == ERANGE ? "ERANGE" : "wrong";
    printf("data %d, constructed %d, errno %s, heap %s\n", initialised, constructed, range,
           heap_state());

    uintptr_t small = (uintptr_t)board_memory(3);
    uintptr_t next = (uintptr_t)board_memory(1);
    uintptr_t large = (uintptr_t)board_memory(TOO_MUCH_BYTES);
    printf("lent %lx, then %lu on, %lx, %lx\n", (unsigned long)small >> 20,
           (unsigned long)(next - small), (unsigned long)large,
           (unsigned long)(uintptr_t)board_memory(TCON_SDRAM_BYTES));

    assert(initialised == 41);
    return 0;
}
