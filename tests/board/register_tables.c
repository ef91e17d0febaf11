/* Prints the generated part of docs/registers.md. */
#include <stdio.h>

#include <tconsim/panel_results.h>
#include <tconsim/registers.h>

static void print_memory(const char *name, unsigned base, unsigned bytes)
{
    printf("| `TCON_%s_BASE` | 0x%08x | %u KB |\n", name, base, bytes / 1024);
}

static void print_memories(void)
{
    puts("\n## Memory map\n\n| Name | Address | Size |\n|---|---|---|");
#define PRINT_MEMORY(name) print_memory(#name, TCON_##name##_BASE, TCON_##name##_BYTES)
    PRINT_MEMORY(FLASH);
    PRINT_MEMORY(CONFIG);
    PRINT_MEMORY(SRAM);
    PRINT_MEMORY(REGISTER);
    PRINT_MEMORY(SDRAM);
    print_memory("PICTURE", TCON_PICTURE_BASE,
                 TCON_SDRAM_BASE + TCON_SDRAM_BYTES - TCON_PICTURE_BASE);
}

static void print_registers(void)
{
    puts("\n## Registers\n\n| `TCON_REG_` | Offset | Words | Access | Meaning |\n"
         "|---|---|---|---|---|");
#define PRINT_REGISTER(name, offset, words, access, meaning)                                       \
    printf("| `%s` | 0x%03x | %d | %s | %s |\n", #name, offset, words, #access, meaning);
    TCON_REGISTERS(PRINT_REGISTER)
}

static void print_pins(void)
{
    puts("\n## Pin word\n\n| `TCON_PIN_` | Bit | Meaning |\n|---|---|---|");
#define PRINT_PIN(name, bit, meaning) printf("| `%s` | %d | %s |\n", #name, bit, meaning);
    TCON_PINS(PRINT_PIN)
    printf("| `SELECT(s)` | %u to %u | Turns demux select s on |\n", TCON_SELECT_SHIFT,
           TCON_SELECT_SHIFT + TCON_MAX_DEMUX - 1);
}

static void print_violations(void)
{
    puts("\n## Violations\n\n| `FIRST_VIOLATION` | Name | Contention | Cause |\n|---|---|---|---|");
#define PRINT_VIOLATION(name, contention, cause)                                                   \
    printf("| %d | `%s` | %s | %s |\n", PANEL_VIOLATION_##name, #name,                             \
           (contention) ? "yes" : "no", cause);
    PANEL_VIOLATIONS(PRINT_VIOLATION)
}

int main(void)
{
    print_memories();
    print_registers();
    print_pins();
    print_violations();
    return 0;
}
