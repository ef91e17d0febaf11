#include "engine/locate.h"

#include <elf.h>
#include <errno.h>
#include <stdio.h>
#include <tconsim/registers.h>

static char *beside_tool(const char *variable, const char *relative)
{
    const char *chosen = g_getenv(variable);
    if (chosen && *chosen) {
        return g_canonicalize_filename(chosen, NULL);
    }
    g_autofree char *tool = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = tool ? g_path_get_dirname(tool) : g_get_current_dir();
    return g_canonicalize_filename(relative, folder);
}

static void fail_missing(const char *path, const char *variable, GError **error)
{
    fail(error, STATUS_MACHINE,
         "%s is missing. Build it with `./dev build`, say where it is with %s, or do without "
         "QEMU with --engine host",
         path, variable);
}

char *locate_qemu(GError **error)
{
    g_autofree char *path = beside_tool("TCONSIM_QEMU", "../libexec/tconsim/qemu-system-arm");
    if (!g_file_test(path, G_FILE_TEST_IS_EXECUTABLE)) {
        fail_missing(path, "TCONSIM_QEMU", error);
        return NULL;
    }
    return g_steal_pointer(&path);
}

static bool lies_in_file(FILE *file, uint64_t offset, uint64_t bytes)
{
    return fseek(file, 0, SEEK_END) == 0 && offset + bytes <= (uint64_t)ftell(file);
}

static bool is_memory(uint32_t address)
{
    return address - TCON_FLASH_BASE < TCON_FLASH_BYTES ||
           address - TCON_CONFIG_BASE < TCON_CONFIG_BYTES ||
           address - TCON_SRAM_BASE < TCON_SRAM_BYTES ||
           address - TCON_SDRAM_BASE < TCON_SDRAM_BYTES;
}

static char *find_segment_flaw(FILE *file, const Elf32_Ehdr *header, long index)
{
    Elf32_Phdr segment;
    if (fseek(file, header->e_phoff + index * header->e_phentsize, SEEK_SET) != 0 ||
        fread(&segment, sizeof segment, 1, file) != 1 ||
        (segment.p_filesz > 0 && !lies_in_file(file, segment.p_offset, segment.p_filesz))) {
        return g_strdup("it is cut short");
    }
    const uint32_t last = segment.p_paddr + segment.p_filesz - 1;
    if (segment.p_type != PT_LOAD || segment.p_filesz == 0 ||
        (is_memory(segment.p_paddr) && is_memory(last))) {
        return NULL;
    }
    return g_strdup_printf("its segment %ld, from 0x%08x to 0x%08x, lies outside tcon-board's "
                           "memory: link it for flash at 0x%08x and SRAM at 0x%08x",
                           index, segment.p_paddr, last, TCON_FLASH_BASE, TCON_SRAM_BASE);
}

static char *find_flaw(FILE *file)
{
    Elf32_Ehdr header;
    if (fread(&header, sizeof header, 1, file) != 1 ||
        memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
        return g_strdup("it is not an ELF file");
    }
    if (header.e_ident[EI_CLASS] != ELFCLASS32 || header.e_ident[EI_DATA] != ELFDATA2LSB ||
        header.e_machine != EM_ARM) {
        return g_strdup("it is built for another processor");
    }
    if (header.e_type != ET_EXEC) {
        return g_strdup("it is not linked as an executable");
    }
    char *flaw = header.e_phnum > 0 ? NULL : g_strdup("it is cut short");
    for (long index = 0; index < header.e_phnum && !flaw; index++) {
        flaw = find_segment_flaw(file, &header, index);
    }
    return flaw;
}

static bool check_executable(const char *path, GError **error)
{
    FILE *file = fopen(path, "rbe");
    g_autofree char *flaw = file ? find_flaw(file) : g_strdup(g_strerror(errno));
    if (file) {
        fclose(file);
    }
    return !flaw ||
           fail(error, STATUS_BAD_INPUT,
                "--firmware %s: %s\n  allowed: a 32-bit ARM ELF file, newlib, picolibc or gpio",
                path, flaw);
}

static char *locate_own_firmware(const char *name, GError **error)
{
    g_autofree char *folder = beside_tool("TCONSIM_FIRMWARE_DIR", "../share/tconsim/firmware");
    g_autofree char *path = g_strdup_printf("%s/tcon-%s.elf", folder, name);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        fail_missing(path, "TCONSIM_FIRMWARE_DIR", error);
        return NULL;
    }
    return g_steal_pointer(&path);
}

char *locate_firmware(const char *name, GError **error)
{
    if (!name || g_strv_contains((const char *[]){"newlib", "picolibc", "gpio", NULL}, name)) {
        return locate_own_firmware(name ? name : "newlib", error);
    }
    return check_executable(name, error) ? realpath(name, NULL) : NULL;
}
