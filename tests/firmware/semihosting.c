/* Prints by semihosting, which faults unless the host allows it. */
#define SYS_WRITE0 4

int main(void)
{
    register int operation __asm__("r0") = SYS_WRITE0;
    register const char *text __asm__("r1") = "from the guest\n";
    __asm__ volatile("bkpt 0xab" : "+r"(operation) : "r"(text) : "memory");
    return 0;
}
