#include "engine/crash.h"

#include <dwarf.h>
#include <elfutils/libdwfl.h>

#define THUMB_BIT 1U

/* Only the firmware's own file is read: no separate debug files, and no debuginfod server. */
static int find_no_debug_file(Dwfl_Module *module G_GNUC_UNUSED, void **user G_GNUC_UNUSED,
                              const char *name G_GNUC_UNUSED, Dwarf_Addr base G_GNUC_UNUSED,
                              const char *file G_GNUC_UNUSED, const char *link G_GNUC_UNUSED,
                              GElf_Word crc G_GNUC_UNUSED, char **found G_GNUC_UNUSED)
{
    return -1;
}

/* A Thumb function's symbol is its address plus 1, which libdw's own search does not allow for. */
static const char *symbol_at(Dwfl_Module *module, uint32_t address)
{
    for (int index = 0; index < dwfl_module_getsymtab(module); index++) {
        GElf_Sym symbol;
        GElf_Addr start;
        const char *name =
            dwfl_module_getsym_info(module, index, &symbol, &start, NULL, NULL, NULL);
        if (name && GELF_ST_TYPE(symbol.st_info) == STT_FUNC &&
            address - (start & ~(GElf_Addr)THUMB_BIT) < symbol.st_size) {
            return name;
        }
    }
    return NULL;
}

/* The innermost function, which may have been inlined: it is the one that the line belongs to. */
static const char *function_at(Dwarf_Die *unit, Dwarf_Addr address)
{
    Dwarf_Die *scopes = NULL;
    const char *name = NULL;
    int count = dwarf_getscopes(unit, address, &scopes);
    for (int index = 0; index < count && !name; index++) {
        int tag = dwarf_tag(&scopes[index]);
        if (tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine) {
            name = dwarf_diename(&scopes[index]);
        }
    }
    free(scopes);
    return name;
}

/* Returns false if no function lies at the address. */
static bool append_place(GString *text, const char *lead, Dwfl_Module *module, uint32_t address)
{
    const char *symbol = symbol_at(module, address);
    if (!symbol) {
        return false;
    }
    Dwarf_Addr bias = 0;
    Dwarf_Die *unit = dwfl_module_addrdie(module, address, &bias);
    const char *function = unit ? function_at(unit, address - bias) : NULL;
    Dwarf_Line *line = function ? dwarf_getsrc_die(unit, address - bias) : NULL;
    const char *file = line ? dwarf_linesrc(line, NULL, NULL) : NULL;
    int number = 0;
    g_string_append_printf(text, "\n  %s %s()", lead, function ? function : symbol);
    if (file && dwarf_lineno(line, &number) == 0) {
        g_string_append_printf(text, " at %s:%d", file, number);
    }
    return true;
}

/* After a wild jump, the link register still leads to the call. */
static void append_places(GString *text, const char *firmware, uint32_t pc, uint32_t return_address)
{
    static const Dwfl_Callbacks callbacks = {.find_debuginfo = find_no_debug_file};
    Dwfl *session = dwfl_begin(&callbacks);
    Dwfl_Module *module = dwfl_report_elf(session, "firmware", firmware, -1, 0, true);
    dwfl_report_end(session, NULL, NULL);
    if (!module || dwfl_module_getsymtab(module) <= 0) {
        g_string_append(text, "\n  the firmware has no symbols, so the function is not known");
    } else if (!append_place(text, "in", module, pc)) {
        g_string_append(text, "\n  outside every function");
        append_place(text, "called from", module, (return_address & ~THUMB_BIT) - 2);
    }
    dwfl_end(session);
}

char *crash_explain(const struct job *job, const char *firmware)
{
    g_autoptr(GBytes) bytes = job_read(job, PANEL_CRASH_FILE);
    const struct panel_crash *crash = g_bytes_get_region(bytes, sizeof *crash, 0, 1);
    GString *text = g_string_new(NULL);
    if (crash) {
        g_string_append_printf(text, "\n  %.*s", (int)sizeof crash->cause, crash->cause);
    }
    append_places(text, firmware, job->results.detail, crash ? crash->return_address : 0);
    return g_string_free(text, false);
}
